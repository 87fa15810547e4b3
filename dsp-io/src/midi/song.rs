//! A MIDI file with all its tracks on one timeline, in seconds.

use super::{
    Error, Event, Message, Note, TimeSignature, bars,
    clock::{Clock, DEFAULT_BEAT_US, Timing},
    meta, pairing,
    parse::{self, Item, Track},
    text,
};
use dsp_core::music::{Key, Mode, PitchClass};

/// A point of the tempo map.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TempoChange {
    /// When it takes effect.
    pub time_s: f64,
    /// The quarter notes before it.
    pub beat: f64,
    /// Quarter notes a minute. Files may hold any positive value.
    pub bpm: f64,
}

/// A named point in time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Marker {
    /// From the start of the song.
    pub time_s: f64,
    /// Its text.
    pub label: String,
}

/// All that a MIDI file plays. The tracks of format 2 follow each other.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Song {
    /// In order of time; at one time, in order of track and then as stored.
    pub events: Vec<Event>,
    /// To the end of the last track, which may be well after the last note.
    pub seconds: f64,
    /// One for each track, empty if it has none.
    pub track_names: Vec<String>,
    /// In order of time. The first is at 0, and is 120 BPM unless the file says otherwise.
    pub tempo_map: Vec<TempoChange>,
    /// The first key signature.
    pub key: Option<Key>,
    /// The first time signature, as `(6, 8)`.
    pub time_signature: Option<(u8, u8)>,
    /// In order of time.
    pub markers: Vec<Marker>,
    /// In order of time. The first is at 0, and is 4/4 unless the file says otherwise.
    pub time_signatures: Vec<TimeSignature>,
    /// What was wrong with the file, and was read past.
    pub warnings: Vec<String>,
}

impl Song {
    /// Reads the bytes of a file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let file = parse::file(bytes)?;
        let mut song = Self {
            track_names: vec![String::new(); file.tracks.len()],
            time_signatures: vec![TimeSignature::COMMON],
            warnings: file.warnings,
            ..Self::default()
        };
        let together = if file.format == 2 { 1 } else { file.tracks.len() };
        for (index, tracks) in file.tracks.chunks(together).enumerate() {
            song.append(tracks, index, file.timing);
        }
        Ok(song)
    }

    /// Pairs each press with a release.
    ///
    /// Where notes of one key overlap, a release ends the oldest of its own track, or else the
    /// oldest on its channel. A note that no release is left for ends with the key's next press or
    /// release. All Notes Off and its like end those of their channel.
    pub fn notes(&self) -> Vec<Note> {
        pairing::notes(&self.events, self.seconds)
    }

    /// The events as an instrument needs them to play the [`notes`](Self::notes): a key comes up
    /// only when its last note ends, and a note of no length lasts 50 ms.
    pub fn performance(&self) -> Vec<Event> {
        pairing::performance(&self.events)
    }

    /// The quarter notes before each bar, from 0 and without end.
    pub fn bar_lines(&self) -> impl Iterator<Item = f64> {
        bars::lines(&self.time_signatures)
    }

    /// The length of the first bar, if a time signature cuts it shorter than the second.
    pub fn pickup_beats(&self) -> Option<f64> {
        bars::pickup_beats(&self.time_signatures)
    }

    /// The median tempo over the time up to the last release, which rubato does not upset.
    pub fn bpm(&self) -> f64 {
        let last = self.events.iter().rfind(|e| matches!(e.message, Message::NoteOff { .. }));
        let end_s = last.map_or(self.seconds, |event| event.time_s);
        let ends = self.tempo_map.iter().skip(1).map(|next| next.time_s.min(end_s)).chain([end_s]);
        let changes = self.tempo_map.iter().zip(ends).filter(|(change, _)| change.time_s <= end_s);
        let mut held: Vec<_> = changes.map(|(from, to_s)| (from.bpm, to_s - from.time_s)).collect();
        held.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut slower_s = 0.0;
        let median = held.into_iter().find(|(_, held_s)| {
            slower_s += held_s;
            slower_s >= end_s / 2.0
        });
        median.map_or(bpm(DEFAULT_BEAT_US), |(bpm, _)| bpm)
    }

    /// The quarter notes from the start to `time_s`.
    pub fn beat_at(&self, time_s: f64) -> f64 {
        let passed = self.tempo_map.partition_point(|change| change.time_s <= time_s);
        let change = self.tempo_map.get(passed.saturating_sub(1));
        change.map_or(0.0, |change| change.beat + (time_s - change.time_s) * change.bpm / 60.0)
    }

    /// Adds tracks that play together, after all that is there.
    fn append(&mut self, tracks: &[Track<'_>], first_track: usize, timing: Timing) {
        let mut items = Vec::new();
        for (index, track) in tracks.iter().enumerate() {
            items.extend(track.items.iter().map(|(tick, item)| (*tick, first_track + index, item)));
        }
        items.sort_by_key(|&(tick, ..)| tick);

        let mut clock = Clock::new(timing, self.seconds);
        self.change_tempo(self.seconds, DEFAULT_BEAT_US);
        for (tick, track, item) in items {
            let time_s = clock.seconds(tick);
            match *item {
                Item::Channel(channel, message) => {
                    self.events.push(Event { time_s, track, channel, message });
                }
                Item::Tempo(beat_us) => {
                    clock.set_tempo(tick, beat_us);
                    self.change_tempo(time_s, beat_us);
                }
                Item::Meta(kind, data) => self.annotate(time_s, track, kind, data),
            }
        }
        self.seconds = clock.seconds(tracks.iter().map(|track| track.end_tick).max().unwrap_or(0));
    }

    fn change_tempo(&mut self, time_s: f64, beat_us: u32) {
        let beat = self.beat_at(time_s);
        self.tempo_map.pop_if(|last| last.time_s == time_s);
        self.tempo_map.push(TempoChange { time_s, beat, bpm: bpm(beat_us) });
    }

    fn annotate(&mut self, time_s: f64, track: usize, kind: u8, data: &[u8]) {
        match (kind, data) {
            (meta::TRACK_NAME, _) if self.track_names[track].is_empty() => {
                self.track_names[track] = text::decode(data);
            }
            (meta::MARKER, _) => self.markers.push(Marker { time_s, label: text::decode(data) }),
            (meta::TIME_SIGNATURE, &[beats @ 1..=255, power @ 0..8, ..]) => {
                let (beat, unit) = (self.beat_at(time_s), 1 << power);
                self.time_signature.get_or_insert((beats, unit));
                self.time_signatures.pop_if(|last| last.beat == beat);
                self.time_signatures.push(TimeSignature { beat, count: beats, unit });
            }
            (meta::KEY_SIGNATURE, &[sharps, minor @ (0 | 1)]) => {
                // Each sharp raises the tonic by a fifth, from C major or A minor.
                let (mode, tonic) = if minor == 1 { (Mode::Minor, 9) } else { (Mode::Major, 0) };
                let tonic = PitchClass::new(tonic + 7 * i32::from(sharps as i8));
                self.key.get_or_insert(Key { tonic, mode });
            }
            _ => {}
        }
    }
}

fn bpm(beat_us: u32) -> f64 {
    60e6 / f64::from(beat_us)
}
