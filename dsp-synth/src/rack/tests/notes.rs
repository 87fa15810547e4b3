//! MIDI and steps.

use super::*;
use dsp_core::testing::rms;

const A4: u8 = 69;
const E5: u8 = 76;
const E5_HZ: f64 = 659.255;

fn keys() -> SlotConfig {
    slot("sine", "env=midi dec=10")
}

fn sounds(rack: &mut Rack, hz: f64) -> bool {
    left(rack, 0.15);
    spectrum(rack).tone_db(hz) > -60.0
}

#[test]
fn a_channel_plays_its_own_slot_in_chords_and_by_velocity() {
    let mut rack = rack([SlotConfig { pan: -1.0, ..keys() }, SlotConfig { pan: 1.0, ..keys() }]);
    rack.midi(&[0x91, A4, 127, E5, 32, 0x92, 60, 127]);
    let [left, right] = render_stereo(&mut rack, 0.4);
    let right = Spectrum::new(RATE, &right);
    assert_eq!(rms(&left), 0.0);
    assert_near(right.tone_db(440.0) - right.tone_db(E5_HZ), 11.97, 0.05);
    assert!(right.tone_db(261.6) < -100.0);
}

#[test]
fn the_pedal_holds_released_keys_until_it_lifts() {
    let mut rack = rack([keys()]);
    rack.midi(&[0x90, A4, 100, A4, 0]);
    assert!(!sounds(&mut rack, 440.0));
    rack.midi(&[0xb0, 64, 127, 0x90, A4, 100, E5, 100, 0x80, A4, 0]);
    assert!(sounds(&mut rack, 440.0));
    rack.midi(&[0xb0, 64, 0]);
    assert!(!sounds(&mut rack, 440.0) && sounds(&mut rack, E5_HZ));
}

#[test]
fn the_wheel_bends_by_two_semitones_or_by_the_range_that_is_sent() {
    let mut rack = rack([keys()]);
    rack.midi(&[0x90, A4, 100, 0xe0, 0, 0]);
    assert_near(spectrum(&mut rack).peak_hz(100.0..1e3), 391.995, 0.05);
    rack.midi(&[0xb0, 101, 0, 100, 0, 6, 12]);
    assert_near(spectrum(&mut rack).peak_hz(100.0..1e3), 220.0, 0.05);
}

#[test]
fn a_full_slot_steals_the_oldest_note_and_a_mono_one_falls_back() {
    let mut two = rack([SlotConfig { voices: Some(2), ..keys() }]);
    two.midi(&[0x90, A4, 100, E5, 100, 57, 100]);
    assert_eq!([440.0, E5_HZ, 220.0].map(|hz| sounds(&mut two, hz)), [false, true, true]);
    let mut mono = rack([SlotConfig { voices: Some(1), ..keys() }]);
    mono.midi(&[0x90, A4, 100, E5, 100, E5, 0]);
    assert_eq!([440.0, E5_HZ].map(|hz| sounds(&mut mono, hz)), [true, false]);
}

#[test]
fn midi_retrig_keeps_a_struck_note_going_while_its_key_is_down() {
    for (name, lasts) in [("bowed", true), ("modal", false)] {
        let mut rack = rack([slot(name, "env=midi dec=0.2 atk=0.01")]);
        rack.midi(&[0x90, A4, 100]);
        left(&mut rack, 0.5);
        assert_eq!(sounds(&mut rack, 440.0), lasts);
        rack.midi(&[0x80, A4, 0]);
        assert!(!sounds(&mut rack, 440.0));
    }
}

#[test]
fn pitch_target_sends_a_note_to_a_delay_time() {
    let mut rack = rack([slot("comb", "env=midi dec=10 feedback=0.995")]);
    rack.midi(&[0x90, E5, 127]);
    assert_near(spectrum(&mut rack).peak_hz(400.0..1e3), E5_HZ, 3.0);
}

#[test]
fn a_key_range_splits_a_channel_and_a_fixed_pitch_ignores_the_key() {
    let mut rack = rack([SlotConfig { keys: Some([70, 80]), fixed_pitch: true, ..keys() }]);
    rack.midi(&[0x90, A4, 100]);
    assert!(rack.is_idle());
    rack.midi(&[E5, 100]);
    assert!(sounds(&mut rack, 220.0));
}

#[test]
fn steps_play_in_turn_and_a_tie_starts_no_note() {
    let mut rack = rack([SlotConfig { steps: "A4 ~E5 . A3+E5".into(), ..slot("sine", "dec=2") }]);
    let beats = [(); 4].map(|()| Spectrum::new(RATE, &left(&mut rack, 0.5)));
    let level = |beat: usize, hz| beats[beat].tone_db(hz);
    assert!(level(0, 440.0) - level(1, E5_HZ) > 10.0 && level(1, E5_HZ) > level(1, 440.0) + 60.0);
    assert_near(level(3, 220.0) - level(0, 440.0), 0.0, 0.3);
    assert_near(level(3, E5_HZ) - level(0, 440.0), 0.0, 0.3);
}

#[test]
fn a_drum_with_the_source_off_follows_the_clock() {
    let play = |settings| left(&mut rack([slot("snare", settings)]), 1.0);
    assert!(play("env=off") == play("env=clk"));
}

#[test]
fn random_bytes_never_panic_allocate_or_pass_the_ceiling() {
    let config = RackConfig::named("lanterns").unwrap().for_midi();
    let mut rack = Rack::new(RATE, &config, &Registry::built_in(), Seed(0)).unwrap();
    let (mut rng, mut left, mut right) = (Seed(9).rng(), [0.0; 16], [0.0; 16]);
    dsp_core::testing::assert_no_alloc(|| {
        for _ in 0..3_000 {
            rack.midi(&(rng.bits() & 0x7f7f_7fff).to_le_bytes());
            rack.render(&mut left, &mut right);
            assert!(dsp_core::block::peak(&left) <= CEILING);
        }
    });
}
