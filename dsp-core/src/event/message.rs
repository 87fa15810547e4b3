//! The channel messages of MIDI 1.0, as files and ports both spell them.

/// The 14-bit value of a pitch wheel at rest.
const BEND_CENTRE: f32 = 8192.0;

/// A channel message before it is given a meaning. Its numbers run from 0 to 127.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MidiMessage {
    /// A key and its velocity, which is never 0.
    NoteOn(u8, u8),
    /// A key comes up.
    NoteOff(u8),
    /// A key and the pressure on it.
    KeyPressure(u8, u8),
    /// A controller's number and value.
    Controller(u8, u8),
    /// Another instrument is chosen.
    Program(u8),
    /// The pressure on the whole keyboard.
    ChannelPressure(u8),
    /// The pitch wheel, from -1 to just under 1.
    PitchBend(f32),
}

impl MidiMessage {
    /// How many data bytes follow a channel's status byte.
    pub fn data_len(status: u8) -> usize {
        if matches!(status >> 4, 0xc | 0xd) { 1 } else { 2 }
    }

    /// The message of a status byte from 0x80 to 0xef, and the data that follow it.
    pub fn decode(status: u8, [first, second]: [u8; 2]) -> Self {
        match status >> 4 {
            0x9 if second > 0 => Self::NoteOn(first, second),
            0x8 | 0x9 => Self::NoteOff(first),
            0xa => Self::KeyPressure(first, second),
            0xb => Self::Controller(first, second),
            0xc => Self::Program(first),
            0xd => Self::ChannelPressure(first),
            _ => {
                Self::PitchBend((f32::from(second) * 128.0 + f32::from(first)) / BEND_CENTRE - 1.0)
            }
        }
    }
}
