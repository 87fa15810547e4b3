//! A smoothed level control.

use crate::param::{ParamInfo, Parameters};
use crate::prelude::*;
use crate::{Smoother, block, math, simd, units};

/// Multiplies a signal by a gain that glides over 10 ms.
#[derive(Clone, Debug)]
pub struct Gain {
    rate: SampleRate,
    gain: Smoother,
    /// The last gain that came in decibels, which a logarithm would not give back exactly.
    asked_db: f32,
}

impl Gain {
    const MAX: f32 = 1000.0;

    /// The parameter [`gain_db`](Self::gain_db).
    pub const GAIN_DB: ParamInfo =
        ParamInfo::new("gain_db", -120.0, 60.0, 0.0).with_description("The change in level.");
    /// Every parameter, in the order of their indices.
    pub const PARAMS: &'static [ParamInfo] = &[Self::GAIN_DB];

    /// A linear `gain`, clamped to ±1000 (60 dB).
    pub fn new(rate: SampleRate, gain: f32) -> Self {
        Self { rate, gain: Smoother::new(rate, gain, -Self::MAX..=Self::MAX), asked_db: 0.0 }
    }

    /// Sets the linear gain, clamped to ±1000.
    pub fn set_gain(&mut self, gain: f32) {
        self.gain.set(gain);
    }

    /// Sets the gain in decibels, up to 60.
    pub fn set_gain_db(&mut self, gain_db: f32) {
        self.asked_db = if gain_db.is_nan() { self.asked_db } else { gain_db };
        self.gain.set(units::db_to_gain(gain_db));
    }

    /// The gain in decibels. Silence reads as -120.
    pub fn gain_db(&self) -> f32 {
        let gain = self.gain.target().abs();
        let is_as_asked = units::db_to_gain(self.asked_db) == gain;
        if is_as_asked { self.asked_db } else { units::gain_to_db(gain) }.max(Self::GAIN_DB.min)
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

/// Setting `gain_db` here keeps the sign, so that restoring a negative gain does not invert it.
impl Gain {
    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        input * self.gain.tick()
    }
}

impl Parameters for Gain {
    fn param_count(&self) -> usize {
        Self::PARAMS.len()
    }

    fn param_info(&self, index: usize) -> Option<ParamInfo> {
        Self::PARAMS.get(index).copied()
    }

    fn param(&self, index: usize) -> Option<f32> {
        (index == 0).then(|| self.gain_db())
    }

    fn set_param(&mut self, index: usize, value: f32) {
        if let Some(gain_db) = Self::PARAMS.get(index).and_then(|info| info.nearest(value)) {
            let sign = if self.gain.target() < 0.0 { -1.0 } else { 1.0 };
            self.asked_db = gain_db;
            self.set_gain(sign * units::db_to_gain(gain_db));
        }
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
        if let [sample] = block {
            return *sample = self.process_sample(*sample);
        }
        simd::vectorize(
            #[inline(always)]
            || self.gain.multiply(block),
        );
    }
}
