//! The gain ahead of a limiter that gives a loudness.

use dsp_core::math;
use std::ops::RangeInclusive;

const AIM_LU: f32 = 0.15;
const MAX_PASSES: usize = 8;
/// The loudness that a decibel of gain brings. The limiter makes it fall towards zero.
const LU_PER_DB: RangeInclusive<f32> = 0.02..=1.0;

/// Searches `range_db`, from `gain_db` on, for the gain at which `lufs_at` gives `target_lufs`.
/// It stops within 0.15 LU, or after eight calls. Returns the last gain and its loudness.
///
/// ```
/// let limited = |gain_db: f32| Ok::<_, ()>(-8.0 - 12.0 * (-gain_db / 12.0).exp());
/// let (_, lufs) = dsp_analysis::meter::fit_gain_db(-12.0, 0.0, -60.0..=60.0, limited).unwrap();
/// assert!((lufs + 12.0).abs() < 0.15);
/// ```
pub fn fit_gain_db<E>(
    target_lufs: f32,
    mut gain_db: f32,
    range_db: RangeInclusive<f32>,
    mut lufs_at: impl FnMut(f32) -> Result<f32, E>,
) -> Result<(f32, f32), E> {
    let mut lufs = lufs_at(gain_db)?;
    // A secant search. The curve is concave, so steps up fall short and never overshoot far.
    let mut slope = if target_lufs > lufs { 0.6 } else { 0.9 };
    for _ in 1..MAX_PASSES {
        let next_db =
            math::clamp_or(gain_db + (target_lufs - lufs) / slope, range_db.clone(), gain_db);
        if (target_lufs - lufs).abs() < AIM_LU || next_db == gain_db {
            break;
        }
        let next_lufs = lufs_at(next_db)?;
        slope = math::clamp_or((next_lufs - lufs) / (next_db - gain_db), LU_PER_DB, slope);
        (gain_db, lufs) = (next_db, next_lufs);
    }
    Ok((gain_db, lufs))
}
