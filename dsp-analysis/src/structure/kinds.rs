//! Names each section by its energy and its place.

use super::Texture;
use crate::series::quantile;
use std::{fmt, ops::Range};

/// The part that a section plays in a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum SectionKind {
    /// It opens the piece, below full energy.
    Intro,
    /// It rises towards a main section.
    Build,
    /// It is at or near the piece's full energy.
    Main,
    /// It falls back between two main sections.
    Break,
    /// It closes the piece, below full energy.
    Outro,
}

impl fmt::Display for SectionKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["intro", "build", "main", "break", "outro"][*self as usize])
    }
}

/// A main section is within this of the piece's full level, and its bass within that of full bass.
const MAIN_RANGE_DB: f32 = 2.5;
const MAIN_BASS_RANGE_DB: f32 = 4.0;
/// Bass this far below full has been taken out.
const NO_BASS_DB: f32 = 10.0;
/// A build gains at least this.
const LEAST_RISE_DB: f32 = 1.5;
/// The share of bars that lie below the full level.
const FULL_QUANTILE: f32 = 0.8;

/// Gives each of `stretches` a kind, and joins neighbours of one kind.
pub(super) fn name(
    bars: &[Texture],
    stretches: Vec<Range<usize>>,
) -> Vec<(Range<usize>, SectionKind)> {
    let level = |bar: &Texture| bar.level_db;
    let bass = |bar: &Texture| bar.bands_db[0].max(bar.bands_db[1]);
    let below_full = |stretch: &Range<usize>, measure: &dyn Fn(&Texture) -> f32| {
        quantile(bars.iter().map(measure), FULL_QUANTILE)
            - quantile(bars[stretch.clone()].iter().map(measure), 0.5)
    };
    let is_main: Vec<bool> = (stretches.iter())
        .map(|s| below_full(s, &level) < MAIN_RANGE_DB && below_full(s, &bass) < MAIN_BASS_RANGE_DB)
        .collect();
    let mut sections: Vec<(Range<usize>, SectionKind)> = Vec::new();
    for (index, stretch) in stretches.iter().enumerate() {
        let (early, late) = bars[stretch.clone()].split_at(stretch.len() / 2);
        let rises = 2.0
            * (quantile(late.iter().map(level), 0.5) - quantile(early.iter().map(level), 0.5))
            > LEAST_RISE_DB;
        let leads_to_main = is_main.get(index + 1) == Some(&true);
        let kind = match (is_main[..index].contains(&true), is_main[index..].contains(&true)) {
            _ if is_main[index] => SectionKind::Main,
            _ if index > 0 && leads_to_main && rises && below_full(stretch, &bass) < NO_BASS_DB => {
                SectionKind::Build
            }
            (false, _) => SectionKind::Intro,
            (true, true) => SectionKind::Break,
            (true, false) => SectionKind::Outro,
        };
        match sections.last_mut() {
            Some((last, last_kind)) if *last_kind == kind => last.end = stretch.end,
            _ => sections.push((stretch.clone(), kind)),
        }
    }
    sections
}
