//! Hands the notes of a MIDI file to the analyser.

use dspkit::analysis::notes::{NoteReport, PlayedNote};
use dspkit::io::midi::{Note, Song};
use dspkit::music::Key;

/// Bars are counted up to here, as a damaged time can make billions.
const MAX_BARS: usize = 1_000_000;

#[derive(Debug, serde::Serialize)]
pub(super) struct Midi {
    format: &'static str,
    warnings: Vec<String>,
    pub(super) seconds: f64,
    pub(super) bpm: f64,
    pub(super) tempo_changes: usize,
    /// That of the first whole bar.
    pub(super) time_signature: (u8, u8),
    pub(super) time_signature_changes: usize,
    pub(super) pickup_beats: Option<f64>,
    /// Up to the last release, without the pickup.
    pub(super) bars: usize,
    pub(super) key_signature: Option<Key>,
    /// The name of each track.
    pub(super) tracks: Vec<String>,
    #[serde(flatten)]
    pub(super) report: NoteReport,
}

impl Midi {
    pub(super) fn of(song: &Song) -> Self {
        let pickups = usize::from(song.pickup_beats().is_some());
        let mut signatures: Vec<_> =
            song.time_signatures[pickups..].iter().map(|s| (s.count, s.unit)).collect();
        signatures.dedup();
        let played = |note: Note| {
            let beats = song.beat_at(note.start_s)..song.beat_at(note.end_s);
            PlayedNote::new(beats, note.note).with_part(note.track, note.channel)
        };
        let notes: Vec<PlayedNote> = song.notes().into_iter().map(played).collect();
        // A release on the bar line, give or take rounding, starts no new bar.
        let end = notes
            .iter()
            .map(|note| note.beats.start.max(note.beats.end - 1e-6))
            .fold(-1.0, f64::max);
        let bars = song.bar_lines().take(MAX_BARS).take_while(|&line| line <= end).count();
        Self {
            format: "MIDI",
            warnings: song.warnings.clone(),
            seconds: song.seconds,
            bpm: song.bpm(),
            tempo_changes: song.tempo_map.len().saturating_sub(1),
            time_signature: signatures[0],
            time_signature_changes: signatures.len() - 1,
            pickup_beats: song.pickup_beats(),
            bars: bars.saturating_sub(pickups),
            key_signature: song.key,
            tracks: song.track_names.clone(),
            report: NoteReport::in_bars(&notes, song.bar_lines()),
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
