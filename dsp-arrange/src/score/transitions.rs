//! Writes the sounds between sections as parts of their own.

use super::{Line, Note, with_bars};
use crate::preset::{Instrument, Preset, Sound, Transition};
use crate::{BEATS_PER_BAR, GAP_BEATS};
use alloc::vec::Vec;
use core::ops::Range;
use dsp_core::math;

const CRASH_BEATS: f64 = 2.0 * BEATS_PER_BAR;

/// The instrument, level in dB, reverb send and duck depth of each of [`Transition::PART_NAMES`].
const SOUNDS: [(Instrument, f32, f32, f32); 5] = [
    (Instrument::Riser, -12.0, 0.35, 0.5),
    (Instrument::Whoosh, -12.0, 0.5, 0.3),
    (Instrument::Impact, -12.0, 0.2, 0.0),
    (Instrument::Crash, -12.0, 0.4, 0.3),
    (Instrument::Snare, -10.0, 0.3, 0.0),
];

/// A line for each transition sound that the arrangement uses.
pub(super) fn lines(preset: &Preset) -> impl Iterator<Item = Line> {
    Transition::PART_NAMES.into_iter().zip(SOUNDS).filter_map(|(name, sound)| {
        let (instrument, level_db, reverb, duck) = sound;
        let sound = Sound {
            level_db: level_db + preset.mix.transitions_db,
            low_cut_hz: Some(160.0),
            duck_low: duck,
            duck_high: duck,
            reverb,
            ..Sound::new(instrument)
        };
        let notes = notes(preset, instrument);
        (!notes.is_empty()).then(|| Line::new(name, sound, notes))
    })
}

fn notes(preset: &Preset, instrument: Instrument) -> Vec<Note> {
    let key = instrument.drum_key().unwrap_or_default();
    let mut notes = Vec::new();
    for (index, (section, bars)) in with_bars(&preset.sections).enumerate() {
        let end = f64::from(bars.end) * BEATS_PER_BAR;
        let start = end - f64::from(section.transition_bars.min(section.bars)) * BEATS_PER_BAR;
        // A riser that ran through the gap would fill it.
        let stop = if section.has(Transition::Gap) { end - GAP_BEATS } else { end };
        let crashes = section.has(Transition::Impact) || section.has(Transition::Crash);
        let beats = match instrument {
            Instrument::Riser if section.has(Transition::Riser) => start..stop,
            Instrument::Whoosh if section.has(Transition::Whoosh) => start..stop,
            Instrument::Impact if section.has(Transition::Impact) => end - BEATS_PER_BAR..end,
            Instrument::Crash if crashes && index + 1 < preset.sections.len() => {
                let room = f64::from(preset.sections[index + 1].bars) * BEATS_PER_BAR;
                end..end + CRASH_BEATS.min(room)
            }
            Instrument::Snare if section.has(Transition::Roll) => {
                roll(start..stop, key, &mut notes);
                continue;
            }
            _ => continue,
        };
        notes.push(Note::new(beats, key, Note::ACCENT));
    }
    notes
}

/// Eighths for half of `beats`, sixteenths for a quarter, then thirty-seconds, growing louder.
fn roll(beats: Range<f64>, key: u8, notes: &mut Vec<Note>) {
    let progress = |beat: f64| ((beat - beats.start) / (beats.end - beats.start)) as f32;
    let mut beat = beats.start;
    while beat < beats.end {
        let gap = match progress(libm::floor(beat)) {
            ..0.5 => 0.5,
            0.5..0.75 => 0.25,
            _ => 0.125,
        };
        notes.push(Note::new(beat..beat + gap / 2.0, key, math::lerp(0.25, 1.0, progress(beat))));
        beat += gap;
    }
}
