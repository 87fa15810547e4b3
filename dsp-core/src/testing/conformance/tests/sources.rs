//! Sources that are another sound at another rate, or that click at an edge.

use crate::oscillator::{Noise, Oscillator};
use crate::testing::{Conformance, RATE};
use crate::{Smoother, combinator::Gain, filter::Biquad, prelude::*};

/// 1 at 48 kHz, and `cents` sharp at every other rate.
fn detuning(rate: SampleRate, cents: f32) -> f32 {
    if rate == RATE { 1.0 } else { (cents / 1200.0).exp2() }
}

fn sine(cents: f32) -> Conformance<impl Source> {
    Conformance::source(move |rate| Oscillator::sine(rate, 440.0 * detuning(rate, cents)))
}

fn sine_in_noise(cents: f32) -> Conformance<impl Source> {
    Conformance::source(move |rate| {
        let noise = Noise::pink(rate, Seed(1)).gain(0.1);
        Oscillator::sine(rate, 220.0 * detuning(rate, cents)).mix(noise)
    })
    .random()
}

/// A saw that has a steep low-pass at `cutoff_hz` at the rates for which `is_dull`.
fn saw(cutoff_hz: f32, is_dull: fn(SampleRate) -> bool) -> Conformance<impl Source> {
    Conformance::source(move |rate| {
        let filter = || Biquad::low_pass(rate, if is_dull(rate) { cutoff_hz } else { 1e6 });
        Oscillator::saw(rate, 110.0).through(filter().then(filter()).then(filter()))
    })
}

#[test]
fn sources_without_a_fault_pass() {
    sine(0.0).check();
    sine_in_noise(0.0).check();
    saw(4_000.0, |_| false).check();
    gated(Gate::Smooth).check();
    late_gain(1.0).check();
}

#[test]
#[should_panic(expected = "the pitch is 100.0 cents off")]
fn a_sine_that_is_a_semitone_sharp_at_other_rates_fails() {
    sine(100.0).check();
}

#[test]
#[should_panic(expected = "the pitch is 300.0 cents off")]
fn calling_it_random_does_not_excuse_three_semitones() {
    sine(300.0).random().check();
}

#[test]
#[should_panic(expected = "the pitch is -5.0 cents off")]
fn five_cents_fail() {
    sine(-5.0).check();
}

#[test]
#[should_panic(expected = "cents off")]
fn five_cents_fail_for_a_tone_in_noise() {
    sine_in_noise(5.0).check();
}

#[test]
#[should_panic(expected = "the band around")]
fn a_saw_that_loses_all_above_4_khz_at_other_rates_fails() {
    saw(4_000.0, |rate| rate != RATE && rate != SampleRate::MIN).check();
}

#[test]
#[should_panic(expected = "dB off at 384000 Hz")]
fn a_saw_that_loses_its_top_octave_at_the_highest_rate_fails() {
    saw(10_000.0, |rate| rate == SampleRate::MAX).check();
}

#[test]
#[should_panic(expected = "level, centroid and time")]
fn a_length_in_frames_fails() {
    Conformance::source(|rate| Oscillator::sine(rate, 440.0).take(rate.seconds(12_000))).check();
}

/// A saw whose gain waits for 2 ms after a change, and then glides for `share` of the usual time.
struct LateGain {
    saw: Oscillator,
    gain: Smoother,
    waiting: Option<(u64, f32)>,
}

fn late_gain(share: f32) -> Conformance<LateGain> {
    Conformance::source(move |rate| LateGain {
        saw: Oscillator::saw(rate, 110.0),
        gain: Smoother::new(rate, 1.0, 0.0..=1.0).with_time_s(share * Smoother::DEFAULT_TIME_S),
        waiting: None,
    })
    .control("gain", 0.3..=1.0, |saw, gain| saw.waiting = Some((96, gain)))
}

impl Processor for LateGain {
    fn sample_rate(&self) -> SampleRate {
        self.saw.sample_rate()
    }

    fn reset(&mut self) {
        self.saw.reset();
        self.gain.jump(self.waiting.take().map_or(self.gain.target(), |waiting| waiting.1));
    }

    fn is_idle(&self) -> bool {
        false
    }
}

impl Source for LateGain {
    fn render(&mut self, out: &mut [f32]) {
        self.saw.render(out);
        for x in out {
            match &mut self.waiting {
                Some((0, gain)) => self.gain.set(*gain),
                Some((frames, _)) => *frames -= 1,
                None => (),
            }
            *x *= self.gain.tick();
        }
    }
}

#[test]
#[should_panic(expected = "gain clicks")]
fn a_late_jump_fails_though_it_is_smaller_than_the_saws_own_edges() {
    late_gain(0.0).check();
}

#[derive(Clone, Copy, PartialEq)]
enum Gate {
    Smooth,
    /// The release is cut off at a third of the level, long after the stop.
    CutOff,
}

struct Gated {
    fault: Gate,
    level: Smoother,
    gain: Gain,
}

/// DC that fades in quickly, and out in a second.
fn gated(fault: Gate) -> Conformance<Gated> {
    let glide = |level: f32, time_s: f32| {
        move |gated: &mut Gated| {
            gated.level.set_time_s(time_s);
            gated.level.set(level);
        }
    };
    Conformance::source(move |rate| Gated {
        fault,
        level: Smoother::new(rate, 0.0, 0.0..=1.0),
        gain: Gain::new(rate, 0.5),
    })
    .start(glide(1.0, 0.01))
    .stop(glide(0.0, 1.0))
}

impl Processor for Gated {
    fn sample_rate(&self) -> SampleRate {
        self.gain.sample_rate()
    }

    fn reset(&mut self) {
        self.level.jump(0.0);
    }

    fn is_idle(&self) -> bool {
        self.level.target() == 0.0 && !self.level.is_gliding()
    }
}

impl Source for Gated {
    fn render(&mut self, out: &mut [f32]) {
        for x in out.iter_mut() {
            if self.fault == Gate::CutOff && self.level.target() == 0.0 && self.level.value() < 0.3
            {
                self.level.reset();
            }
            *x = self.level.tick();
        }
        self.gain.process(out);
    }
}

#[test]
#[should_panic(expected = "it ends with a jump")]
fn a_release_that_is_cut_off_fails() {
    gated(Gate::CutOff).check();
}
