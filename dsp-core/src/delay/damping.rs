//! The one-pole low-pass in a feedback loop, worked out for a whole step at once.
//!
//! The recursion is unrolled as a prefix scan (Hillis and Steele, 1986), so it takes four vector
//! operations in a row instead of sixteen scalar ones.

use super::wet_path::STEP;
use crate::math;
use fearless_simd::{f32x16, prelude::*};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Damping {
    /// The pole to the powers 1 to 16.
    powers: [f32; STEP],
    input_gain: f32,
}

impl Damping {
    /// A filter whose power gain is `gain`² / (1 + (ω `time_frames`)²) well below Nyquist.
    pub(crate) fn new(time_frames: f32, gain: f32) -> Self {
        let q = time_frames * time_frames;
        let pole = 2.0 * q / (2.0 * q + 1.0 + libm::sqrtf(4.0 * q + 1.0));
        let mut power = 1.0;
        let powers = [(); STEP].map(|()| {
            power = math::sanitize(power * pole);
            power
        });
        Self { powers, input_gain: gain * (1.0 - pole) }
    }

    /// Filters a step that follows the output `last`.
    #[inline(always)]
    pub(crate) fn apply<S: Simd>(&self, simd: S, step: f32x16<S>, last: f32) -> f32x16<S> {
        simd.vectorize(
            #[inline(always)]
            || {
                let mut sum = step * self.input_gain;
                sum += sum.shift_elements_right::<1>(0.0) * self.powers[0];
                sum += sum.shift_elements_right::<2>(0.0) * self.powers[1];
                sum += sum.shift_elements_right::<4>(0.0) * self.powers[3];
                sum += sum.shift_elements_right::<8>(0.0) * self.powers[7];
                sum + f32x16::from_slice(simd, &self.powers) * last
            },
        )
    }
}
