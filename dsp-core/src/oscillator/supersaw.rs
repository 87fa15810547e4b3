//! A stack of detuned saws, after the Roland JP-8000.

use super::blep::{Blep, LATENCY, SAW_EDGE, SAW_SHIFT};
use super::phase::{LANES, Sweep, Tuning};
use crate::block::{self, CHUNK, for_each_chunk};
use crate::{dispatch, math, param_table, prelude::*, units};
use fearless_simd::{i32x16, prelude::*};

const MAX_VOICES: usize = 16;
const FADE_IN_S: f32 = 0.002;

/// Evenly detuned [`Clean`](super::Clean) saws with random phases, as loud together as one saw.
///
/// For stereo, play two with different seeds.
#[derive(Clone, Debug)]
pub struct Supersaw {
    rate: SampleRate,
    seed: Seed,
    tuning: Tuning,
    hz: f32,
    detune_cents: f32,
    voices: usize,
    ratios: [f32; MAX_VOICES],
    steps: [i32; MAX_VOICES],
    phases: [u32; MAX_VOICES],
    /// Random phases do not start at zero, so the level does.
    level: crate::Smoother,
    blep: Blep,
}

param_table! {
    impl Supersaw, self;

    /// The pitch.
    frequency_hz in 1.0..=20_000.0 = 440.0 => self.hz;
    /// How far the outermost saws lie from the pitch.
    detune_cents in 0.0..=200.0 = 18.0 => self.detune_cents;
}

impl Supersaw {
    /// Seven saws within 18 cents of `hz`.
    pub fn new(rate: SampleRate, hz: f32, seed: Seed) -> Self {
        Self {
            rate,
            seed,
            tuning: Tuning::new(rate),
            hz: math::sanitize(hz),
            detune_cents: 18.0,
            voices: 0,
            ratios: [1.0; MAX_VOICES],
            steps: [0; MAX_VOICES],
            phases: [0; MAX_VOICES],
            level: crate::Smoother::new(rate, 0.0, 0.0..=1.0).with_time_s(FADE_IN_S),
            blep: Blep::EMPTY,
        }
        .with_voices(7)
    }

    /// Sets the number of saws, clamped to 1..=16.
    #[must_use]
    pub fn with_voices(mut self, voices: usize) -> Self {
        self.voices = voices.clamp(1, MAX_VOICES);
        self.spread();
        self.reset();
        self
    }

    /// Sets how far the outermost saws lie from the pitch, clamped to 0..=1200.
    #[must_use]
    pub fn with_detune_cents(mut self, cents: f32) -> Self {
        self.set_detune_cents(cents);
        self
    }

    /// Sets how far the outermost saws lie from the pitch, clamped to 0..=1200.
    pub fn set_detune_cents(&mut self, cents: f32) {
        let cents = math::clamp_or(cents, 0.0..=1200.0, self.detune_cents);
        if cents != self.detune_cents {
            self.detune_cents = cents;
            self.spread();
        }
    }

    /// Sets the pitch, clamped to Nyquist. The phases carry on, so there is no click.
    pub fn set_frequency_hz(&mut self, hz: f32) {
        let hz = math::clamp_or(hz, -self.rate.nyquist_hz()..=self.rate.nyquist_hz(), self.hz);
        if hz != self.hz {
            self.hz = hz;
            self.tune();
        }
    }

    /// Renders with a pitch for each sample. The last one stays in force.
    pub fn render_modulated(&mut self, out: &mut [f32], hz: &[f32]) {
        let (head, hz, rest) = block::split_at_control(out, hz);
        let Self { blep, phases, ratios, level, .. } = self;
        blep.rewind();
        let (ratios, step_per_hz) = (&ratios[..self.voices], self.tuning.step_per_hz());
        dispatch!(simd => for (out, hz) in head.chunks_mut(CHUNK).zip(hz.chunks(CHUNK)) {
            for (phase, ratio) in phases.iter_mut().zip(ratios) {
                blep.add_swept_saw(simd, &Sweep::new(simd, phase, hz, step_per_hz * ratio), out.len());
            }
            drain(blep, level, out);
        });
        if let Some(&last) = hz.last() {
            self.set_frequency_hz(last);
        }
        self.render(rest);
    }

    /// The next sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn tick(&mut self) -> f32 {
        let mut naive = 0_i32;
        for (phase, &step) in self.phases.iter_mut().zip(&self.steps).take(self.voices) {
            self.blep.watch(SAW_EDGE, u64::from(*phase) << 32, i64::from(step) << 32);
            *phase = phase.wrapping_add_signed(step);
            naive = naive.wrapping_add(*phase as i32 >> SAW_SHIFT);
        }
        self.blep.take(naive) * self.level.tick()
    }

    /// The next sample at this pitch, which stays in force. NaN leaves it as it is.
    #[inline(always)]
    pub fn tick_modulated(&mut self, hz: f32) -> f32 {
        self.hz = math::clamp_or(hz, -self.rate.nyquist_hz()..=self.rate.nyquist_hz(), self.hz);
        for (step, ratio) in self.steps.iter_mut().zip(&self.ratios).take(self.voices) {
            *step = (self.tuning.coarse_step(self.hz * ratio) >> 32) as i32;
        }
        self.tick()
    }

    fn spread(&mut self) {
        let middle = (self.voices - 1) as f32 / 2.0;
        for (voice, ratio) in self.ratios[..self.voices].iter_mut().enumerate() {
            *ratio = units::cents_to_ratio(
                self.detune_cents * (voice as f32 - middle) / middle.max(0.5),
            );
        }
        self.tune();
    }

    fn tune(&mut self) {
        for (step, ratio) in self.steps.iter_mut().zip(&self.ratios[..self.voices]) {
            *step = (self.tuning.fine_step(self.hz * ratio) >> 32) as i32;
        }
    }
}

#[inline(always)]
fn drain(blep: &mut Blep, level: &mut crate::Smoother, out: &mut [f32]) {
    if level.is_gliding() {
        blep.drain(out, 1.0);
        level.multiply(out);
    } else {
        blep.drain(out, level.target());
    }
}

/// A whole chunk of the voices' naive saws, summed in registers.
#[inline(always)]
fn naive_sum<S: Simd>(simd: S, phases: &[u32], steps: &[i32]) -> [i32; CHUNK] {
    let counts = i32x16::from_fn(simd, |lane| lane as i32 + 1);
    let mut sums = [i32x16::splat(simd, 0); CHUNK / LANES];
    for (&phase, &step) in phases.iter().zip(steps) {
        let mut phases = counts * step + phase as i32;
        for sum in &mut sums {
            *sum += phases >> SAW_SHIFT;
            phases += step.wrapping_mul(LANES as i32);
        }
    }
    let mut chunk = [0; CHUNK];
    for (sum, lanes) in sums.iter().zip(chunk.chunks_exact_mut(LANES)) {
        sum.store_slice(lanes);
    }
    chunk
}

impl Processor for Supersaw {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        let mut rng = self.seed.rng();
        self.phases.fill_with(|| rng.bits());
        self.blep = Blep::EMPTY;
        self.level.jump(0.0);
        self.level.set(1.0 / libm::sqrtf(self.voices as f32));
    }

    fn is_idle(&self) -> bool {
        false
    }

    fn latency_frames(&self) -> usize {
        LATENCY
    }
}

impl Source for Supersaw {
    fn render(&mut self, out: &mut [f32]) {
        if let [sample] = out {
            return *sample = self.tick();
        }
        let Self { blep, phases, steps, level, .. } = self;
        blep.rewind();
        let steps = &steps[..self.voices];
        dispatch!(simd => for_each_chunk(out, #[inline(always)] |out| {
            for (sum, naive) in blep.naive(out.len()).iter_mut().zip(&naive_sum(simd, phases, steps)) {
                *sum = sum.wrapping_add(*naive);
            }
            for (phase, &step) in phases.iter_mut().zip(steps) {
                blep.add_steady_edges(simd, SAW_EDGE, u64::from(*phase) << 32, i64::from(step) << 32, out.len());
                *phase = phase.wrapping_add_signed(step.wrapping_mul(out.len() as i32));
            }
            drain(blep, level, out);
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE, Spectrum, assert_near, render};

    #[test]
    fn it_keeps_the_promises() {
        Conformance::source(|rate| Supersaw::new(rate, 110.0, Seed(1)))
            .control("pitch", 100.0..=300.0, Supersaw::set_frequency_hz)
            .control("detune", 0.0..=50.0, Supersaw::set_detune_cents)
            .check();
    }

    #[test]
    fn seven_equal_voices_spread_evenly_and_do_not_alias() {
        let voices_hz =
            [-18, -12, -6, 0, 6, 12, 18].map(|c| 3520.0 * (f64::from(c) / 1200.0).exp2());
        let mut supersaw = Supersaw::new(RATE, 3520.0, Seed(1));
        let mut swept = std::vec![0.0; 96_000];
        supersaw.clone().render_modulated(&mut swept, &[3520.0; 96_000]);
        for samples in [render(&mut supersaw, 2.0), swept] {
            let spectrum = Spectrum::new(RATE, &samples);
            for hz in voices_hz {
                // A saw's fundamental is 2/π, and seven share the power.
                assert_near(spectrum.tone_db(hz), -3.922 - 8.451, 0.02);
            }
            assert!(spectrum.worst_alias_db(&voices_hz, 20e3) <= -105.0);
        }
    }
}
