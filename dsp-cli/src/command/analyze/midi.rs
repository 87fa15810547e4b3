//! Hands the notes of a MIDI file to the analyser.

use dspkit::analysis::notes::{NoteReport, PlayedNote};
use dspkit::io::midi::{Note, Song};
use dspkit::music::Key;

#[derive(Debug, serde::Serialize)]
pub(super) struct Midi {
    format: &'static str,
    pub(super) seconds: f64,
    pub(super) bpm: f64,
    pub(super) tempo_changes: usize,
    pub(super) time_signature: (u8, u8),
    pub(super) key_signature: Option<Key>,
    /// The name of each track.
    pub(super) tracks: Vec<String>,
    #[serde(flatten)]
    pub(super) report: NoteReport,
}

impl Midi {
    pub(super) fn of(song: &Song) -> Self {
        let time_signature = song.time_signature.unwrap_or((4, 4));
        let played = |note: Note| {
            let beats = song.beat_at(note.start_s)..song.beat_at(note.end_s);
            PlayedNote::new(beats, note.note).with_part(note.track, note.channel)
        };
        let notes: Vec<PlayedNote> = song.notes().into_iter().map(played).collect();
        Self {
            format: "MIDI",
            seconds: song.seconds,
            bpm: song.bpm(),
            tempo_changes: song.tempo_map.len().saturating_sub(1),
            time_signature,
            key_signature: song.key,
            tracks: song.track_names.clone(),
            report: NoteReport::of(&notes, quarter_notes(time_signature)),
        }
    }

    /// The name of the part at `index`: its track's, or else its numbers.
    pub(super) fn part_name(&self, index: usize) -> String {
        let part = &self.report.parts[index];
        let shares_track = [index.wrapping_sub(1), index + 1]
            .into_iter()
            .any(|beside| self.report.parts.get(beside).is_some_and(|p| p.track == part.track));
        let track = match self.tracks.get(part.track).map_or("", |name| name.trim()) {
            "" => format!("track {}", part.track + 1),
            name => name.into(),
        };
        if shares_track { format!("{track}, channel {}", part.channel + 1) } else { track }
    }
}

/// The length of a bar.
fn quarter_notes((count, unit): (u8, u8)) -> f64 {
    4.0 * f64::from(count) / f64::from(unit)
}
