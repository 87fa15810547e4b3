//! Names each section by its energy and its place.

use super::Texture;
use crate::series::{best, quantile};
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

/// The share of bars that lie below the full level.
const FULL_QUANTILE: f32 = 0.8;
/// Full energy is within so many times the spread of the loud bars of the full level. So a heavily
/// limited piece, whose sections differ little, is judged more finely.
const FULL_SPREADS: f32 = 4.0;
const LEAST_RANGE_DB: f32 = 0.8;
/// A main section may lie this far below the full level, if it holds there for so many bars.
const MAIN_RANGE_DB: f32 = 2.5;
const PLATEAU_BARS: usize = 8;
/// Its bass is within this of the full bass.
const MAIN_BASS_RANGE_DB: f32 = 4.0;
/// Bass this far below full has been taken out.
const NO_BASS_DB: f32 = 10.0;
/// A build gains at least this, and never falls back by as much at a join.
const LEAST_RISE_DB: f32 = 1.5;
const LEAST_BUILD_BARS: usize = 4;

/// One measure of each bar, in decibels below the piece's full value.
struct Shortfall(Vec<f32>);

impl Shortfall {
    fn new(bars: &[Texture], measure: fn(&Texture) -> f32) -> Self {
        let full = quantile(bars.iter().map(measure), FULL_QUANTILE);
        Self(bars.iter().map(|bar| full - measure(bar)).collect())
    }

    fn median(&self, bars: &Range<usize>) -> f32 {
        quantile(self.0[bars.clone()].iter().copied(), 0.5)
    }

    /// The gain from the first of `bars` to the last, judged by their halves.
    fn rise(&self, bars: &Range<usize>) -> f32 {
        let middle = bars.start + bars.len() / 2;
        2.0 * (self.median(&(bars.start..middle)) - self.median(&(middle..bars.end)))
    }

    /// How far `bar` lies below the few before it, of which the last may be a fill or a pause.
    fn fall_at(&self, bar: usize) -> f32 {
        self.0[bar] - self.median(&(bar.saturating_sub(3)..bar))
    }
}

/// Gives each of `stretches` a kind, and joins neighbours of one kind.
pub(super) fn name(
    bars: &[Texture],
    stretches: &[Range<usize>],
) -> Vec<(Range<usize>, SectionKind)> {
    let level = Shortfall::new(bars, |bar| bar.level_db);
    let bass = Shortfall::new(bars, |bar| bar.bands_db[0].max(bar.bands_db[1]));
    let is_main = find_mains(&level, &bass, stretches);
    let by_place =
        |index: usize| match (is_main[..index].contains(&true), is_main[index..].contains(&true)) {
            _ if is_main[index] => SectionKind::Main,
            (false, _) => SectionKind::Intro,
            (true, true) => SectionKind::Break,
            (true, false) => SectionKind::Outro,
        };
    let mut kinds: Vec<SectionKind> = (0..stretches.len()).map(by_place).collect();

    // A build reaches back from a main section to where the bass came in or the energy last fell.
    let may_build = |&index: &usize| !is_main[index] && bass.median(&stretches[index]) < NO_BASS_DB;
    let falls_at = |bar: usize| level.fall_at(bar).max(bass.fall_at(bar)) > LEAST_RISE_DB;
    for main in (0..stretches.len()).filter(|&index| is_main[index]) {
        let end = stretches[main].start;
        let climbs_on = |&index: &usize| index + 1 == main || !falls_at(stretches[index].end);
        let starts = (1..main).rev().take_while(may_build).take_while(climbs_on);
        let rises = |&index: &usize| level.rise(&(stretches[index].start..end)) > LEAST_RISE_DB;
        let lasts = |&index: &usize| end - stretches[index].start >= LEAST_BUILD_BARS;
        if let Some(first) = starts.filter(lasts).filter(rises).last() {
            kinds[first..main].fill(SectionKind::Build);
        }
    }

    let mut sections: Vec<(Range<usize>, SectionKind)> = Vec::new();
    for (stretch, kind) in stretches.iter().zip(kinds) {
        match sections.last_mut() {
            Some((last, last_kind)) if *last_kind == kind => last.end = stretch.end,
            _ => sections.push((stretch.clone(), kind)),
        }
    }
    sections
}

/// Which of `stretches` are main: those at full energy, or failing them the loudest, and plateaus
/// near it that lie among those or lead straight into the first.
fn find_mains(level: &Shortfall, bass: &Shortfall, stretches: &[Range<usize>]) -> Vec<bool> {
    let is_within = |index: usize, range_db: f32| {
        let bars = &stretches[index];
        level.median(bars) < range_db && bass.median(bars) < MAIN_BASS_RANGE_DB
    };
    let [loudest, loud] = [0.1, 0.3].map(|share| quantile(level.0.iter().copied(), share));
    let range_db = (FULL_SPREADS * (loud - loudest)).clamp(LEAST_RANGE_DB, MAIN_RANGE_DB);
    let all = 0..stretches.len();
    let mut full: Vec<usize> = all.clone().filter(|&index| is_within(index, range_db)).collect();
    if full.is_empty() {
        full.extend(best(all.clone(), |i| -level.median(&stretches[i])).map(|(index, _)| index));
    }
    let is_plateau = |index: usize| {
        let bars = &stretches[index];
        let builds = full.contains(&(index + 1)) && level.rise(bars) > LEAST_RISE_DB;
        bars.len() >= PLATEAU_BARS && !builds && is_within(index, MAIN_RANGE_DB)
    };
    let is_among = |index: usize| index + 1 >= full[0] && index < full[full.len() - 1];
    all.map(|index| full.contains(&index) || is_among(index) && is_plateau(index)).collect()
}
