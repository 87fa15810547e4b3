//! Scales, as semitones above a tonic.

use crate::name;

/// The notes of an octave that a melody may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Scale {
    /// The Ionian mode.
    Major,
    /// Natural minor, the Aeolian mode.
    Minor,
    /// Minor with a raised sixth.
    Dorian,
    /// Minor with a lowered second.
    Phrygian,
    /// Major with a raised fourth.
    Lydian,
    /// Major with a lowered seventh.
    Mixolydian,
    /// Minor with a lowered second and fifth.
    Locrian,
    /// Minor with a raised seventh.
    HarmonicMinor,
    /// Major without its fourth and seventh.
    MajorPentatonic,
    /// Minor without its second and sixth.
    MinorPentatonic,
    /// Six whole tones.
    WholeTone,
    /// All twelve notes.
    Chromatic,
}

const NAMES: [(&str, Scale); 12] = [
    ("major", Scale::Major),
    ("minor", Scale::Minor),
    ("dorian", Scale::Dorian),
    ("phrygian", Scale::Phrygian),
    ("lydian", Scale::Lydian),
    ("mixolydian", Scale::Mixolydian),
    ("locrian", Scale::Locrian),
    ("harmonic_minor", Scale::HarmonicMinor),
    ("major_pentatonic", Scale::MajorPentatonic),
    ("minor_pentatonic", Scale::MinorPentatonic),
    ("whole_tone", Scale::WholeTone),
    ("chromatic", Scale::Chromatic),
];

impl Scale {
    /// The scale of this name, such as `dorian` or `Harmonic Minor`.
    pub fn named(typed: &str) -> Option<Self> {
        NAMES.into_iter().find(|(known, _)| name::same(typed, known)).map(|(_, scale)| scale)
    }

    /// Semitones above the tonic, rising from 0.
    pub const fn intervals(self) -> &'static [u8] {
        match self {
            Self::Major => &[0, 2, 4, 5, 7, 9, 11],
            Self::Minor => &[0, 2, 3, 5, 7, 8, 10],
            Self::Dorian => &[0, 2, 3, 5, 7, 9, 10],
            Self::Phrygian => &[0, 1, 3, 5, 7, 8, 10],
            Self::Lydian => &[0, 2, 4, 6, 7, 9, 11],
            Self::Mixolydian => &[0, 2, 4, 5, 7, 9, 10],
            Self::Locrian => &[0, 1, 3, 5, 6, 8, 10],
            Self::HarmonicMinor => &[0, 2, 3, 5, 7, 8, 11],
            Self::MajorPentatonic => &[0, 2, 4, 7, 9],
            Self::MinorPentatonic => &[0, 3, 5, 7, 10],
            Self::WholeTone => &[0, 2, 4, 6, 8, 10],
            Self::Chromatic => &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
        }
    }

    /// Semitones from the tonic to `degree`, where 0 is the tonic and -1 the note below it.
    pub const fn semitones(self, degree: i32) -> i32 {
        let len = self.intervals().len() as i32;
        let interval = self.intervals()[degree.rem_euclid(len) as usize] as i32;
        degree.div_euclid(len).saturating_mul(12).saturating_add(interval)
    }

    /// The note of the scale nearest to `semitones` from the tonic; the lower of two as near.
    pub fn snap(self, semitones: f32) -> f32 {
        let octave = 12.0 * libm::floorf(semitones / 12.0);
        let notes = self.intervals().iter().chain(&[12]).map(|&i| octave + f32::from(i));
        let distance = |note: &f32| (note - semitones).abs();
        notes.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(semitones)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_goes_by_the_name_of_its_variant() {
        for (_, scale) in NAMES {
            assert_eq!(Scale::named(&std::format!("{scale:?}")), Some(scale));
        }
        assert_eq!(Scale::named("bebop"), None);
    }

    #[test]
    fn degrees_and_snapping_continue_across_octaves() {
        assert_eq!([-1, 2, 7, 9].map(|d| Scale::Minor.semitones(d)), [-2, 3, 12, 15]);
        assert_eq!([-0.4, 1.0, 11.6, 18.2].map(|s| Scale::Major.snap(s)), [0.0, 0.0, 12.0, 19.0]);
    }
}
