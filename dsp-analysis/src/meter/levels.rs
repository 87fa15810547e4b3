//! RMS, correlation and width, from running sums of the mid and side signals.

use crate::lanes::{dot, sum, sum_pairs};
use dsp_core::simd;
use std::{iter::Sum, ops::AddAssign};

/// The level and stereo image of a stretch of audio.
///
/// The image is that of the first two channels. One channel has a correlation of 1 and no width.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Levels {
    /// The linear RMS of the mean of the channels.
    pub mono_rms: f32,
    /// Pearson's correlation of left and right: 1 for mono, 0 for unrelated channels. `None` if
    /// either is constant.
    pub correlation: Option<f32>,
    /// The RMS of left minus right over that of left plus right: 0 for mono, 1 for unrelated
    /// channels. `None` if their sum is silent.
    pub width: Option<f32>,
}

/// Sums over frames, from which [`Levels`] follow. Those of neighbouring stretches add.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sums {
    frames: f64,
    mono_squared: f64,
    mid: f64,
    side: f64,
    mid_squared: f64,
    side_squared: f64,
    mid_by_side: f64,
}

impl Sums {
    /// The sums of a short piece of three equally long signals.
    pub(crate) fn of(mono: &[f32], left: &[f32], right: &[f32]) -> Self {
        simd::vectorize(
            #[inline(always)]
            || Self {
                frames: mono.len() as f64,
                mono_squared: dot(mono, mono).into(),
                mid: f64::from(sum(left)) + f64::from(sum(right)),
                side: sum_pairs(left, right, |l, r| l - r).into(),
                mid_squared: sum_pairs(left, right, |l, r| (l + r) * (l + r)).into(),
                side_squared: sum_pairs(left, right, |l, r| (l - r) * (l - r)).into(),
                mid_by_side: sum_pairs(left, right, |l, r| (l + r) * (l - r)).into(),
            },
        )
    }

    pub(crate) fn levels(&self) -> Levels {
        /// A variance this far below the power is rounding error.
        const RESOLUTION: f64 = 1e-6;
        let frames = self.frames.max(1.0);
        let mid = self.mid_squared - self.mid * self.mid / frames;
        let side = self.side_squared - self.side * self.side / frames;
        let cross = self.mid_by_side - self.mid * self.side / frames;
        let [left, right] = [mid + side + 2.0 * cross, mid + side - 2.0 * cross];
        let both_vary = left.min(right) > RESOLUTION * (self.mid_squared + self.side_squared);
        let correlation = ((mid - side) / (left * right).sqrt()).clamp(-1.0, 1.0);
        let width = (self.side_squared / self.mid_squared).sqrt();
        Levels {
            mono_rms: (self.mono_squared / frames).sqrt() as f32,
            correlation: both_vary.then_some(correlation as f32),
            width: (self.mid_squared > 0.0).then_some(width as f32),
        }
    }
}

impl AddAssign for Sums {
    fn add_assign(&mut self, other: Self) {
        self.frames += other.frames;
        self.mono_squared += other.mono_squared;
        self.mid += other.mid;
        self.side += other.side;
        self.mid_squared += other.mid_squared;
        self.side_squared += other.side_squared;
        self.mid_by_side += other.mid_by_side;
    }
}

impl<'a> Sum<&'a Self> for Sums {
    fn sum<I: Iterator<Item = &'a Self>>(parts: I) -> Self {
        let mut total = Self::default();
        parts.for_each(|&part| total += part);
        total
    }
}
