//! The ways in which the spectrum is divided.

use std::{fmt, ops::Range};

/// The eight bands that mixing engineers speak of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum MixBand {
    /// 20 to 40 Hz.
    DeepSub,
    /// 40 to 90 Hz: the fundamentals of kick and sub-bass.
    Sub,
    /// 90 to 200 Hz.
    Low,
    /// 200 to 500 Hz.
    LowMid,
    /// 500 Hz to 2 kHz.
    Mid,
    /// 2 to 5 kHz.
    MidHigh,
    /// 5 to 12 kHz.
    High,
    /// 12 to 20 kHz.
    Air,
}

impl MixBand {
    /// All of them, rising. `band as usize` indexes this, and every array of band levels.
    pub const ALL: [Self; 8] = {
        use MixBand::*;
        [DeepSub, Sub, Low, LowMid, Mid, MidHigh, High, Air]
    };

    /// The frequencies that it covers.
    pub const fn range_hz(self) -> Range<f32> {
        const EDGES_HZ: [f32; 9] = [20.0, 40.0, 90.0, 200.0, 500.0, 2e3, 5e3, 12e3, 20e3];
        EDGES_HZ[self as usize]..EDGES_HZ[self as usize + 1]
    }
}

impl fmt::Display for MixBand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NAMES: [&str; 8] =
            ["deep sub", "sub", "low", "low-mid", "mid", "mid-high", "high", "air"];
        f.pad(NAMES[*self as usize])
    }
}

/// Four bands' parts of the summed spectral magnitude (not power), each from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct BandShares {
    /// 20 to 80 Hz.
    pub sub: f32,
    /// 80 to 300 Hz.
    pub low: f32,
    /// 300 Hz to 2 kHz.
    pub mid: f32,
    /// 2 to 22 kHz.
    pub high: f32,
}
