//! The sample rate, checked once.

use crate::RangeError;

/// Frames a second, from 8 to 384 kHz.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SampleRate(u32);

impl SampleRate {
    /// The lowest rate supported.
    pub const MIN: Self = Self(8_000);
    /// The highest rate supported.
    pub const MAX: Self = Self(384_000);

    /// Checks that `hz` lies from [`MIN`](Self::MIN) to [`MAX`](Self::MAX).
    pub fn new(hz: u32) -> Result<Self, RangeError> {
        RangeError::check("sample rate", hz, Self::MIN.0..=Self::MAX.0).map(Self)
    }

    #[cfg(feature = "testing")]
    pub(crate) const fn known(hz: u32) -> Self {
        Self(hz)
    }

    /// The rate as a whole number.
    pub const fn get(self) -> u32 {
        self.0
    }

    /// The rate as a float, for arithmetic. It is exact.
    pub const fn hz(self) -> f32 {
        self.0 as f32
    }

    /// Half the rate.
    pub const fn nyquist_hz(self) -> f32 {
        self.hz() / 2.0
    }

    /// The nearest whole number of frames in `seconds`; 0 if that is negative or NaN.
    pub fn frames(self, seconds: impl Into<f64>) -> u64 {
        (seconds.into() * f64::from(self.0) + 0.5) as u64
    }

    /// How long `frames` last.
    pub fn seconds(self, frames: u64) -> f64 {
        frames as f64 / f64::from(self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rates_outside_the_supported_range_are_refused() {
        for (hz, ok) in
            [(0, false), (7_999, false), (8_000, true), (384_000, true), (384_001, false)]
        {
            assert_eq!(SampleRate::new(hz).is_ok(), ok, "{hz}");
        }
    }

    #[test]
    fn durations_round_to_frames_and_bad_ones_are_empty() {
        let rate = SampleRate::new(44_100).unwrap();
        assert_eq!([0.01, -1.0, f32::NAN].map(|s| rate.frames(s)), [441, 0, 0]);
    }
}
