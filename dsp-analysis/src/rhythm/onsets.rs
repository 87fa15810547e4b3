//! Counts the events in each of five bands.

use crate::features::{Frame, GROUPS};
use crate::series::{detrend, quantile};
use std::{fmt, ops::Range};

/// An onset is a rise of 4.5 dB within 30 ms, above what is usual about it.
const LEAST_RISE: f32 = 1.5;
const TREND_REACH: usize = 25;
/// Two onsets are at least 50 ms apart.
const LEAST_GAP: usize = 5;
/// An onset reaches to within 25 dB of the band's loud moments, and 45 dB of the whole's.
const BAND_RANGE: f32 = 3e-3;
const WHOLE_RANGE: f32 = 3e-5;
const LOUD_QUANTILE: f32 = 0.98;

/// The five bands in which onsets are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum OnsetBand {
    /// 20 to 120 Hz: the kick and the sub-bass.
    Sub,
    /// 120 to 500 Hz.
    Low,
    /// 500 Hz to 2 kHz.
    Mid,
    /// 2 to 5 kHz.
    MidHigh,
    /// 5 to 10.5 kHz: the hats.
    High,
}

impl OnsetBand {
    /// All of them, rising. `band as usize` indexes this, and the densities in a report.
    pub const ALL: [Self; GROUPS] = [Self::Sub, Self::Low, Self::Mid, Self::MidHigh, Self::High];

    /// The frequencies that it covers.
    pub const fn range_hz(self) -> Range<f32> {
        const EDGES_HZ: [f32; GROUPS + 1] = [20.0, 120.0, 500.0, 2e3, 5e3, 10.5e3];
        EDGES_HZ[self as usize]..EDGES_HZ[self as usize + 1]
    }
}

impl fmt::Display for OnsetBand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["sub", "low", "mid", "mid-high", "high"][*self as usize])
    }
}

/// How many onsets each band has.
pub(crate) fn count_onsets(frames: &[Frame]) -> [usize; GROUPS] {
    let loud = quantile(frames.iter().map(Frame::total_power), LOUD_QUANTILE);
    std::array::from_fn(|group| {
        let band_loud = quantile(frames.iter().map(|f| f.group_power(group)), LOUD_QUANTILE);
        let least_power = (BAND_RANGE * band_loud).max(WHOLE_RANGE * loud);
        let rise = |three: &[Frame; 3]| three.iter().map(|frame| frame.flux[group]).sum();
        let rises = detrend(&frames.array_windows().map(rise).collect::<Vec<_>>(), TREND_REACH);
        let is_onset = |&at: &usize| {
            let before = &rises[at.saturating_sub(LEAST_GAP)..at];
            let after = &rises[at..(at + LEAST_GAP).min(rises.len())];
            rises[at] > LEAST_RISE
                && before.iter().all(|&other| other < rises[at])
                && after.iter().all(|&other| other <= rises[at])
                && frames[at..at + 3].iter().any(|frame| frame.group_power(group) > least_power)
        };
        (0..rises.len()).filter(is_onset).count()
    })
}
