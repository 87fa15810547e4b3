//! Channel messages of MIDI 1.0.

use dsp_core::event::MidiMessage;

/// The 14-bit value of a pitch wheel at rest.
const BEND_CENTRE: f32 = 8192.0;

/// What happens on a channel. Numbers run from 0 to 127.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Message {
    /// A key goes down.
    NoteOn {
        /// 60 is middle C.
        note: u8,
        /// Never 0, which is read as [`NoteOff`](Self::NoteOff).
        velocity: u8,
    },
    /// A key comes up.
    NoteOff {
        /// 60 is middle C.
        note: u8,
    },
    /// The pressure on one key changes.
    KeyPressure {
        /// 60 is middle C.
        note: u8,
        /// How hard.
        pressure: u8,
    },
    /// A controller moves.
    Controller {
        /// 64 is the sustain pedal.
        number: u8,
        /// Its new position. A switch is on from 64.
        value: u8,
    },
    /// Another instrument is chosen.
    Program(u8),
    /// The pressure on the whole keyboard changes.
    ChannelPressure(u8),
    /// The pitch wheel moves, from -1 to just under 1.
    PitchBend(f32),
}

impl Message {
    pub(super) fn decode(status: u8, data: [u8; 2]) -> Self {
        match MidiMessage::decode(status, data) {
            MidiMessage::NoteOn(note, velocity) => Self::NoteOn { note, velocity },
            MidiMessage::NoteOff(note) => Self::NoteOff { note },
            MidiMessage::KeyPressure(note, pressure) => Self::KeyPressure { note, pressure },
            MidiMessage::Controller(number, value) => Self::Controller { number, value },
            MidiMessage::Program(program) => Self::Program(program),
            MidiMessage::ChannelPressure(pressure) => Self::ChannelPressure(pressure),
            MidiMessage::PitchBend(wheel) => Self::PitchBend(wheel),
        }
    }

    /// The bytes on the wire for `channel` (0 to 15), with numbers clamped to their ranges. The
    /// third is zero for the two messages that have none.
    pub fn to_bytes(self, channel: u8) -> [u8; 3] {
        let (kind, first, second) = match self {
            Self::NoteOff { note } => (0x80, note, 64),
            Self::NoteOn { note, velocity } => (0x90, note, velocity.max(1)),
            Self::KeyPressure { note, pressure } => (0xa0, note, pressure),
            Self::Controller { number, value } => (0xb0, number, value),
            Self::Program(program) => (0xc0, program, 0),
            Self::ChannelPressure(pressure) => (0xd0, pressure, 0),
            Self::PitchBend(bend) => {
                let steps = (bend * BEND_CENTRE).round().clamp(-BEND_CENTRE, BEND_CENTRE - 1.0);
                let value = steps as i16 + BEND_CENTRE as i16;
                (0xe0, (value & 0x7f) as u8, (value >> 7) as u8)
            }
        };
        [kind | channel.min(15), first.min(127), second.min(127)]
    }
}
