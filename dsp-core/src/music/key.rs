//! Major and minor keys.

use super::{ParseError, PitchClass, Scale, note::split_name};
use crate::name;
use core::{fmt, str::FromStr};

/// Whether a key is major or minor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// With a major third.
    Major,
    /// With a minor third.
    Minor,
}

/// A tonic and a mode. It parses from `Am`, `Eb` or `F# minor`, and prints as the last.
///
/// Letter case is free but for a lone `m`: as in chord symbols, `Cm` is minor and `CM` is major.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    /// The home note.
    pub tonic: PitchClass,
    /// Major or minor.
    pub mode: Mode,
}

impl Key {
    /// The major or natural minor scale.
    pub const fn scale(self) -> Scale {
        match self.mode {
            Mode::Major => Scale::Major,
            Mode::Minor => Scale::Minor,
        }
    }
}

impl FromStr for Key {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (semitones, mode) = split_name(text).ok_or(ParseError::Key)?;
        let is_any = |names: [&str; 2]| name::find(mode, names).is_some();
        let mode = match mode.trim() {
            "" | "M" => Mode::Major,
            "m" => Mode::Minor,
            _ if is_any(["maj", "major"]) => Mode::Major,
            _ if is_any(["min", "minor"]) => Mode::Minor,
            _ => return Err(ParseError::Key),
        };
        Ok(Self { tonic: PitchClass::new(semitones), mode })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mode = match self.mode {
            Mode::Major => "major",
            Mode::Minor => "minor",
        };
        write!(f, "{} {mode}", self.tonic)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Key {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Key {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Name;
        impl serde::de::Visitor<'_> for Name {
            type Value = Key;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a key such as \"Am\" or \"C major\"")
            }
            fn visit_str<E: serde::de::Error>(self, text: &str) -> Result<Key, E> {
                text.parse().map_err(|_| E::invalid_value(serde::de::Unexpected::Str(text), &self))
            }
        }
        deserializer.deserialize_str(Name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::string::ToString;

    #[test]
    fn keys_parse_as_musicians_write_them() {
        for (text, name) in [
            ("Am", "A minor"),
            ("CM", "C major"),
            ("c M", "C major"),
            ("BbM", "A# major"),
            ("BBm", "A# minor"),
            ("C MIN", "C minor"),
            ("C_MINOR", "C minor"),
            ("bm", "B minor"),
            ("Eb", "D# major"),
            ("f# Minor", "F# minor"),
        ] {
            assert_eq!(text.parse::<Key>().unwrap().to_string(), name);
        }
        // To a jazz player `C-` is minor, so it must not pass for a bare C.
        for text in ["A dorian", "C-"] {
            assert_eq!(text.parse::<Key>(), Err(ParseError::Key));
        }
    }
}
