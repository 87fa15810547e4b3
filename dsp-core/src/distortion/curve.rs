//! The clipping curves, and their means between two samples.
//!
//! Taking the mean of a curve along the line from one sample to the next suppresses aliases
//! (Parker, Zavalishin and Le Bivic, DAFx 2016). The usual form, a difference of antiderivatives
//! over a difference of inputs, cancels badly in `f32`. These curves were chosen because their
//! quotients simplify to forms that do not cancel.

use crate::{choices, dispatch, math, polyphase::LANES};
use fearless_simd::{f32x16, prelude::*};

/// The curve of a [`Clipper`](super::Clipper). Each has a slope of 1 at zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum ClipShape {
    /// x / √(1 + x²), a close cousin of tanh that nears ±1. It adds odd harmonics.
    #[default]
    Soft,
    /// The soft curve off centre, nearing -1 and 0.5. It adds even harmonics too, and the offset
    /// that comes with them is filtered out.
    Asymmetric,
    /// Straight up to ±1, and flat beyond.
    Hard,
}

choices!(ClipShape { Soft = "soft", Asymmetric = "asymmetric", Hard = "hard" });

/// Where the asymmetric shape sits on the soft curve: 1 / √8, at which that gives 1/3.
const BIAS: f32 = 0.353_553_38;
/// Scales the part below the bias, which is 4/3 deep, to 1.
const BIASED_OUTPUT: f32 = 0.75;
/// Restores the slope: (9/8)^1.5 / 0.75.
const BIASED_INPUT: f32 = 1.590_990_3;
/// Two inputs closer than this count as one.
const SAME: f32 = 1e-6;

#[inline(always)]
fn soft_mean<S: Simd>(from: f32x16<S>, to: f32x16<S>) -> f32x16<S> {
    (from + to) / ((from * from + 1.0).sqrt() + (to * to + 1.0).sqrt())
}

#[inline(always)]
fn hard_mean<S: Simd>(from: f32x16<S>, to: f32x16<S>) -> f32x16<S> {
    let (from_inside, to_inside) = (from.max(-1.0).min(1.0), to.max(-1.0).min(1.0));
    let middle = (from_inside + to_inside) * 0.5;
    // These subtractions are exact, or have no large part in common.
    let area_outside = (to - to_inside).abs() - (from - from_inside).abs();
    let mean = ((to_inside - from_inside) * middle + area_outside) / (to - from);
    (to - from).abs().simd_gt(SAME).select(mean, middle).max(-1.0).min(1.0)
}

impl ClipShape {
    /// As [`means`](Self::means), for one pair.
    #[inline(always)]
    pub(super) fn mean(self, from: f32, to: f32) -> f32 {
        let soft = |from: f32, to: f32| {
            (from + to) / (libm::sqrtf(from * from + 1.0) + libm::sqrtf(to * to + 1.0))
        };
        match self {
            Self::Soft => soft(from, to),
            Self::Asymmetric => {
                (soft(from * BIASED_INPUT + BIAS, to * BIASED_INPUT + BIAS) - soft(BIAS, BIAS))
                    * BIASED_OUTPUT
            }
            Self::Hard => {
                let [from_inside, to_inside] = [from, to].map(|x| math::clamp(x, -1.0, 1.0));
                let (middle, outside) = (
                    0.5 * (from_inside + to_inside),
                    (to - to_inside).abs() - (from - from_inside).abs(),
                );
                let mean = ((to_inside - from_inside) * middle + outside) / (to - from);
                math::clamp(if (to - from).abs() > SAME { mean } else { middle }, -1.0, 1.0)
            }
        }
    }

    /// Writes the curve's mean between each pair of inputs; for a pair of equals, its value.
    /// It does as many whole vectors as `out` has.
    pub(super) fn means(self, from: &[f32], to: &[f32], out: &mut [f32]) {
        dispatch!(simd => self.means_with(simd, from, to, out));
    }

    #[inline(always)]
    fn means_with<S: Simd>(self, simd: S, from: &[f32], to: &[f32], out: &mut [f32]) {
        let (input, bias, output) = match self {
            Self::Asymmetric => (BIASED_INPUT, BIAS, BIASED_OUTPUT),
            Self::Soft | Self::Hard => (1.0, 0.0, 1.0),
        };
        let at_rest = bias / libm::sqrtf(bias * bias + 1.0);
        let pairs = from.chunks_exact(LANES).zip(to.chunks_exact(LANES));
        for (out, (from, to)) in out.chunks_exact_mut(LANES).zip(pairs) {
            let (from, to) = (f32x16::from_slice(simd, from), f32x16::from_slice(simd, to));
            let mean = match self {
                Self::Hard => hard_mean(from, to),
                _ => (soft_mean(from * input + bias, to * input + bias) - at_rest) * output,
            };
            mean.store_slice(out);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Seed, testing::assert_near};

    #[test]
    fn means_match_a_numerical_integral_however_close_the_inputs() {
        let soft = |x: f64| x / (1.0 + x * x).sqrt();
        let curve = |shape, x: f64| match shape {
            ClipShape::Soft => soft(x),
            ClipShape::Asymmetric => 0.75 * soft(1.590_990_3 * x + 0.125_f64.sqrt()) - 0.25,
            ClipShape::Hard => x.clamp(-1.0, 1.0),
        };
        let mut rng = Seed(1).rng();
        for shape in [ClipShape::Soft, ClipShape::Asymmetric, ClipShape::Hard] {
            for gap in [0.0, 1e-7, 1e-6, 1e-5, 1e-3, 0.1, 5.0] {
                let mut from = [(); 64].map(|()| rng.uniform(-3.0..=3.0));
                from[..4].copy_from_slice(&[1.0, -1.0, 0.0, 900.0]);
                let to = from.map(|x| x + gap * rng.uniform(-1.0..=1.0));
                let mut means = [0.0; 64];
                shape.means(&from, &to, &mut means);
                for ((from, to), mean) in from.map(f64::from).into_iter().zip(to).zip(means) {
                    let along = |i| from + (f64::from(to) - from) * (f64::from(i) + 0.5) / 4000.0;
                    let sum: f64 = (0..4000).map(|i| curve(shape, along(i))).sum();
                    assert_near(mean, sum / 4000.0, 1e-6);
                }
            }
        }
    }
}
