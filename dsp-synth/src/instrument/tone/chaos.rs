//! Two oscillators that bend each other's pitch through a delay, into a wavefolder.
//!
//! Weakly coupled they lock or beat. As the coupling grows their orbit doubles and then breaks
//! into chaos, as in a cross-modulated analogue pair.

use super::tone;
use crate::catalog::InstrumentEntry;
use core::f32::consts::TAU;
use dsp_core::{Smoother, delay::DelayLine, math, params, prelude::*};

const LEVEL: f32 = 0.7;

struct Chaos {
    params: ChaosParams,
    rate: SampleRate,
    hz: f32,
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

params! {
    impl Chaos, self.params: ChaosParams;

    /// The coupling, from a steady beat to chaos.
    coupling in 0.0..=1.0 = 0.6 => self.glides[0].set(3.0 * coupling * coupling);
    /// The pitch of the second oscillator over the first.
    ratio in 0.25..=4.0 = 1.48, exp() => self.tune();
    /// The delay in the loop.
    lag_s in 0.0005..=0.05 = 0.011 => self.glides[1].set(lag_s * self.rate.hz());
    /// The depth of the wavefolder.
    fold in 0.0..=1.0 = 0.3 => self.glides[2].set(0.2 + 0.8 * fold);
}

impl Chaos {
    fn new(rate: SampleRate) -> Self {
        Self {
            params: ChaosParams::default(),
            rate,
            hz: 0.0,
            phases: [0.0; 2],
            steps: [0.0; 2],
            line: DelayLine::new(rate, Self::LAG_S.max),
            smoothed: 0.0,
            smoothing: 0.0,
            glides: [Smoother::new(rate, 0.0, 0.0..=math::HUGE).with_time_s(0.03); 3],
        }
        .with_defaults()
    }

    fn tune(&mut self) {
        let step = self.hz / self.rate.hz();
        self.steps = [step, step * self.params.ratio].map(|step| step.min(0.45));
        self.smoothing = 1.0 - math::exp(-2.0 * TAU * step);
    }

    fn fill(&mut self, left: &mut [f32], right: &mut [f32]) {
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

    fn clear(&mut self) {
        (self.phases, self.smoothed) = Default::default();
        self.line.clear();
        self.glides.iter_mut().for_each(Smoother::reset);
    }
}

tone!(stereo Chaos);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("chaos", Chaos::new)
        .with_description("Two oscillators in a feedback loop")
        .without_envelope()
        .with_trim_db(-5.9)
        .with_pitch_and_decay(110.0, 2.0)
        .with_knob("coupling", "CPL", Chaos::COUPLING)
        .with_knob("ratio", "RAT", Chaos::RATIO)
        .with_knob("lag", "LAG", Chaos::LAG_S)
        .with_knob("fold", "FLD", Chaos::FOLD)
}
