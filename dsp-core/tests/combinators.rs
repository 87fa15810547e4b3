//! Combinators keep the promises of their parts, and do the sums that they say.

use approx::assert_abs_diff_eq;
use dsp_core::combinator::{DualMono, Gain, Panned};
use dsp_core::filter::{Biquad, Crossover, OnePole};
use dsp_core::testing::{Conformance, RATE, Spectrum, assert_near, render, render_stereo};
use dsp_core::{compose::*, oscillator::Oscillator, param::Parameters, param_table, prelude::*};

fn tone_db(samples: &[f32], hz: f64) -> f64 {
    Spectrum::new(RATE, samples).tone_db(hz)
}

#[test]
fn a_mono_graph_keeps_the_promises() {
    Conformance::source(|rate| {
        let tones = Oscillator::sine(rate, 220.0).mix(Oscillator::sine(rate, 330.0));
        tones.through(Biquad::low_pass(rate, 900.0).then(OnePole::high_pass(rate, 40.0))).gain(0.4)
    })
    .control("gain", 0.1..=0.5, |graph, gain| graph.second.set_gain(gain))
    .check();
}

#[test]
fn a_stereo_graph_keeps_the_promises() {
    Conformance::stereo_source(|rate| {
        let tones = Oscillator::sine(rate, 220.0).pan(0.0);
        let tones = tones.mix(Oscillator::sine(rate, 330.0).stereo());
        tones.through(Biquad::low_pass(rate, 900.0).dual_mono()).gain(0.4).take(0.4)
    })
    .control("position", -0.8..=0.8, |graph, x| graph.source.first.first.first.set_position(x))
    .stop(|_| ())
    .check();
}

/// Plays a crossover as an effect whose output is the low band and half of the high one.
struct Shelf(Crossover);

impl Processor for Shelf {
    fn sample_rate(&self) -> SampleRate {
        self.0.sample_rate()
    }

    fn reset(&mut self) {
        self.0.reset();
    }

    fn is_idle(&self) -> bool {
        self.0.is_idle()
    }
}

impl Effect for Shelf {
    fn process(&mut self, block: &mut [f32]) {
        let mut high = [0.0; 48];
        for chunk in block.chunks_mut(high.len()) {
            self.0.split(chunk, &mut high);
            dsp_core::block::add_scaled(chunk, &high, 0.5);
        }
    }
}

#[test]
fn an_effect_built_on_a_crossover_keeps_the_promises() {
    Conformance::effect(|rate| Shelf(Crossover::new(rate, 300.0)))
        .control("cutoff", 100.0..=900.0, |shelf, hz| shelf.0.set_cutoff_hz(hz))
        .check();
}

#[test]
fn a_mix_holds_each_source_at_its_own_gain() {
    let quiet = Oscillator::sine(RATE, 1000.0).gain(0.1);
    let out = render(&mut Oscillator::sine(RATE, 200.0).mix(quiet), 1.0);
    assert_near(tone_db(&out, 200.0), 0.0, 0.01);
    assert_near(tone_db(&out, 1000.0), -20.0, 0.01);
}

#[test]
fn a_pan_is_three_decibels_down_at_the_centre_and_a_doubling_is_not() {
    let sine = || Oscillator::sine(RATE, 500.0);
    for channel in render_stereo(&mut sine().pan(0.0), 1.0) {
        assert_near(tone_db(&channel, 500.0), -3.0103, 0.01);
    }
    let [left, right] = render_stereo(&mut sine().pan(-1.0), 1.0);
    assert_near(tone_db(&left, 500.0), 0.0, 0.01);
    assert!(right.iter().all(|x| x.abs() < 1e-6));
    assert_eq!(
        render_stereo(&mut sine().stereo(), 0.1),
        [(); 2].map(|()| render(&mut sine(), 0.1))
    );
}

#[test]
fn each_channel_of_a_dual_mono_has_its_own_effect() {
    let filters = DualMono::new(Biquad::low_pass(RATE, 500.0), Biquad::low_pass(RATE, 20_000.0));
    let sound = &mut Oscillator::sine(RATE, 500.0).stereo().through(filters);
    let [left, right] = render_stereo(sound, 1.0);
    assert_near(tone_db(&left, 500.0), -3.0103, 0.01);
    assert_near(tone_db(&right, 500.0), 0.0, 0.01);
}

#[test]
fn a_take_ends_on_zero_at_its_length_and_a_mix_lasts_as_long_as_its_longer_part() {
    let sine = || Oscillator::sine(RATE, 333.0);
    let mut take = sine().take(0.1);
    let out = render(&mut take, 0.2);
    assert!(out[4798] != 0.0 && out[4799..].iter().all(|&x| x == 0.0));
    assert!(take.is_finished() && take.is_idle());
    assert_eq!(sine().take(0.1).mix(sine().take(0.5)).remaining_frames(), Some(24_000));
    assert_eq!(sine().take(0.1).mix(sine()).remaining_frames(), None);
}

#[test]
fn sources_and_effects_chain_as_trait_objects() {
    let (mut sine, mut filter) = (Oscillator::sine(RATE, 500.0), Biquad::low_pass(RATE, 500.0));
    let (source, effect): (&mut dyn Source, &mut dyn Effect) = (&mut sine, &mut filter);
    assert_near(tone_db(&render(&mut source.through(effect), 1.0), 500.0), -3.0103, 0.01);
}

/// A source of ones, with no parameters.
struct Ones;

param_table! { impl Ones, self; }

impl Processor for Ones {
    fn sample_rate(&self) -> SampleRate {
        RATE
    }

    fn reset(&mut self) {}

    fn is_idle(&self) -> bool {
        false
    }
}

impl Source for Ones {
    fn render(&mut self, out: &mut [f32]) {
        out.fill(1.0);
    }
}

#[test]
fn each_key_of_a_graph_reaches_its_own_part() {
    let (a, b) = (Ones.gain(1.0).named("a").pan(0.0), Ones.gain(1.0).stereo().named("b"));
    let mut graph = a.mix(b).named("bus").gain(1.0).take(1.0);
    let keys: Vec<_> = graph.params().map(|info| info.key).collect();
    assert_eq!(keys, ["bus.a.gain_db", "bus.position", "bus.b.gain_db", "gain_db"]);
    assert_eq!(graph.find_param(Panned::POSITION.under("bus")), Ok(1));

    let (values, mut saved) = ([-6.0, 1.0, -20.0, 20.0], [0.0; 4]);
    graph.restore_params(&values);
    (0..5).for_each(|index| graph.set_param(index, f32::NAN));
    graph.save_params(&mut saved);
    assert_eq!((saved, graph.param(4), graph.param_info(4)), (values, None, None));
    let [left, right] = render_stereo(&mut graph, 0.1);
    assert_abs_diff_eq!(left[1000], 1.0, epsilon = 1e-5);
    assert_abs_diff_eq!(right[1000], 1.0 + 5.011_872, epsilon = 1e-5);
}

#[test]
fn restoring_a_gain_keeps_its_sign_and_silence_stays_finite() {
    let mut inverted = Ones.gain(-0.1);
    assert_abs_diff_eq!(inverted.second.gain_db(), -20.0, epsilon = 1e-5);
    assert_eq!(Ones.gain(0.0).param(0), Some(-120.0));
    inverted.set_param(0, -20.0);
    assert_abs_diff_eq!(render(&mut inverted, 0.1)[1000], -0.1, epsilon = 1e-7);
}

#[cfg(debug_assertions)]
#[test]
fn a_debug_build_reports_parts_of_different_rates() {
    let fast = SampleRate::new(96_000).unwrap();
    let (sine, gain) = (|rate| Oscillator::sine(rate, 1000.0), |rate| Gain::new(rate, 1.0));
    let joins: [&(dyn Fn() + std::panic::RefUnwindSafe); 6] = [
        &|| _ = sine(RATE).mix(sine(fast)),
        &|| _ = sine(RATE).through(gain(fast)),
        &|| _ = gain(RATE).then(gain(fast)),
        &|| _ = sine(RATE).stereo().mix(sine(fast).stereo()),
        &|| _ = sine(RATE).stereo().through(DualMono::new(gain(RATE), gain(fast))),
        &|| DualMono::new(gain(RATE), gain(fast)).process(&mut [], &mut []),
    ];
    for join in joins {
        let message = std::panic::catch_unwind(join).unwrap_err().downcast::<String>().unwrap();
        assert!(message.contains("for 48000 Hz and the other for 96000 Hz"), "{message}");
    }
}
