//! A smoothed level control.

use crate::prelude::*;
use crate::{Smoother, block, math, simd, units};

/// Multiplies a signal by a gain that glides over 10 ms.
#[derive(Clone, Debug)]
pub struct Gain {
    rate: SampleRate,
    gain: Smoother,
}

impl Gain {
    const MAX: f32 = 1000.0;

    /// A linear `gain`, clamped to ±1000 (60 dB).
    pub fn new(rate: SampleRate, gain: f32) -> Self {
        Self { rate, gain: Smoother::new(rate, gain, -Self::MAX..=Self::MAX) }
    }

    /// Sets the linear gain, clamped to ±1000.
    pub fn set_gain(&mut self, gain: f32) {
        self.gain.set(gain);
    }

    /// Sets the gain in decibels, up to 60.
    pub fn set_gain_db(&mut self, gain_db: f32) {
        self.gain.set(units::db_to_gain(gain_db));
    }

    /// Processes with a linear gain for each sample. The last one stays in force.
    pub fn process_modulated(&mut self, block: &mut [f32], gain: &[f32]) {
        let (head, gain, rest) = block::split_at_control(block, gain);
        simd::vectorize(
            #[inline(always)]
            || {
                for (x, &gain) in head.iter_mut().zip(gain) {
                    *x = math::sanitize(*x * math::sanitize(gain).clamp(-Self::MAX, Self::MAX));
                }
            },
        );
        if let Some(&last) = gain.last() {
            self.gain.jump(last);
        }
        self.process(rest);
    }
}

impl Processor for Gain {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.gain.reset();
    }

    fn is_idle(&self) -> bool {
        true
    }
}

impl Effect for Gain {
    fn process(&mut self, block: &mut [f32]) {
        simd::vectorize(
            #[inline(always)]
            || self.gain.multiply(block),
        );
    }
}
