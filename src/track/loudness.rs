//! Finds the master gain that gives a track a chosen loudness.

use super::stream::stream;
use core::fmt;
use dsp_analysis::meter::{LoudnessMeter, fit_gain_db};
use dsp_arrange::{Score, Track, preset::Master, track::Bounce};
use dsp_core::{config::ConfigError, prelude::*};
use dsp_synth::catalog::Catalog;

const TOLERANCE_LU: f32 = 0.5;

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
    on_progress: impl FnMut(u64),
) -> Result<f32, LoudnessError> {
    fit_loudness_with(score, &Catalog::built_in(), rate, target_lufs, threads, on_progress)
}

/// As [`fit_loudness`], with the instruments, effects and clips of `catalog`.
pub fn fit_loudness_with(
    score: &mut Score,
    catalog: &Catalog,
    rate: SampleRate,
    target_lufs: f32,
    threads: usize,
    mut on_progress: impl FnMut(u64),
) -> Result<f32, LoudnessError> {
    let lufs_at = |gain_db| {
        let mut trial = score.clone();
        trial.master.gain_db = gain_db;
        let track = Track::from_score_with(rate, trial, catalog).map_err(LoudnessError::Score)?;
        measure(Bounce::new(track).with_threads(threads), &mut on_progress)
    };
    let (gain_db, lufs) = fit_gain_db(target_lufs, score.master.gain_db, Master::GAIN_DB, lufs_at)?;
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
