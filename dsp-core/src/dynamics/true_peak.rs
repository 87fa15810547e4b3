//! Finds the peaks that lie between samples, for the limiter.
//!
//! ITU-R BS.1770 defines true peak by oversampling. Meters of the libebur128 family do that with a
//! Hann-windowed sinc: 12 taps at every quarter sample, or from 96 kHz 24 taps at every half.
//! Near Nyquist either may read the higher, so the detector takes the larger of the two.

use core::f32::consts::PI;
use fearless_simd::{f32x16, prelude::*};

/// How many sample intervals are examined at once.
pub(super) const STEP: usize = 16;
/// How far the longer interpolator reaches to each side.
pub(super) const REACH: usize = 12;
/// The samples that one step reads.
pub(super) const SPAN: usize = STEP + 2 * REACH - 1;
/// No interpolated value exceeds the largest sample times this.
pub(super) const MAX_OVERSHOOT: f32 = 2.32;

const SHORT_REACH: usize = 6;

/// Taps for pairs of samples, from the pair around the interval outwards.
#[derive(Clone, Debug)]
pub(super) struct TruePeak {
    long_half: [f32; REACH],
    half: [f32; SHORT_REACH],
    /// The points at 1/4 and 3/4 mirror each other: they are `even` plus and minus `odd`.
    quarter_even: [f32; SHORT_REACH],
    quarter_odd: [f32; SHORT_REACH],
}

fn windowed_sinc(distance: f32, reach: usize) -> f32 {
    let angle = PI * distance;
    0.5 * (1.0 + libm::cosf(angle / reach as f32)) * libm::sinf(angle) / angle
}

impl TruePeak {
    pub(super) fn new() -> Self {
        let short = |pair: usize, offset: f32| windowed_sinc(pair as f32 + offset, SHORT_REACH);
        Self {
            long_half: core::array::from_fn(|pair| windowed_sinc(pair as f32 + 0.5, REACH)),
            half: core::array::from_fn(|pair| short(pair, 0.5)),
            quarter_even: core::array::from_fn(|i| 0.5 * (short(i, 0.25) + short(i, 0.75))),
            quarter_odd: core::array::from_fn(|i| 0.5 * (short(i, 0.25) - short(i, 0.75))),
        }
    }

    /// The largest magnitude in each of the [`STEP`] intervals in the middle of `samples`.
    #[inline(always)]
    pub(super) fn peaks<S: Simd>(&self, simd: S, samples: &[f32; SPAN]) -> f32x16<S> {
        simd.vectorize(
            #[inline(always)]
            || {
                let [mut long_half, mut half, mut even, mut odd] = [f32x16::splat(simd, 0.0); 4];
                for pair in 0..REACH {
                    let before = f32x16::from_slice(simd, &samples[REACH - 1 - pair..][..STEP]);
                    let after = f32x16::from_slice(simd, &samples[REACH + pair..][..STEP]);
                    let sum = before + after;
                    long_half += sum * self.long_half[pair];
                    if pair < SHORT_REACH {
                        half += sum * self.half[pair];
                        even += sum * self.quarter_even[pair];
                        odd += (before - after) * self.quarter_odd[pair];
                    }
                }
                let on_sample = f32x16::from_slice(simd, &samples[REACH - 1..][..STEP]).abs();
                on_sample.max(even.abs() + odd.abs()).max(half.abs().max(long_half.abs()))
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_signal_overshoots_by_more_than_the_stated_bound() {
        let TruePeak { long_half, half, quarter_even, quarter_odd } = TruePeak::new();
        let worst = |taps: &[f32]| 2.0 * taps.iter().map(|tap| tap.abs()).sum::<f32>();
        assert!(quarter_even.iter().zip(quarter_odd).all(|(even, odd)| even.abs() > odd.abs()));
        let worst = worst(&long_half).max(worst(&half)).max(worst(&quarter_even));
        assert!(worst < MAX_OVERSHOOT && worst > 0.98 * MAX_OVERSHOOT, "{worst}");
    }
}
