//! Meters that take audio in blocks of any length, in memory that does not grow with it.
//!
//! [`Meter`] measures everything at once. [`LoudnessMeter`], [`TruePeakMeter`] and
//! [`SpectrumMeter`] each do one job, for less. What the audio is too short or too quiet to show
//! is `None`, never an infinity.

mod all;
mod bands;
#[cfg(test)]
mod ebu_tests;
mod fit;
mod levels;
mod loudness;
mod reading;
mod spectrum;
mod true_peak;

pub use all::Meter;
pub use bands::{BandShares, MixBand};
pub use fit::fit_gain_db;
pub use levels::Levels;
pub(crate) use levels::Sums;
pub use loudness::LoudnessMeter;
pub use reading::{Fault, Reading};
pub use spectrum::{Spectrum, SpectrumMeter};
pub use true_peak::TruePeakMeter;

/// Meters work on pieces of at most this many frames, which stay in the cache and sum exactly
/// enough in `f32`.
const PIECE: usize = 512;

/// The length of the shortest of `channels`.
pub(crate) fn shortest(channels: &[impl AsRef<[f32]>]) -> usize {
    channels.iter().map(|channel| channel.as_ref().len()).min().unwrap_or(0)
}

/// A power in decibels, unless it is silence.
pub(crate) fn power_db(power: f64) -> Option<f32> {
    (power > 0.0).then(|| 10.0 * power.log10() as f32)
}
