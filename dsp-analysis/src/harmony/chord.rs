//! Chords, by matching templates (Fujishima, 1999) and smoothing over time with Viterbi's algorithm.

use super::{Chroma, Priors, from_root};
use crate::series::{best, cosine};
use dsp_core::music::{Key, PitchClass};
use std::fmt;

/// What a root gains by being all of the bass. A perfect match of the notes gains 1.
const BASS_WEIGHT: f32 = 0.3;
/// What a chord loses for each note outside the key, and for being rarer than a plain triad.
const FOREIGN_COST: f32 = 0.02;
const RARE_COST: f32 = 0.03;

/// The kind of a chord.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum ChordQuality {
    /// A major triad.
    Major,
    /// A minor triad.
    Minor,
    /// A suspended fourth. A suspended second has the notes of the one a fifth above it, and is
    /// named for its own root when that is in the bass.
    Sus,
    /// A diminished triad.
    Dim,
    /// A major triad with a major seventh.
    Maj7,
    /// A minor triad with a minor seventh.
    Min7,
}

const TEMPLATES: [(ChordQuality, &[usize]); 7] = [
    (ChordQuality::Major, &[0, 4, 7]),
    (ChordQuality::Minor, &[0, 3, 7]),
    (ChordQuality::Sus, &[0, 5, 7]),
    (ChordQuality::Sus, &[0, 2, 7]),
    (ChordQuality::Dim, &[0, 3, 6]),
    (ChordQuality::Maj7, &[0, 4, 7, 11]),
    (ChordQuality::Min7, &[0, 3, 7, 10]),
];
const CHORDS: usize = 12 * TEMPLATES.len();

/// A root and a quality. It prints as on a lead sheet: `C`, `F#m`, `Gsus`, `Am7`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Chord {
    /// The note that it is built on.
    #[cfg_attr(feature = "serde", serde(serialize_with = "crate::report::as_text"))]
    pub root: PitchClass,
    /// Its kind.
    pub quality: ChordQuality,
}

impl fmt::Display for Chord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let suffix = ["", "m", "sus", "dim", "maj7", "m7"][self.quality as usize];
        f.pad(&format!("{}{suffix}", self.root))
    }
}

/// The chord of each bar; `None` for one with no notes. Where the notes leave the quality open, as
/// a bare fifth does, `key` decides it.
pub(crate) fn name_chords(bars: &[Chroma], key: Option<Key>, priors: Priors) -> Vec<Option<Chord>> {
    let mut totals = vec![[0.0; CHORDS]; bars.len()];
    let leader = |totals: &[f32; CHORDS]| best(0..CHORDS, |i| totals[i]).unwrap_or_default();
    let mut previous = [0.0; CHORDS];
    for (bar, totals) in bars.iter().zip(&mut totals) {
        let after_change = leader(&previous).1 - priors.change_cost;
        *totals = std::array::from_fn(|i| {
            previous[i].max(after_change) - after_change + fit(bar, i, key, priors)
        });
        previous = *totals;
    }
    let mut next = None;
    let name = |(bar, totals): (&Chroma, &[f32; CHORDS])| {
        let (leader, lead) = leader(totals);
        let index =
            next.filter(|&i: &usize| totals[i] >= lead - priors.change_cost).unwrap_or(leader);
        next = Some(index);
        let (root, quality) = (PitchClass::new(index as i32), TEMPLATES[index / 12].0);
        bar.notes.iter().any(|&weight| weight > 0.0).then_some(Chord { root, quality })
    };
    let mut chords: Vec<_> = bars.iter().zip(&totals).rev().map(name).collect();
    chords.reverse();
    chords
}

fn fit(bar: &Chroma, index: usize, key: Option<Key>, priors: Priors) -> f32 {
    let (root, (quality, intervals)) = (index % 12, TEMPLATES[index / 12]);
    let template: [f32; 12] = std::array::from_fn(|i| f32::from(intervals.contains(&i)));
    let in_bass = bar.bass[root] / bar.bass.iter().sum::<f32>().max(f32::MIN_POSITIVE);
    let is_foreign = |interval: &&usize| {
        key.is_some_and(|key| {
            let degree = PitchClass::new((root + **interval) as i32 - key.tonic.semitones());
            !key.scale().intervals().contains(&(degree.semitones() as u8))
        })
    };
    let is_rare = !matches!(quality, ChordQuality::Major | ChordQuality::Minor);
    let is_tonic = key.is_some_and(|key| key.tonic == PitchClass::new(root as i32));
    cosine(&from_root(&bar.notes, root), &template)
        + BASS_WEIGHT * in_bass
        + priors.tonic_gain * f32::from(is_tonic)
        - FOREIGN_COST * intervals.iter().filter(is_foreign).count() as f32
        - RARE_COST * f32::from(is_rare)
}
