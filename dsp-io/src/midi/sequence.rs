//! Builds a format 1 file in 4/4 from notes in beats.

use super::{Message, meta};
use crate::output::{self, WriteError};
use dsp_core::music::{Key, Mode, Tempo};
use std::{ops::Range, path::Path};

/// Divisible by 3, 5 and 64, so that tuplets and short notes are exact.
const TICKS_PER_BEAT: u16 = 960;
/// The longest time that a file can state.
const MAX_TICK: u32 = 0x0fff_ffff;
/// Four quarter notes, a click on each, eight 32nds to the quarter.
const FOUR_FOUR: [u8; 4] = [4, 2, 24, 8];

/// Events as their tick and their bytes.
type Events = Vec<(u32, Vec<u8>)>;

/// Music to be written as a MIDI file. Times are in quarter notes, clamped to 0 to 279,620.
#[derive(Clone, Debug)]
pub struct Sequence {
    /// The first track: tempo, signatures and markers.
    conductor: Events,
    parts: Vec<Part>,
    end_tick: u32,
}

impl Sequence {
    /// An empty sequence at `tempo`.
    pub fn new(tempo: Tempo) -> Self {
        let conductor = vec![(0, meta_event(meta::TIME_SIGNATURE, &FOUR_FOUR))];
        let mut sequence = Self { conductor, parts: Vec::new(), end_tick: 0 };
        sequence.add_tempo(0.0, tempo);
        sequence
    }

    /// Gives the sequence a title.
    #[must_use]
    pub fn with_name(mut self, name: &str) -> Self {
        self.conductor.insert(0, (0, meta_event(meta::TRACK_NAME, name.as_bytes())));
        self
    }

    /// States the key, by its signature with the fewest accidentals.
    #[must_use]
    pub fn with_key(mut self, key: Key) -> Self {
        let is_minor = key.mode == Mode::Minor;
        let major_tonic = key.tonic.semitones() + if is_minor { 3 } else { 0 };
        let sharps = (7 * major_tonic + 5) % 12 - 5;
        self.conductor.push((0, meta_event(meta::KEY_SIGNATURE, &[sharps as u8, is_minor.into()])));
        self
    }

    /// Makes the file last at least `beats`, so that a loop keeps its final rest.
    #[must_use]
    pub fn with_length_beats(self, beats: f64) -> Self {
        Self { end_tick: tick(beats), ..self }
    }

    /// Changes the tempo at `beat`.
    pub fn add_tempo(&mut self, beat: f64, tempo: Tempo) -> &mut Self {
        let beat_us = (tempo.seconds(1.0) * 1e6).round() as u32;
        self.conductor.push((tick(beat), meta_event(meta::TEMPO, &beat_us.to_be_bytes()[1..])));
        self
    }

    /// Names the point at `beat`, as the start of a section.
    pub fn add_marker(&mut self, beat: f64, label: &str) -> &mut Self {
        self.conductor.push((tick(beat), meta_event(meta::MARKER, label.as_bytes())));
        self
    }

    /// Adds a named track on `channel` (0 to 15; 9 for drums), and returns it to be filled.
    /// A file holds the first 65,534.
    pub fn add_part(&mut self, name: &str, channel: u8) -> &mut Part {
        let events = vec![(0, meta_event(meta::TRACK_NAME, name.as_bytes()))];
        self.parts.push_mut(Part { channel, events, notes: Vec::new() })
    }

    /// The bytes of the file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let tracks =
            [self.conductor.clone()].into_iter().chain(self.parts.iter().map(Part::events));
        let tracks: Vec<_> = tracks.take(u16::MAX.into()).collect();
        let header = [1, tracks.len() as u16, TICKS_PER_BEAT].map(u16::to_be_bytes);
        let mut bytes = chunk(b"MThd", header.as_flattened());
        bytes.extend(tracks.into_iter().flat_map(|events| track(events, self.end_tick)));
        bytes
    }

    /// Writes the file, [whole or not at all](crate::output).
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        output::write(path, self.to_bytes())
    }
}

/// One instrument's track in a [`Sequence`]. Things may be added in any order.
#[derive(Clone, Debug)]
pub struct Part {
    channel: u8,
    events: Events,
    /// The note, its ticks and its velocity.
    notes: Vec<(u8, Range<u32>, u8)>,
}

impl Part {
    /// Holds `note` (0 to 127) over `beats` at `velocity` (1 to 127). A key cannot be down twice,
    /// so the next note of the same pitch cuts this one short.
    pub fn add_note(&mut self, beats: Range<f64>, note: u8, velocity: u8) -> &mut Self {
        let start = tick(beats.start).min(MAX_TICK - 1);
        self.notes.push((note.min(127), start..tick(beats.end).max(start + 1), velocity));
        self
    }

    /// Sends `message` at `beat`, before any note that starts there.
    pub fn add_message(&mut self, beat: f64, message: Message) -> &mut Self {
        self.events.push((tick(beat), self.encode(message)));
        self
    }

    fn encode(&self, message: Message) -> Vec<u8> {
        let bytes = message.to_bytes(self.channel);
        bytes[..=dsp_core::event::MidiMessage::data_len(bytes[0])].into()
    }

    /// At one tick, releases come before presses, so that a repeated note sounds again.
    fn events(&self) -> Events {
        let mut notes = self.notes.clone();
        notes.sort_by_key(|(note, ticks, _)| (*note, ticks.start, std::cmp::Reverse(ticks.end)));
        notes.dedup_by_key(|(note, ticks, _)| (*note, ticks.start));
        let mut events = self.events.clone();
        for (index, &(note, ref ticks, _)) in notes.iter().enumerate() {
            let next = notes.get(index + 1).filter(|next| next.0 == note);
            let end = next.map_or(ticks.end, |next| ticks.end.min(next.1.start));
            events.push((end, self.encode(Message::NoteOff { note })));
        }
        for (note, ticks, velocity) in notes {
            events.push((ticks.start, self.encode(Message::NoteOn { note, velocity })));
        }
        events
    }
}

fn tick(beat: f64) -> u32 {
    ((beat * f64::from(TICKS_PER_BEAT)).round() as u32).min(MAX_TICK)
}

fn track(mut events: Events, end_tick: u32) -> Vec<u8> {
    events.sort_by_key(|(tick, _)| *tick);
    let end_tick = events.last().map_or(end_tick, |(tick, _)| end_tick.max(*tick));
    events.push((end_tick, meta_event(meta::END_OF_TRACK, &[])));
    let (mut bytes, mut now) = (Vec::new(), 0);
    for (tick, event) in events {
        bytes.extend(number(tick - now).chain(event));
        now = tick;
    }
    chunk(b"MTrk", &bytes)
}

fn meta_event(kind: u8, data: &[u8]) -> Vec<u8> {
    let length = number(data.len() as u32);
    [meta::STATUS, kind].into_iter().chain(length).chain(data.iter().copied()).collect()
}

/// A variable-length quantity.
fn number(value: u32) -> impl Iterator<Item = u8> {
    let leading = [21, 14, 7].into_iter().map(move |shift| value >> shift).filter(|&high| high > 0);
    leading.map(|high| high as u8 | 0x80).chain([value as u8 & 0x7f])
}

fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_be_bytes(), body].concat()
}
