//! Two oscillators that bend each other's pitch through a delay, into a wavefolder.
//!
//! Weakly coupled they lock or beat. As the coupling grows their orbit doubles and then breaks
//! into chaos, as in a cross-modulated analogue pair.

use super::{amount, describe, pitched};
use crate::generator::{Controls, Generator, Output, Param, Registry};
use core::f32::consts::TAU;
use dsp_core::{Smoother, delay::DelayLine, math, prelude::*};

const LEVEL: f32 = 0.7;
const LONGEST_LAG_S: f32 = 0.05;

pub(super) fn add(registry: &mut Registry) {
    let ratio = Param::new("ratio", "RAT", 0.25..=4.0, 1.48).exp();
    let lag = Param::new("lag", "LAG", 0.0005..=LONGEST_LAG_S, 0.011).exp().with_unit("s");
    let metadata =
        describe("chaos", -5.9, "Two oscillators in a feedback loop", pitched(110.0, 2.0))
            .with_param(amount("coupling", "CPL", 0.6, "From a steady beat to chaos"))
            .with_param(ratio.with_tooltip("Pitch of the second oscillator over the first"))
            .with_param(lag.with_tooltip("Delay in the loop"))
            .with_param(amount("fold", "FLD", 0.3, "Depth of the wavefolder"));
    registry.add(metadata, |rate, _| Chaos::new(rate));
}

struct Chaos {
    rate: SampleRate,
    /// In cycles, and cycles a frame.
    phases: [f32; 2],
    steps: [f32; 2],
    line: DelayLine,
    /// A low-pass in the loop, which makes it much the same at every rate.
    smoothed: f32,
    smoothing: f32,
    /// The coupling, the lag in frames, and the fold in cycles.
    glides: [Smoother; 3],
}

impl Chaos {
    fn new(rate: SampleRate) -> Self {
        Self {
            rate,
            phases: [0.0; 2],
            steps: [0.0; 2],
            line: DelayLine::new(rate, LONGEST_LAG_S),
            smoothed: 0.0,
            smoothing: 0.0,
            glides: [Smoother::new(rate, 0.0, 0.0..=math::HUGE).with_time_s(0.03); 3],
        }
    }
}

impl Generator for Chaos {
    fn set_controls(&mut self, controls: &Controls) {
        let [coupling, ratio, lag_s, fold, _] = controls.custom;
        let step = controls.frequency_hz / self.rate.hz();
        self.steps = [step, step * ratio].map(|step| step.min(0.45));
        self.smoothing = 1.0 - math::exp(-2.0 * TAU * step);
        let values = [3.0 * coupling * coupling, lag_s * self.rate.hz(), 0.2 + 0.8 * fold];
        self.glides.iter_mut().zip(values).for_each(|(glide, value)| glide.set(value));
    }

    fn render(&mut self, out: Output<'_>) {
        let (left, right) = out.stereo();
        for (left, right) in left.iter_mut().zip(right) {
            let [coupling, lag, fold] = self.glides.each_mut().map(Smoother::tick);
            let [first, second] = self.phases.map(math::sin_cycles);
            self.smoothed += self.smoothing * (self.line.read(lag) - self.smoothed);
            self.line.push(second);
            for (i, pull) in [self.smoothed, first].into_iter().enumerate() {
                let phase = self.phases[i] + self.steps[i] * (1.0 + coupling * pull);
                self.phases[i] = phase - math::round(phase);
            }
            let [mid, side] = [first, second].map(|x| math::sin_cycles(fold * x));
            (*left, *right) =
                (LEVEL * (0.75 * mid + 0.3 * side), LEVEL * (0.75 * mid - 0.3 * side));
        }
    }

    fn reset(&mut self) {
        (self.phases, self.smoothed) = Default::default();
        self.line.clear();
        self.glides.iter_mut().for_each(Smoother::reset);
    }
}
