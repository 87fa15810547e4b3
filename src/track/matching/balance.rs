//! Steers the master towards a reference's band levels and width.

use alloc::vec::Vec;
use core::ops::RangeInclusive;
use dsp_analysis::meter::Reading;
use dsp_arrange::preset::Master;
use dsp_core::{math::clamp_or, units::gain_to_db};

/// A larger boost would only bring up what leaks into an empty band.
const EQ_DB: RangeInclusive<f32> = -24.0..=15.0;
/// More gain than this flattens a track without making it much louder.
const GAIN_DB: RangeInclusive<f32> = -60.0..=14.0;
const WIDTH: RangeInclusive<f32> = 0.0..=4.0;
/// Past this the reverb is more out of phase than in.
const EASY_WIDTH: f32 = 1.5;
/// Images narrower than this are all heard as mono.
const MONO_WIDTH: f32 = 0.02;

/// What each band lacks, where both have a level.
fn shortfalls_db(heard: &Reading, wanted: &Reading) -> [Option<f32>; 8] {
    core::array::from_fn(|band| Some(wanted.band_levels_db[band]? - heard.band_levels_db[band]?))
}

pub(super) fn band_error_db(heard: &Reading, wanted: &Reading) -> f32 {
    let errors = shortfalls_db(heard, wanted).into_iter().flatten().map(f32::abs);
    errors.clone().sum::<f32>() / errors.count().max(1) as f32
}

pub(super) fn width_error_db(heard: &Reading, wanted: &Reading) -> f32 {
    let Some((heard, wanted)) = heard.levels.width.zip(wanted.levels.width) else { return 0.0 };
    gain_to_db(heard.max(MONO_WIDTH) / wanted.max(MONO_WIDTH)).abs()
}

/// How hard the master has to work, which is how little its style suits the reference.
pub(super) fn strain_db(master: &Master) -> f32 {
    let eq_db = master.eq_db.iter().map(|db| db.abs()).sum::<f32>() / master.eq_db.len() as f32;
    eq_db + 0.5 * gain_to_db((master.width / EASY_WIDTH).max(1.0))
}

/// The gain takes what the bands have in common and the equaliser the rest, so the compressor
/// between them is driven as its style meant.
pub(super) fn correct_master(master: &mut Master, heard: &Reading, wanted: &Reading) {
    let shortfalls_db = shortfalls_db(heard, wanted);
    let mut sorted: Vec<f32> = shortfalls_db.into_iter().flatten().collect();
    sorted.sort_by(f32::total_cmp);
    let common_db = sorted.get(sorted.len() / 2).copied().unwrap_or(0.0);
    master.gain_db = setting(master.gain_db + common_db, GAIN_DB);
    for (eq_db, shortfall_db) in master.eq_db.iter_mut().zip(shortfalls_db) {
        *eq_db = setting(*eq_db + shortfall_db.map_or(0.0, |db| db - common_db), EQ_DB);
    }
    if let Some((heard, wanted)) = heard.levels.width.zip(wanted.levels.width)
        && heard > 0.0
    {
        master.width = setting(master.width * wanted / heard, WIDTH);
    }
}

/// `value` within `range`, and short enough to read in a file.
pub(super) fn setting(value: f32, range: RangeInclusive<f32>) -> f32 {
    (clamp_or(value, range, 0.0) * 100.0).round() / 100.0
}
