//! A part: a pattern, the sound that plays it, and where in a track it belongs.

use super::{Checked, Pattern, SectionKind, Sound, placed};
use alloc::{format, string::String, vec::Vec};
use dsp_core::config::{ConfigError, check_range};
use dsp_synth::catalog::Catalog;

const MAX_NAME_LEN: usize = 40;
/// The stems of the two sends, which no part may be named after.
const SEND_NAMES: [&str; 2] = ["echo", "reverb"];

/// One player of a [`Preset`](super::Preset).
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct Part {
    /// What sections and stems call it: up to 40 letters, digits, `_` and `-`. The name also
    /// picks its random stream, so adding or removing a part changes no other.
    pub name: String,
    /// The kinds of section in which it plays; all of them by default.
    #[cfg_attr(feature = "serde", serde(default = "everywhere"))]
    pub plays_in: Vec<SectionKind>,
    /// The bottom of the octave in which its roots lie, as a MIDI note from 12 to 96; 48 by
    /// default. A change of key therefore keeps the register. Drums pass it over.
    #[cfg_attr(feature = "serde", serde(default = "tenor"))]
    pub lowest_note: u8,
    /// A part whose notes it plays in place of its own pattern, in the octave nearest its own.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub doubles: Option<String>,
    /// What it plays.
    #[cfg_attr(feature = "serde", serde(default))]
    pub pattern: Pattern,
    /// Its instrument and mixer channel.
    pub sound: Sound,
}

fn everywhere() -> Vec<SectionKind> {
    SectionKind::ALL.into()
}

fn tenor() -> u8 {
    48
}

impl Part {
    /// A part that plays in every section.
    pub fn new(name: impl Into<String>, pattern: Pattern, sound: Sound) -> Self {
        let (plays_in, lowest_note) = (everywhere(), tenor());
        Self { name: name.into(), plays_in, lowest_note, doubles: None, pattern, sound }
    }

    pub(super) fn validate(&self, catalog: &Catalog) -> Checked {
        check_range("lowest_note", self.lowest_note, 12..=96)?;
        self.pattern.validate().map_err(|e| e.in_field("pattern"))?;
        placed(self.sound.validate(catalog), |e| e.in_field("sound"))
    }
}

/// Refuses a name that could not be a stem's file name beside the `earlier` ones.
pub(crate) fn check_name<'a>(
    name: &str,
    earlier: impl Iterator<Item = &'a str>,
) -> Result<(), ConfigError> {
    let is_plain = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-');
    let problem = if !(1..=MAX_NAME_LEN).contains(&name.chars().count()) {
        format!("give a name of 1 to {MAX_NAME_LEN} characters")
    } else if !name.chars().all(is_plain) {
        format!("{name:?} cannot name a stem; use only letters, digits, `_` and `-`")
    } else if earlier.chain(SEND_NAMES).any(|other| other.to_lowercase() == name.to_lowercase()) {
        format!("`{name}` is taken; choose another")
    } else {
        return Ok(());
    };
    Err(ConfigError::new("name", problem))
}
