//! What happens in a song, and when.

use super::Message;

/// A message and its time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// From the start of the song.
    pub time_s: f64,
    /// The index of its track.
    pub track: usize,
    /// From 0 to 15. General MIDI has drums on 9.
    pub channel: u8,
    /// What happens.
    pub message: Message,
}

/// A key from its press to its release.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Note {
    /// When it is pressed.
    pub start_s: f64,
    /// When it is released, whatever the pedal does; if it never is, at the key's next press or
    /// the song's end.
    pub end_s: f64,
    /// The index of its track.
    pub track: usize,
    /// From 0 to 15.
    pub channel: u8,
    /// 60 is middle C.
    pub note: u8,
    /// From 1 to 127.
    pub velocity: u8,
}
