//! Finds the master gain that gives a track a chosen loudness.

use super::stream::stream;
use core::{fmt, ops::RangeInclusive};
use dsp_analysis::meter::LoudnessMeter;
use dsp_arrange::{Score, Track, preset::Master, track::Bounce};
use dsp_core::{config::ConfigError, prelude::*};

/// The search stops this near its target, and what is further than the second is a failure.
const AIM_LU: f32 = 0.15;
const TOLERANCE_LU: f32 = 0.5;
const MAX_PASSES: usize = 8;
/// The loudness that a decibel of gain brings. The limiter makes it fall towards zero.
const LU_PER_DB: RangeInclusive<f32> = 0.02..=1.0;

/// Why [`fit_loudness`] failed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum LoudnessError {
    /// The score cannot be played.
    Score(ConfigError),
    /// The track is shorter than 400 ms or never louder than -70 LUFS, so it has no loudness.
    Unmeasurable,
    /// No master gain comes within 0.5 LU of the target.
    #[non_exhaustive]
    OutOfReach {
        /// What was asked for.
        target_lufs: f32,
        /// The nearest that the track came.
        nearest_lufs: f32,
    },
}

impl fmt::Display for LoudnessError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Score(ref error) => error.fmt(f),
            Self::Unmeasurable => f.write_str("the track is too short or too quiet to measure"),
            Self::OutOfReach { target_lufs, nearest_lufs } => {
                let why = if target_lufs > nearest_lufs {
                    "with its peaks under the ceiling, the track gets no louder than"
                } else {
                    "at the master's lowest gain, the track is still at"
                };
                write!(f, "{target_lufs} LUFS is out of reach: {why} {nearest_lufs:.1} LUFS")
            }
        }
    }
}

impl core::error::Error for LoudnessError {}

/// Sets the master gain of `score` so that, at `rate`, it measures within 0.5 LU of `target_lufs`.
/// Returns the loudness that it has then. On failure the score is as it was.
///
/// It renders the whole track a few times, on up to `threads` threads, and calls `on_progress`
/// with the frames done in the present pass.
pub fn fit_loudness(
    score: &mut Score,
    rate: SampleRate,
    target_lufs: f32,
    threads: usize,
    mut on_progress: impl FnMut(u64),
) -> Result<f32, LoudnessError> {
    let mut lufs_at = |gain_db| {
        let mut trial = score.clone();
        trial.master.gain_db = gain_db;
        let track = Track::from_score(rate, trial).map_err(LoudnessError::Score)?;
        measure(Bounce::new(track).with_threads(threads), &mut on_progress)
    };
    let mut gain_db = score.master.gain_db;
    let mut lufs = lufs_at(gain_db)?;
    // A secant search. The curve is concave, so steps up fall short and never overshoot far.
    let mut slope = if target_lufs > lufs { 0.6 } else { 0.9 };
    for _ in 1..MAX_PASSES {
        let wanted_db = gain_db + (target_lufs - lufs) / slope;
        let next_db = dsp_core::math::clamp_or(wanted_db, Master::GAIN_DB, gain_db);
        if (target_lufs - lufs).abs() < AIM_LU || next_db == gain_db {
            break;
        }
        let next_lufs = lufs_at(next_db)?;
        slope =
            dsp_core::math::clamp_or((next_lufs - lufs) / (next_db - gain_db), LU_PER_DB, slope);
        (gain_db, lufs) = (next_db, next_lufs);
    }
    if (target_lufs - lufs).abs() <= TOLERANCE_LU {
        score.master.gain_db = gain_db;
        return Ok(lufs);
    }
    Err(LoudnessError::OutOfReach { target_lufs, nearest_lufs: lufs })
}

fn measure(bounce: Bounce, on_progress: &mut impl FnMut(u64)) -> Result<f32, LoudnessError> {
    let mut meter = LoudnessMeter::new(bounce.sample_rate(), 2);
    stream(bounce, |block, done| {
        meter.push(block);
        on_progress(done);
    });
    meter.lufs().ok_or(LoudnessError::Unmeasurable)
}
