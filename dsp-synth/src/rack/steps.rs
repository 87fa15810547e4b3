//! A loop of notes and rests that a slot's clock walks through, read from a line of text.

use alloc::{format, vec::Vec};
use dsp_core::{config::ConfigError, music::Note};

const MAX_STEPS: usize = 1024;
const PLAIN: f32 = 0.75;
const ACCENT: f32 = 1.0;
const SOFT: f32 = 0.45;

/// What one tick plays.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Step {
    /// The MIDI pitch of each note, where `None` is the slot's own. A rest has no notes.
    pub(super) pitches: Vec<Option<f32>>,
    pub(super) velocity: f32,
    /// Whether it moves the pitch of the note that sounds, and starts no new one.
    pub(super) is_tied: bool,
}

/// Reads steps such as `A2 ~C3 . x! C3+E3?`. No steps means the slot's own pitch on every tick.
pub(super) fn parse(text: &str) -> Result<Vec<Step>, ConfigError> {
    let words = || text.split_whitespace().filter(|&word| word != "|");
    match words().count() {
        0 => Ok([Step { pitches: [None].into(), velocity: ACCENT, is_tied: false }].into()),
        1..=MAX_STEPS => words().enumerate().map(|(index, word)| parse_step(index, word)).collect(),
        count => {
            Err(ConfigError::new("steps", format!("has {count} steps; give up to {MAX_STEPS}")))
        }
    }
}

fn parse_step(index: usize, word: &str) -> Result<Step, ConfigError> {
    let error = |problem| ConfigError::new("steps", format!("step {}: {problem}", index + 1));
    let (notes, velocity) = (word.strip_suffix('!').map(|notes| (notes, ACCENT)))
        .or(word.strip_suffix('?').map(|notes| (notes, SOFT)))
        .unwrap_or((word, PLAIN));
    let (notes, is_tied) = notes.strip_prefix('~').map_or((notes, false), |notes| (notes, true));
    let pitch = |name: &str| match name.parse::<Note>() {
        Ok(note) if (0.0..=127.0).contains(&note.0) => Ok(Some(note.0)),
        _ if name.eq_ignore_ascii_case("x") => Ok(None),
        _ => Err(error(format!(
            "cannot read `{word}`; write a note (F#2), a chord (C3+G3), x or a full stop, \
             with spaces between steps"
        ))),
    };
    let pitches: Vec<_> = if word == "." {
        Vec::new()
    } else {
        notes.split('+').map(pitch).collect::<Result<_, _>>()?
    };
    if pitches.len() > super::MAX_VOICES as usize {
        return Err(error(format!(
            "has {} notes; give up to {}",
            pitches.len(),
            super::MAX_VOICES
        )));
    }
    if is_tied && pitches.len() > 1 {
        return Err(error(format!("`{word}` ties a chord; only one note can be tied")));
    }
    Ok(Step { pitches, velocity, is_tied })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notes_chords_rests_and_accents_are_read() {
        let steps = parse("A4! . | x? a3+69").unwrap();
        let read: Vec<_> = steps.iter().map(|step| (&step.pitches[..], step.velocity)).collect();
        let chord = [Some(57.0), Some(69.0)];
        assert_eq!(read, [(&chord[1..], 1.0), (&[], 0.75), (&[None], 0.45), (&chord, 0.75)]);
    }

    #[test]
    fn a_wrong_step_is_named_with_its_place() {
        for word in ["H2", "x..x", "C3+", "!", "999", "NaN"] {
            let error = parse(&format!("x {word}")).unwrap_err();
            assert!(
                error.problem().starts_with(&format!("step 2: cannot read `{word}`")),
                "{error}"
            );
        }
    }
}
