//! Each voice is in tune, clean, and does what its controls say.

use crate::{SEED, cents, crossing_hz, during, rms_db, share_db};
use dsp_core::testing::{RATE, Spectrum, assert_near, assert_no_alloc, render, render_stereo, rms};
use dsp_core::{block::peak, prelude::*};
use dsp_synth::instrument::*;

const ALL_HZ: core::ops::Range<f64> = 0.0..24_000.0;

fn note(mut voice: impl Voice + Source, hz: f32, seconds: f64) -> Vec<f32> {
    voice.note_on(hz, 1.0);
    render(&mut voice, seconds)
}

fn stereo_note(mut voice: impl Voice + StereoSource, hz: f32, seconds: f64) -> [Vec<f32>; 2] {
    voice.note_on(hz, 1.0);
    render_stereo(&mut voice, seconds)
}

/// The spectrum of a note once its envelopes have settled.
fn held(voice: impl Voice + Source, hz: f32) -> Spectrum {
    Spectrum::new(RATE, during(&note(voice, hz, 3.0), 2.0..3.0))
}

fn brightness_hz(samples: &[f32]) -> f64 {
    Spectrum::new(RATE, samples).centroid_hz(ALL_HZ)
}

/// A 303 so dark that its wave crosses zero twice a cycle.
fn dull_acid() -> Acid {
    Acid::new(RATE).with_cutoff_hz(200.0).with_resonance(0.0).with_envelope_octaves(0.0)
}

#[test]
fn the_mono_voices_are_in_tune_and_alias_below_minus_70_db() {
    const HZ: f32 = 233.08;
    let spectra = [
        ("acid", held(Acid::new(RATE).with_cutoff_hz(2000.0), HZ)),
        ("sub", held(Sub::new(RATE).with_drive(1.0), HZ)),
        ("rolling", held(RollingBass::new(RATE).with_cutoff_hz(2000.0), HZ)),
        ("top", held(TopBass::new(RATE), HZ)),
        ("fm", held(FmBass::new(RATE).with_index(16.0), HZ)),
        ("vocal", held(VocalChop::new(RATE).with_vibrato_cents(0.0), HZ)),
    ];
    for (name, spectrum) in spectra {
        let error_cents = cents(spectrum.peak_hz(200.0..260.0), HZ.into());
        let alias_db = spectrum.worst_alias_db(&[HZ.into()], 20_000.0);
        println!("{name}: {error_cents:.3} cents, aliases {alias_db:.0} dB");
        assert!(error_cents.abs() < 0.1 && alias_db < -70.0, "{name}");
    }
}

#[test]
fn a_screaming_acid_aliases_no_more_than_the_manual_says() {
    for (drive, stated_db) in [(0.0, -75.0), (0.45, -76.0), (1.0, -47.0)] {
        let acid = Acid::new(RATE).with_cutoff_hz(5000.0).with_resonance(1.0).with_drive(drive);
        let alias_db = held(acid, 233.08).worst_alias_db(&[233.08], 20_000.0);
        println!("acid at drive {drive}: aliases {alias_db:.0} dB");
        assert!(alias_db.round() <= stated_db, "{alias_db} dB at a drive of {drive}");
    }
}

#[test]
fn the_acid_is_built_without_the_heap() {
    assert_no_alloc(|| {
        let mut acid = Acid::new(RATE);
        acid.play(55.0, true, false);
        acid.render(&mut [0.0; 64]);
    });
}

#[test]
fn each_note_throws_the_filter_open_and_it_closes_again() {
    let notes = [
        note(Acid::new(RATE).with_resonance(1.0), 110.0, 0.6),
        note(Sh101::new(RATE).with_sub(0.0), 220.0, 0.6),
        note(RollingBass::new(RATE).with_decay_s(0.3), 110.0, 0.6),
        note(FmBass::new(RATE), 110.0, 0.6),
        stereo_note(Arp::new(RATE, SEED).with_decay_s(0.3), 220.0, 0.6)[0].clone(),
    ];
    for note in notes {
        let treble_db = |at| share_db(&Spectrum::new(RATE, during(&note, at)), 1400.0..24_000.0);
        assert!(treble_db(0.0..0.05) > treble_db(0.55..0.6) + 6.0);
    }
}

#[test]
fn an_accent_is_louder_and_accents_in_a_row_climb() {
    let step = |acid: &mut Acid, accent| {
        acid.play(110.0, accent, false);
        render(acid, 0.1)
    };
    let mut acid = Acid::new(RATE).with_resonance(1.0).with_decay_s(0.2);
    let [plain, first, second] = [false, true, true].map(|accent| step(&mut acid, accent));
    assert!(rms_db(&first) > rms_db(&plain) + 2.0);
    assert!(brightness_hz(&first) > 1.2 * brightness_hz(&plain));
    let squelch_hz = |note| Spectrum::new(RATE, note).peak_hz(600.0..20_000.0);
    assert!(squelch_hz(&second) > 1.05 * squelch_hz(&first));
}

#[test]
fn a_slide_passes_through_the_pitches_between_and_arrives_in_80_ms() {
    let mut acid = dull_acid();
    acid.play(200.0, false, false);
    render(&mut acid, 0.2);
    acid.play(400.0, false, true);
    let slide = render(&mut acid, 0.3);
    assert!((240.0..340.0).contains(&crossing_hz(during(&slide, 0.005..0.03))));
    assert_near(cents(crossing_hz(during(&slide, 0.08..0.3)), 400.0), 0.0, 1.0);
}

#[test]
fn a_slide_to_the_same_pitch_restarts_nothing() {
    let mut acid = Acid::new(RATE);
    acid.play(55.0, false, false);
    render(&mut acid, 0.1);
    let unbroken = render(&mut acid.clone(), 0.1);
    acid.play(55.0, false, true);
    assert_eq!(render(&mut acid, 0.1), unbroken);
}

#[test]
fn the_acids_square_has_no_even_harmonics() {
    let spectrum = held(Acid::new(RATE).with_square(1.0), 110.0);
    assert!(spectrum.tone_db(220.0) < spectrum.tone_db(330.0) - 60.0);
}

#[test]
fn the_sh101s_sub_is_an_octave_down() {
    let level_db = |sub| held(Sh101::new(RATE).with_sub(sub), 220.0).tone_db(110.0);
    assert!(level_db(1.0) > -20.0 && level_db(0.0) < -80.0);
}

#[test]
fn the_three_bass_layers_keep_to_their_bands() {
    assert!(share_db(&held(Sub::new(RATE), 55.0), 90.0..24_000.0) < -60.0);
    assert!(share_db(&held(RollingBass::new(RATE), 110.0), 100.0..500.0) > -0.5);
    assert!(share_db(&held(TopBass::new(RATE), 330.0), 300.0..1600.0) > -1.5);
    assert!(share_db(&held(TopBass::new(RATE), 110.0), 0.0..150.0) < -6.0);
}

#[test]
fn a_bend_moves_the_pitch_and_a_released_voice_ends_on_time() {
    let mut sub = Sub::new(RATE).with_release_s(0.1);
    sub.note_on(55.0, 1.0);
    sub.set_frequency_hz(60.0);
    assert_near(cents(crossing_hz(&render(&mut sub, 0.5)), 60.0), 0.0, 0.1);
    sub.note_off();
    assert!(peak(during(&render(&mut sub, 0.1), 0.099..0.1)) < 0.001);
    assert!(sub.is_idle());
}

#[test]
fn the_vowels_have_their_formants() {
    let vowel = |vowel| held(VocalChop::new(RATE).with_vowel(vowel), 110.0);
    let (ah, ee) = (vowel(0.5), vowel(1.0));
    assert!(share_db(&ah, 650.0..1200.0) > share_db(&ee, 650.0..1200.0) + 10.0);
    assert!(share_db(&ee, 2100.0..3200.0) > share_db(&ee, 1000.0..2100.0));
}

#[test]
fn the_stereo_voices_are_centred_on_their_pitch_and_wide_but_safe_in_mono() {
    let notes = [
        stereo_note(Reese::new(RATE), 440.0, 4.0),
        stereo_note(Hoover::new(RATE, SEED), 440.0, 4.0),
        stereo_note(Arp::new(RATE, SEED), 440.0, 4.0),
        stereo_note(Pad::new(RATE, SEED), 440.0, 4.0),
    ];
    for [left, right] in notes {
        let mix = |sign: f32| left.iter().zip(&right).map(|(l, r)| l + sign * r).collect();
        let (mid, side): (Vec<f32>, Vec<f32>) = (mix(1.0), mix(-1.0));
        assert!((0.2..0.8).contains(&(rms(&side) / rms(&mid))));
        assert_near(rms_db(&left), rms_db(&right), 1.0);
        assert_near(cents(Spectrum::new(RATE, &left).centroid_hz(400.0..480.0), 440.0), 0.0, 12.0);
    }
}

#[test]
fn the_hoover_swoops_in_and_dives_out() {
    let pitch = |samples: &[f32]| Spectrum::new(RATE, samples).centroid_hz(1200.0..2200.0);
    let mut hoover = Hoover::new(RATE, SEED).with_detune_cents(3.0).with_bend_semitones(5.0);
    hoover.note_on(2000.0, 1.0);
    let [start, _] = render_stereo(&mut hoover, 0.5);
    hoover.note_off();
    let [end, _] = render_stereo(&mut hoover, 0.3);
    assert!(cents(pitch(during(&start, 0.0..0.03)), 2000.0) < -300.0);
    assert_near(cents(pitch(during(&start, 0.25..0.5)), 2000.0), 0.0, 5.0);
    assert!(cents(pitch(during(&end, 0.2..0.25)), 2000.0) < -300.0);
}

#[test]
fn a_change_of_chord_keeps_shared_notes_and_swaps_the_rest() {
    let level_db =
        |audio: &[f32], hz: f64| Spectrum::new(RATE, audio).band_db(0.97 * hz..1.03 * hz);
    let mut pad = Pad::new(RATE, SEED);
    pad.chord_on(&[220.0, 261.6, 329.6], 1.0);
    render_stereo(&mut pad, 0.5);
    let [unchanged, _] = render_stereo(&mut pad.clone(), 1.5);
    pad.chord_on(&[174.6, 220.0, 261.6], 1.0);
    let [changed, _] = render_stereo(&mut pad, 1.5);
    let (unchanged, changed) = (during(&unchanged, 0.3..1.5), during(&changed, 0.3..1.5));
    assert_near(level_db(changed, 220.0), level_db(unchanged, 220.0), 0.01);
    assert!(level_db(changed, 174.6) > level_db(unchanged, 174.6) + 40.0);
    assert!(level_db(changed, 326.0) < level_db(unchanged, 326.0) - 20.0);
}

#[test]
fn chords_of_any_size_are_equally_loud() {
    let chord = [220.0, 261.6, 329.6, 392.0, 493.9, 587.3];
    let levels_db = [1, 3, 5, 6].map(|notes| {
        let mut pad = Pad::new(RATE, SEED);
        pad.chord_on(&chord[..notes], 1.0);
        rms_db(&render_stereo(&mut pad, 3.0).concat())
    });
    levels_db.iter().for_each(|&db| assert_near(db, levels_db[0], 1.0));
    assert_eq!(levels_db[2], levels_db[3]);
}

#[test]
fn a_chord_without_a_playable_pitch_is_a_rest() {
    let mut pad = Pad::new(RATE, SEED);
    pad.chord_on(&[], 1.0);
    pad.chord_on(&[f32::NAN, -1.0, f32::INFINITY], 1.0);
    assert!(pad.is_idle());
}
