//! Major and minor keys.

use super::{ParseError, PitchClass, Scale, note::split_name};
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
        let is_any = |names: [&str; 3]| names.iter().any(|n| n.eq_ignore_ascii_case(mode.trim()));
        let mode = if is_any(["m", "min", "minor"]) {
            Mode::Minor
        } else if is_any(["", "maj", "major"]) {
            Mode::Major
        } else {
            return Err(ParseError::Key);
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
            ("BBM", "A# minor"),
            ("bm", "B minor"),
            ("Eb", "D# major"),
            ("f# Minor", "F# minor"),
        ] {
            assert_eq!(text.parse::<Key>().unwrap().to_string(), name);
        }
        assert_eq!("A dorian".parse::<Key>(), Err(ParseError::Key));
    }
}
