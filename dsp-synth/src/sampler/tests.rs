use super::*;
use crate::rack::{EnvSource, Rack, RackConfig, SlotConfig};
use crate::{catalog::Catalog, instrument::Voice};
use alloc::{string::ToString, vec, vec::Vec};
use dsp_core::{block, clip::Clip, prelude::*, testing::*, units::note_to_hz};

fn tone(hz: f64) -> Clip {
    Clip::new(44_100, sine(SampleRate::new(44_100).unwrap(), hz, 0.5, 0.5), None).unwrap()
}

fn pitch_hz(source: &mut impl StereoSource) -> f64 {
    Spectrum::new(RATE, &render_stereo(source, 0.2)[0]).peak_hz(50.0..9e3)
}

#[test]
fn it_keeps_the_promises() {
    let zones = [SampleZone::new(&tone(200.0)).with_loop(4_410..8_820, 0.01).unwrap()];
    Conformance::stereo_source(move |rate| Sampler::new(rate, &zones).with_attack_s(0.005))
        .start(|sampler| sampler.note_on(MIDDLE_C_HZ, 1.0))
        .stop(Sampler::note_off)
        .control("bend", 200.0..=400.0, Sampler::set_frequency_hz)
        .control("root", 55.0..=62.0, Sampler::set_root)
        .control("note", 200.0..=300.0, |sampler, hz| sampler.note_on(hz, 0.8))
        .check();
}

#[test]
fn at_its_root_it_gives_the_clip_from_either_end_and_a_one_shot_outlasts_its_key() {
    let ramp: Vec<f32> = (0..9_600).map(|n| n as f32).collect();
    let zones = [SampleZone::new(&Clip::new(48_000, ramp.clone(), None).unwrap())];
    let play = |mut sampler: Sampler| {
        sampler.note_on(note_to_hz(60.0), 1.0);
        render_stereo(&mut sampler, 0.001);
        sampler.note_off();
        let [left, _] = render_stereo(&mut sampler, 0.3);
        assert!(sampler.is_idle());
        left
    };
    let one_shot = || Sampler::new(RATE, &zones).with_one_shot(true);
    assert_eq!(play(one_shot())[..9_552], ramp[48..]);
    assert_eq!(play(one_shot().with_start(0.25))[0], 2_448.0);
    assert_eq!(play(one_shot().with_reverse(true))[..2], [9_551.0, 9_550.0]);
    assert_eq!(block::peak(&play(one_shot().with_looping(true))[6_000..]), 0.0);
}

#[test]
fn a_key_plays_the_zone_that_holds_it_with_the_nearest_root() {
    let zone = |hz, root| SampleZone::new(&tone(hz)).with_root(root);
    let zones = [zone(300.0, 48.0).with_keys(0..=90), zone(1_000.0, 72.0).with_keys(66..=90)];
    for (key, hz) in [(36.0, 150.0), (65.0, 800.9), (66.0, 707.1), (84.0, 2_000.0)] {
        let mut sampler = Sampler::new(RATE, &zones);
        sampler.note_on(note_to_hz(key), 1.0);
        assert_near(pitch_hz(&mut sampler), hz, 0.2);
    }
    let mut sampler = Sampler::new(RATE, &zones);
    sampler.note_on(note_to_hz(91.0), 1.0);
    assert!(sampler.is_idle());
}

fn rack(
    generator: &str,
    change: impl FnOnce(&mut SlotConfig),
) -> Result<Rack, dsp_core::config::ConfigError> {
    let mut slot = SlotConfig::new(generator);
    slot.file = Some("tone.wav".into());
    change(&mut slot);
    Rack::new(
        RATE,
        &RackConfig::new([slot]),
        &Catalog::built_in().with_clip("tone.wav", tone(700.0)),
        Seed(1),
    )
}

#[test]
fn in_a_rack_both_instruments_play_their_file_at_its_own_pitch() {
    assert_near(pitch_hz(&mut rack("sampler", |_| ()).unwrap()), 700.0, 0.2);
    assert_near(
        pitch_hz(&mut rack("granular", |slot| slot.env = Some(EnvSource::Off)).unwrap()),
        700.0,
        20.0,
    );
}

#[test]
fn a_recording_that_cannot_play_is_refused_by_its_field() {
    let error =
        |generator, change: fn(&mut SlotConfig)| rack(generator, change).unwrap_err().to_string();
    assert!(error("saw", |_| ()).starts_with("slots[0].file: `saw` plays no recordings"));
    assert!(
        error("sampler", |slot| slot.file = Some("gone".into()))
            .starts_with("slots[0].file: the catalogue has no clip `gone`")
    );
    let reversed = |slot: &mut SlotConfig| {
        slot.zones = vec![ZoneConfig { loop_frames: Some([9, 2]), ..ZoneConfig::new("tone.wav") }]
    };
    assert_eq!(
        error("sampler", reversed),
        "slots[0].zones[0].loop_frames: a loop's end: 2 is out of range; use 10 to 22050"
    );
}
