//! Notes and pitch classes, and their names.

use crate::units;
use core::{fmt, str::FromStr};

/// Text that names no note or key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// Not a [`PitchClass`].
    PitchClass,
    /// Not a [`Note`].
    Note,
    /// Not a [`Key`](super::Key).
    Key,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::PitchClass => "expected a letter from A to G, with # or b if needed",
            Self::Note => "expected a note such as C4, F#2 or Bb3, or a MIDI number from 0 to 127",
            Self::Key => "expected a key such as Am, F#m, Eb or \"C major\"",
        })
    }
}

impl core::error::Error for ParseError {}

/// A note without its octave. It prints with sharps, and parses flats too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PitchClass(u8);

impl PitchClass {
    /// The class `semitones` above C. Any MIDI note number gives its own class.
    pub const fn new(semitones: i32) -> Self {
        Self(semitones.rem_euclid(12) as u8)
    }

    /// Semitones above C, from 0 to 11.
    pub const fn semitones(self) -> i32 {
        self.0 as i32
    }
}

/// Reads a letter and an accidental: semitones above C (-1 for Cb), and the text that follows.
pub(super) fn split_name(text: &str) -> Option<(i32, &str)> {
    const A_TO_G: [i32; 7] = [9, 11, 0, 2, 4, 5, 7];
    let mut chars = text.trim().chars();
    let letter = chars.next()?.to_ascii_uppercase();
    let natural = *A_TO_G.get((letter as usize).checked_sub('A' as usize)?)?;
    let rest = chars.as_str();
    Some(match chars.next() {
        Some('#' | '♯') => (natural + 1, chars.as_str()),
        Some('b' | 'B' | '♭') => (natural - 1, chars.as_str()),
        _ => (natural, rest),
    })
}

impl FromStr for PitchClass {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        match split_name(text) {
            Some((semitones, "")) => Ok(Self::new(semitones)),
            _ => Err(ParseError::PitchClass),
        }
    }
}

impl fmt::Display for PitchClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NAMES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
        f.pad(NAMES[usize::from(self.0)])
    }
}

/// A MIDI note number, which may be fractional: 60 is C4, and 69 is A4 at 440 Hz.
///
/// It parses from a name (`F#2`, `bb3`) or a number, and prints as `F#2` or `A4+50c`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Note(pub f32);

impl Note {
    /// The note at a positive frequency.
    pub fn from_hz(hz: f32) -> Self {
        Self(units::hz_to_note(hz))
    }

    /// The frequency in equal temperament.
    pub fn hz(self) -> f32 {
        units::note_to_hz(self.0)
    }

    /// The class of the nearest whole note.
    pub fn pitch_class(self) -> PitchClass {
        PitchClass::new(self.nearest())
    }

    fn nearest(self) -> i32 {
        libm::roundf(self.0) as i32
    }
}

impl FromStr for Note {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let named = || {
            let (semitones, octave) = split_name(text)?;
            Some((semitones + 12 * (i32::from(octave.parse::<i8>().ok()?) + 1)) as f32)
        };
        let number = text.trim().parse().ok().or_else(named);
        number.filter(|n| (0.0..=127.0).contains(n)).map(Self).ok_or(ParseError::Note)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.pitch_class(), self.nearest().div_euclid(12) - 1)?;
        match libm::roundf(100.0 * (self.0 - self.nearest() as f32)) as i32 {
            0 => Ok(()),
            cents => write!(f, "{cents:+}c"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::string::ToString;

    #[test]
    fn names_and_numbers_parse_in_any_case() {
        for (text, note) in [
            ("C4", 60.0),
            ("bb3", 58.0),
            ("F♯2", 42.0),
            ("Cb4", 59.0),
            ("c-1", 0.0),
            (" 60.5", 60.5),
        ] {
            assert_eq!(text.parse(), Ok(Note(note)), "{text}");
        }
        for text in ["", "H2", "C", "C99", "128", "nan", "é4"] {
            assert_eq!(text.parse::<Note>(), Err(ParseError::Note), "{text}");
        }
    }

    #[test]
    fn a_note_prints_with_its_offset_in_cents() {
        assert_eq!([Note(42.0), Note(68.8)].map(|n| n.to_string()), ["F#2", "A4-20c"]);
    }
}
