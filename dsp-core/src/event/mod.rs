//! What a player does to an instrument, and the MIDI bytes that say so.
//!
//! ```
//! use dsp_core::event::{MidiParser, NoteEvent};
//!
//! let mut parser = MidiParser::new();
//! let events: Vec<_> = parser.parse(&[0x91, 60, 127, 60, 0]).collect();
//! assert_eq!(events[0], NoteEvent::note_on(60.0, 1.0).on_channel(1));
//! assert_eq!(events[1], NoteEvent::note_off(60.0).on_channel(1));
//! ```

mod message;
mod note;
mod parser;

pub use message::MidiMessage;
pub use note::{Expression, NoteAction, NoteEvent};
pub use parser::MidiParser;
