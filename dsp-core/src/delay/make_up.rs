//! Gives back the level that a crossfade loses.
//!
//! A straight fade keeps the level of two sounds that are alike, and halves the power of two that
//! are unrelated. How alike two taps of a delay are depends on the sound, so it is measured while
//! the fade runs.

use super::wet_path::{self, STEP};
use crate::math;
use fearless_simd::{f32x16, prelude::*};

/// The share of the loss that is given back. The rest is a margin for a feedback loop.
const RESTORED: f32 = 0.95;

/// The make-up gain of one fade. Start each fade with a new one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct MakeUp {
    /// Old times old, new times new and old times new, summed since the fade began.
    products: [[f32; STEP]; 3],
    /// The share of the power to give back in the middle of the fade, as of the last step.
    loss: f32,
}

impl MakeUp {
    /// Takes note of a step from each side of the fade, once for each channel.
    #[inline(always)]
    pub(crate) fn observe<S: Simd>(&mut self, simd: S, old: f32x16<S>, new: f32x16<S>) {
        simd.vectorize(
            #[inline(always)]
            || {
                let (old, new) = (wet_path::sanitize(simd, old), wet_path::sanitize(simd, new));
                for (sum, product) in
                    self.products.iter_mut().zip([old * old, new * new, old * new])
                {
                    (f32x16::from_slice(simd, sum) + product).store_slice(sum);
                }
            },
        );
    }

    /// The gains for the step just observed, from 1 to `most`. `shares` are those of the new side.
    #[inline(never)]
    pub(crate) fn gains(&mut self, shares: [f32; STEP], most: f32) -> [f32; STEP] {
        let [old, new, both] = self.products.map(|lanes| lanes.iter().sum::<f32>());
        let (old, new) = (libm::sqrtf(old), libm::sqrtf(new));
        let loss = 2.0 * (old * new - both.max(0.0)) / ((old + new) * (old + new));
        let last = core::mem::replace(&mut self.loss, RESTORED * math::clamp(loss, 0.0, 0.5));
        core::array::from_fn(|frame| {
            let loss = math::lerp(last, self.loss, (frame + 1) as f32 / STEP as f32);
            let share = shares[frame];
            (1.0 / libm::sqrtf(1.0 - 4.0 * share * (1.0 - share) * loss)).min(most)
        })
    }
}
