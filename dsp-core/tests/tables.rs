//! Every table of parameters is sound, and its keys do what the setters do.

use dsp_core::combinator::Gain;
use dsp_core::param::{ParamType, Parameters};
use dsp_core::testing::{Conformance, RATE, check_params, render};
use dsp_core::{compose::*, distortion::*, dynamics::*, filter::*, modulation::*};
use dsp_core::{oscillator::*, param_table, prelude::*, stereo::*};

/// Checks the table of something that is built with its defaults.
fn check<T: Parameters + Processor>(build: impl Fn() -> T) {
    let subject = build();
    for (index, info) in subject.params().enumerate() {
        assert_eq!(subject.param(index), Some(info.default), "the default of {}", info.key);
    }
    check_params(build);
}

#[test]
fn every_table_is_sound() {
    check(|| Oscillator::square(RATE, 440.0));
    check(|| Oscillator::saw(RATE, 440.0).poly_blep());
    check(|| Supersaw::new(RATE, 440.0, Seed(1)));
    check(|| Noise::pink(RATE, Seed(1)));
    check(|| Adsr::new(RATE));
    check(|| Percussive::new(RATE, 0.005, 0.1));
    check(|| Exponential::new(RATE, 0.1));
    check(|| Lfo::new(RATE, LfoShape::Sine, 1.0));
    check(|| Sidechain::new(RATE));
    check(|| Biquad::low_pass(RATE, 1000.0));
    check(|| Svf::new(RATE, 1000.0));
    check(|| OnePole::low_pass(RATE, 1000.0));
    check(|| Ladder::new(RATE, 1000.0));
    check(|| Crossover::new(RATE, 1000.0));
    check(|| DcBlocker::new(RATE));
    check(|| Clipper::new(RATE, ClipShape::Soft, 12.0));
    check(|| BitCrusher::new(RATE, 8.0));
    check(|| Compressor::new(RATE, -18.0, 3.0));
    check(|| Compressor::stereo(RATE, -18.0, 3.0));
    check(|| Limiter::new(RATE, -1.0));
    check(|| Pan::new(RATE, 0.0));
    check(|| Width::new(RATE, 1.0));
    #[cfg(feature = "alloc")]
    check(|| Haas::new(RATE, 0.012));
    check(|| Gain::new(RATE, 1.0));
    check(|| Svf::new(RATE, 1000.0).dual_mono());
    check(|| Oscillator::saw(RATE, 440.0).through(FrameDelay::new(RATE, 3)).pan(0.0).named("saw"));
}

#[test]
#[should_panic(expected = "stands twice")]
fn the_check_finds_a_key_that_stands_twice() {
    check_params(|| Svf::new(RATE, 100.0).then(Svf::new(RATE, 200.0)));
}

#[test]
#[should_panic(expected = "after `level`")]
fn the_check_finds_a_getter_that_reads_the_glide() {
    struct Fader(dsp_core::Smoother);
    impl Fader {
        fn set_level(&mut self, level: f32) {
            self.0.set(level);
        }
    }
    param_table! {
        impl Fader, self;
        /// The level.
        level in 0.0..=1.0 = 0.0 => self.0.value();
    }
    impl Processor for Fader {
        fn sample_rate(&self) -> SampleRate {
            RATE
        }
        fn reset(&mut self) {}
        fn is_idle(&self) -> bool {
            true
        }
    }
    check_params(|| Fader(dsp_core::Smoother::new(RATE, 0.0, 0.0..=1.0)));
}

#[test]
fn a_strip_set_by_key_sounds_as_one_built_so() {
    let saw = |hz| Oscillator::saw(RATE, hz);
    let mut built = saw(110.0)
        .through(Biquad::peak(RATE, 700.0, 9.0))
        .through(Clipper::new(RATE, ClipShape::Asymmetric, 20.0))
        .through(Compressor::new(RATE, -30.0, 8.0).with_knee_db(0.0));
    let mut set = saw(440.0)
        .through(Biquad::low_pass(RATE, 100.0).named("eq"))
        .through(Clipper::new(RATE, ClipShape::Hard, 0.0))
        .through(Compressor::new(RATE, 0.0, 1.0).named("comp"));
    for (key, value) in [
        (Oscillator::FREQUENCY_HZ.as_ref(), 110.0),
        ("eq.shape", BiquadShape::Peak.to_number()),
        ("eq.cutoff_hz", 700.0),
        ("eq.gain_db", 9.0),
        ("shape", ClipShape::Asymmetric.to_number()),
        ("drive_db", 20.0),
        ("comp.threshold_db", -30.0),
        (Compressor::RATIO.under("comp").as_ref(), 8.0),
        ("comp.knee_db", 0.0),
    ] {
        set.set_param_by_key(key, value).unwrap();
    }
    set.reset();
    assert_eq!(render(&mut set, 0.1), render(&mut built, 0.1));
}

#[test]
fn modes_change_without_a_click() {
    for antialiasing in [Antialiasing::Off, Antialiasing::Oversample4x] {
        let clipper = move |rate| Clipper::new(rate, ClipShape::Soft, 6.0);
        Conformance::effect(move |rate| clipper(rate).with_antialiasing(antialiasing))
            .control("soft to hard", 0.0..=2.0, |clipper, x| clipper.set_param(0, x))
            .control("hard to asymmetric", 1.0..=2.0, |clipper, x| clipper.set_param(0, x))
            .check();
    }
    Conformance::effect(|rate| Ladder::new(rate, 1500.0).with_drive(8.0))
        .control("saturation", 0.0..=1.0, |ladder, x| ladder.set_param(3, x))
        .check();
}
