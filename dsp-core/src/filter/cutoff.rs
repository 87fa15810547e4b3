//! What the linear filters of the first and the second order share: a cutoff, and their methods.

use super::MAX_CUTOFF;
use crate::{SampleRate, math};
use core::f64::consts::PI;

const MIN_HZ: f32 = 0.1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cutoff {
    pub rate: SampleRate,
    pub hz: f32,
}

impl Cutoff {
    pub(super) fn new(rate: SampleRate) -> Self {
        Self { rate, hz: MIN_HZ }
    }

    #[inline(always)]
    fn clamp(&mut self, hz: f32) -> f32 {
        self.hz = math::clamp_or(hz, MIN_HZ..=MAX_CUTOFF * self.rate.hz(), self.hz);
        self.hz
    }

    /// Clamps and notes a cutoff, and returns its tangent.
    pub(super) fn tune(&mut self, hz: f32) -> f32 {
        // The [7/6] Padé approximant, which up to a quarter of the rate is within 1e-12.
        let share = f64::from(self.clamp(hz)) / f64::from(self.rate.get());
        let angle = PI * if share > 0.25 { 0.5 - share } else { share };
        let (a2, a4) = (angle * angle, (angle * angle) * (angle * angle));
        let sin = angle * ((135_135.0 - 17_325.0 * a2) + a4 * (378.0 - a2));
        let cos = (135_135.0 - 62_370.0 * a2) + a4 * (3_150.0 - 28.0 * a2);
        (if share > 0.25 { cos / sin } else { sin / cos }) as f32
    }

    /// As [`tune`](Self::tune), as a [`ratio`], which is far cheaper.
    #[inline(always)]
    pub(super) fn follow(&mut self, hz: f32) -> (f32, f32) {
        math::tan_pi_ratio(self.clamp(hz) / self.rate.hz())
    }

    /// tan(π × `hz` / rate).
    pub(super) fn tangent(&self, hz: f32) -> f64 {
        libm::tan(PI * f64::from(hz) / f64::from(self.rate.get()))
    }
}

/// The tangent of a cutoff that moves, as a numerator and a denominator.
#[inline(always)]
pub(super) fn ratio(hz: f32, per_hz: f32) -> (f32, f32) {
    math::tan_pi_ratio(math::clamp(hz * per_hz, MIN_HZ * per_hz, MAX_CUTOFF))
}

/// Makes an effect of a filter whose whole state is a field `section`.
macro_rules! section_effect {
    ($filter:ty) => {
        impl $filter {
            /// Glides over 10 ms to a cutoff, clamped from 0.1 Hz to 0.49 of the rate.
            pub fn set_cutoff_hz(&mut self, cutoff_hz: f32) {
                self.section.set_cutoff_hz(cutoff_hz);
            }

            /// Processes with a cutoff for each sample. The last one stays in force.
            pub fn process_modulated(&mut self, block: &mut [f32], cutoff_hz: &[f32]) {
                self.section.process_modulated(block, cutoff_hz);
            }

            /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
            #[inline(always)]
            pub fn process_sample(&mut self, input: f32) -> f32 {
                self.section.process_sample(input)
            }

            /// Processes one sample at this cutoff, which stays in force. NaN leaves it as it is.
            #[inline(always)]
            pub fn process_sample_modulated(&mut self, input: f32, cutoff_hz: f32) -> f32 {
                self.section.process_sample_modulated(input, cutoff_hz)
            }

            /// The complex gain at `hz`: its `norm` is the magnitude, and its `arg` the phase.
            pub fn response(&self, hz: f32) -> num_complex::Complex<f32> {
                self.section.response(hz)
            }

            /// The gain at `hz`, in decibels.
            pub fn response_db(&self, hz: f32) -> f32 {
                $crate::units::gain_to_db(self.response(hz).norm())
            }
        }

        impl $crate::Processor for $filter {
            fn sample_rate(&self) -> $crate::SampleRate {
                self.section.rate()
            }

            fn reset(&mut self) {
                self.section.reset();
            }

            fn is_idle(&self) -> bool {
                self.section.is_idle()
            }
        }

        impl $crate::Effect for $filter {
            #[inline]
            fn process(&mut self, block: &mut [f32]) {
                self.section.process(block);
            }
        }
    };
}
pub(super) use section_effect;
