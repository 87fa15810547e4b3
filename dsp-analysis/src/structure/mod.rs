//! Divides a piece into sections, and names them.

mod kinds;
mod segments;

pub use kinds::SectionKind;

use crate::features::{BANDS, FRAMES_A_SECOND, Frame, GROUPS};
use crate::series::{column_means, during, mean};
use std::ops::Range;

/// Band levels count down to 45 dB below the piece's mean power.
const FLOOR: f32 = 3e-5;
/// About the flux of steady noise.
const LEAST_FLUX: f32 = 0.1;

/// How a bar sounds. Levels are relative to the mean power of the piece.
#[derive(Clone, Copy, Debug)]
struct Texture {
    level_db: f32,
    bands_db: [f32; BANDS],
    /// The mean flux: how busy each group of bands is.
    activity_db: [f32; GROUPS],
}

/// The bars that make up each section, and its kind.
pub(crate) fn find_sections(
    frames: &[Frame],
    bars_s: &[Range<f64>],
) -> Vec<(Range<usize>, SectionKind)> {
    let mean_power = mean(frames.iter().map(Frame::total_power)).max(f32::MIN_POSITIVE);
    let db = |power: f32| 10.0 * (power / mean_power + FLOOR).log10();
    let texture = |bar_s: &Range<f64>| {
        // Windows see an attack early, so the bar is moved to hold its own and not the next one's.
        let frames = during(frames, FRAMES_A_SECOND, &(bar_s.start - 0.03..bar_s.end - 0.03));
        let power = column_means(frames.iter().map(|frame| frame.power));
        let flux = column_means(frames.iter().map(|frame| frame.flux));
        Texture {
            level_db: db(power.iter().sum()),
            bands_db: power.map(db),
            activity_db: flux.map(|flux| 10.0 * (flux + LEAST_FLUX).log10()),
        }
    };
    let textures: Vec<Texture> = bars_s.iter().map(texture).collect();
    kinds::name(&textures, &segments::divide(&textures))
}
