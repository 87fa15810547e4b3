//! Standard MIDI Files: a [`Song`] is one read into seconds, a [`Sequence`] one to write in beats.
//!
//! ```
//! use dsp_core::music::Tempo;
//! use dsp_io::midi::{Message, Sequence, Song};
//!
//! let mut sequence = Sequence::new(Tempo::new(150.0)?);
//! sequence.add_part("lead", 0).add_note(1.0..2.0, 69, 100);
//!
//! let song = Song::from_bytes(&sequence.to_bytes())?;
//! assert_eq!(song.events[0].time_s, 0.4);
//! assert_eq!(song.events[0].message, Message::NoteOn { note: 69, velocity: 100 });
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bars;
mod clock;
mod error;
mod event;
mod message;
mod pairing;
mod parse;
mod sequence;
mod song;
#[cfg(test)]
mod tests;
mod text;

pub use bars::TimeSignature;
pub use error::Error;
pub use event::{Event, Note};
pub use message::Message;
pub use sequence::{Part, Sequence};
pub use song::{Marker, Song, TempoChange};

/// The largest file that [`read`] takes.
pub const MAX_BYTES: usize = 16 << 20;

/// The kinds of meta event that are read or written.
mod meta {
    pub(super) const STATUS: u8 = 0xff;
    pub(super) const TRACK_NAME: u8 = 0x03;
    pub(super) const MARKER: u8 = 0x06;
    pub(super) const END_OF_TRACK: u8 = 0x2f;
    pub(super) const TEMPO: u8 = 0x51;
    pub(super) const TIME_SIGNATURE: u8 = 0x58;
    pub(super) const KEY_SIGNATURE: u8 = 0x59;
}

/// Reads a file of format 0, 1 or 2, bare or in a RIFF wrapper.
pub fn read(path: impl AsRef<std::path::Path>) -> Result<Song, Error> {
    let path = path.as_ref();
    let bytes = crate::input::read(path, MAX_BYTES).map_err(Error::new);
    let song = bytes.and_then(|bytes| Song::from_bytes(&bytes));
    song.map_err(|error| Error { path: Some(path.into()), ..error })
}

/// Whether a file that starts with these bytes (12 are enough) is a MIDI file.
pub fn is_midi(start: &[u8]) -> bool {
    start.starts_with(b"MThd") || (start.starts_with(b"RIFF") && start.get(8..12) == Some(b"RMID"))
}
