//! The five promises, for every instrument with all its controls.

use crate::SEED;
use dsp_core::{prelude::*, testing::Conformance};
use dsp_synth::instrument::*;

const SECONDS: f32 = 0.2;

fn drum<T: Drum + Source + Clone + Send + 'static>(build: fn(SampleRate) -> T) -> Conformance<T> {
    Conformance::source(build)
        .seconds(SECONDS)
        .start(|drum| drum.trigger(1.0))
        .stop(|_| ())
        .control("velocity", 0.3..=1.0, T::trigger)
}

fn played<T: Voice + Clone + Send + 'static>(check: Conformance<T>, hz: f32) -> Conformance<T> {
    check
        .seconds(SECONDS)
        .start(move |voice| voice.note_on(hz, 1.0))
        .stop(T::note_off)
        .control("bend", hz..=2.0 * hz, T::set_frequency_hz)
        .control("note", hz..=1.5 * hz, |voice, hz| voice.note_on(hz, 0.8))
        .control("velocity", 0.3..=1.0, move |voice, velocity| voice.note_on(hz, velocity))
}

/// A test for each row: how the instrument is built and played, then its setters and their ranges.
macro_rules! promises {
    ($($test:ident: $check:expr, $($set:ident $range:expr),*;)*) => {$(
        #[test]
        fn $test() {
            $check$(.control(stringify!($set), $range, |subject, x| subject.$set(x)))*.check();
        }
    )*};
}

promises! {
    the_kick_keeps_the_promises: drum(|rate| Kick::new(rate, SEED)).noisy(),
        set_tune_hz 30.0..=120.0, set_decay_s 0.08..=2.0, set_drive 0.0..=1.0,
        set_click 0.0..=1.0, set_room 0.0..=1.0;
    the_rumble_keeps_the_promises: drum(Rumble::new),
        set_tune_hz 30.0..=120.0, set_decay_s 0.3..=8.0, set_cutoff_hz 50.0..=400.0,
        set_drive 0.0..=1.0;
    the_808_keeps_the_promises: drum(Kick808::new),
        set_tune_hz 25.0..=400.0, set_decay_s 0.08..=6.0, set_click 0.0..=1.0, set_drive 0.0..=1.0;
    the_snare_keeps_the_promises: drum(|rate| Snare::new(rate, SEED)).random(),
        set_tune_hz 80.0..=800.0, set_decay_s 0.05..=2.0, set_snap 0.0..=1.0;
    the_clap_keeps_the_promises: drum(|rate| Clap::new(rate, SEED)).random(),
        set_tune_hz 500.0..=3500.0, set_decay_s 0.05..=2.0, set_spread_s 0.003..=0.025;
    the_hats_keep_the_promises: drum(|rate| Hats::new(rate, SEED))
            .random()
            .lowest_rate_hz(44_100)
            .control("open", 0.3..=1.0, Hats::trigger_open),
        set_decay_s 0.02..=1.0, set_open_decay_s 0.1..=4.0, set_cutoff_hz 2000.0..=12000.0,
        set_metal 0.0..=1.0;
    the_metal_keeps_the_promises: drum(Metal::new).lowest_rate_hz(32_000),
        set_tune_hz 60.0..=3000.0, set_decay_s 0.03..=4.0, set_brightness 0.0..=1.0;
    the_acid_keeps_the_promises: played(Conformance::source(Acid::new), 55.0)
            .lowest_rate_hz(16_000)
            .control("accented note", 55.0..=82.0, |acid, hz| acid.play(hz, true, false))
            .control("slide", 55.0..=110.0, |acid, hz| acid.play(hz, false, true)),
        set_cutoff_hz 60.0..=12000.0, set_resonance 0.0..=1.0, set_envelope_octaves 0.0..=5.0,
        set_decay_s 0.03..=3.0, set_accent 0.0..=1.0, set_drive 0.0..=1.0, set_square 0.0..=1.0;
    the_sh101_keeps_the_promises: played(Conformance::source(Sh101::new), 110.0).lowest_rate_hz(16_000),
        set_cutoff_hz 60.0..=16000.0, set_resonance 0.0..=1.0, set_envelope_octaves 0.0..=5.0,
        set_decay_s 0.03..=3.0, set_sub 0.0..=1.0, set_glide_s 0.0..=2.0;
    the_sub_keeps_the_promises: played(Conformance::source(Sub::new), 55.0),
        set_drive 0.0..=1.0, set_release_s 0.02..=4.0;
    the_rolling_bass_keeps_the_promises: played(Conformance::source(RollingBass::new), 110.0),
        set_cutoff_hz 100.0..=12000.0, set_resonance 0.0..=1.0, set_envelope_octaves 0.0..=5.0,
        set_decay_s 0.03..=3.0, set_drive 0.0..=1.0;
    the_top_bass_keeps_the_promises:
        played(Conformance::source(TopBass::new), 220.0).lowest_rate_hz(16_000),
        set_cutoff_hz 300.0..=12000.0, set_decay_s 0.03..=3.0, set_drive 0.0..=1.0;
    the_fm_bass_keeps_the_promises: played(Conformance::source(FmBass::new), 55.0),
        set_ratio 0.5..=12.0, set_index 0.0..=16.0, set_decay_s 0.03..=3.0,
        set_cutoff_hz 60.0..=16000.0, set_drive 0.0..=1.0;
    the_vocal_keeps_the_promises: played(Conformance::source(VocalChop::new), 330.0),
        set_vowel 0.0..=1.0, set_vibrato_cents 0.0..=100.0, set_cutoff_hz 300.0..=16000.0,
        set_release_s 0.01..=4.0;
    the_reese_keeps_the_promises: played(Conformance::stereo_source(Reese::new), 55.0),
        set_cutoff_hz 60.0..=12000.0, set_detune_cents 0.0..=60.0, set_drive 0.0..=1.0,
        set_attack_s 0.003..=4.0, set_release_s 0.02..=8.0;
    the_hoover_keeps_the_promises:
        played(Conformance::stereo_source(|rate| Hoover::new(rate, SEED)), 220.0),
        set_cutoff_hz 100.0..=16000.0, set_detune_cents 3.0..=100.0, set_bend_semitones 0.0..=24.0;
    the_arp_keeps_the_promises: played(Conformance::stereo_source(|rate| Arp::new(rate, SEED)), 220.0),
        set_cutoff_hz 100.0..=16000.0, set_resonance 0.0..=1.0, set_envelope_octaves 0.0..=5.0,
        set_decay_s 0.03..=3.0, set_detune_cents 3.0..=60.0, set_release_s 0.02..=4.0;
    the_pad_keeps_the_promises: played(Conformance::stereo_source(|rate| Pad::new(rate, SEED)), 220.0)
            .control("chord", 200.0..=300.0, |pad, hz| pad.chord_on(&[hz, 330.0, 1.2 * hz], 1.0)),
        set_cutoff_hz 100.0..=16000.0, set_detune_cents 3.0..=60.0, set_attack_s 0.003..=8.0,
        set_release_s 0.02..=16.0;
}
