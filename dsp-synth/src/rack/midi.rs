//! Reads MIDI 1.0 from the wire, and keeps each channel's pitch wheel and pedal.

use dsp_core::units;

const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const CONTROLLER: u8 = 0xb0;
const PROGRAM: u8 = 0xc0;
const CHANNEL_PRESSURE: u8 = 0xd0;
const PITCH_BEND: u8 = 0xe0;
const SYSTEM: u8 = 0xf0;
const REAL_TIME: u8 = 0xf8;

const DATA_COARSE: u8 = 6;
const DATA_FINE: u8 = 38;
const SUSTAIN: u8 = 64;
const NRPN_FINE: u8 = 98;
const NRPN_COARSE: u8 = 99;
const RPN_FINE: u8 = 100;
const RPN_COARSE: u8 = 101;
const ALL_SOUND_OFF: u8 = 120;
const RESET_CONTROLLERS: u8 = 121;
/// The four mode messages that follow it also end all notes.
const ALL_NOTES_OFF: u8 = 123;

const BEND_RANGE_RPN: [u8; 2] = [0, 0];
const NO_RPN: [u8; 2] = [127, 127];

/// What a message means to a slot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Event {
    KeyDown {
        key: u8,
        velocity: f32,
    },
    KeyUp {
        key: u8,
    },
    AllKeysUp,
    /// Every note ends, whatever the pedal does.
    Silence,
    /// The wheel or the pedal moved.
    Controllers,
}

#[derive(Clone, Copy, Debug)]
struct Channel {
    /// From -1 to just under 1.
    wheel: f32,
    /// Semitones and cents.
    bend_range: [u8; 2],
    pedal: bool,
    rpn: [u8; 2],
}

impl Channel {
    const FRESH: Self = Self { wheel: 0.0, bend_range: [2, 0], pedal: false, rpn: NO_RPN };

    fn control(&mut self, controller: u8, value: u8) -> Option<Event> {
        match controller {
            SUSTAIN => self.pedal = value >= 64,
            RPN_COARSE => self.rpn[0] = value,
            RPN_FINE => self.rpn[1] = value,
            NRPN_COARSE | NRPN_FINE => self.rpn = NO_RPN,
            DATA_COARSE if self.rpn == BEND_RANGE_RPN => self.bend_range = [value, 0],
            DATA_FINE if self.rpn == BEND_RANGE_RPN => self.bend_range[1] = value,
            RESET_CONTROLLERS => *self = Self { bend_range: self.bend_range, ..Self::FRESH },
            ALL_SOUND_OFF => return Some(Event::Silence),
            ALL_NOTES_OFF.. => return Some(Event::AllKeysUp),
            _ => return None,
        }
        Some(Event::Controllers)
    }
}

/// The sixteen channels, and the message that is arriving.
#[derive(Clone, Debug)]
pub(super) struct Channels {
    channels: [Channel; 16],
    /// The running status; `None` inside a system message.
    status: Option<u8>,
    first_data: Option<u8>,
}

impl Channels {
    pub(super) fn new() -> Self {
        Self { channels: [Channel::FRESH; 16], status: None, first_data: None }
    }

    /// The pitch wheel as a ratio.
    pub(super) fn bend(&self, channel: u8) -> f32 {
        let Channel { wheel, bend_range, .. } = self.channels[usize::from(channel)];
        let [semitones, cents] = bend_range.map(f32::from);
        units::cents_to_ratio(wheel * (100.0 * semitones + cents))
    }

    pub(super) fn pedal(&self, channel: u8) -> bool {
        self.channels[usize::from(channel)].pedal
    }

    /// Takes the next byte. If it ends a message that matters, returns its channel and meaning.
    pub(super) fn read(&mut self, byte: u8) -> Option<(u8, Event)> {
        if byte >= NOTE_OFF {
            if byte < REAL_TIME {
                (self.status, self.first_data) = ((byte < SYSTEM).then_some(byte), None);
            }
            return None;
        }
        let (kind, number) = (self.status? & 0xf0, self.status? & 0x0f);
        let Some(first) = self.first_data.take() else {
            self.first_data = (!matches!(kind, PROGRAM | CHANNEL_PRESSURE)).then_some(byte);
            return None;
        };
        let channel = &mut self.channels[usize::from(number)];
        let event = match kind {
            NOTE_ON if byte > 0 => Event::KeyDown { key: first, velocity: f32::from(byte) / 127.0 },
            NOTE_ON | NOTE_OFF => Event::KeyUp { key: first },
            CONTROLLER => channel.control(first, byte)?,
            PITCH_BEND => {
                channel.wheel = (f32::from(byte) * 128.0 + f32::from(first)) / 8192.0 - 1.0;
                Event::Controllers
            }
            _ => return None,
        };
        Some((number, event))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn running_status_survives_real_time_bytes_and_ends_at_a_system_message() {
        let bytes = [
            60, 0x92, 60, 0xf8, 127, 60, 0, 0xf0, 1, 2, 3, 0xf7, 4, 5, 0xc2, 7, 0, 0x82, 0x81, 61,
            9,
        ];
        let mut channels = Channels::new();
        let events: Vec<_> = bytes.into_iter().filter_map(|byte| channels.read(byte)).collect();
        let down = Event::KeyDown { key: 60, velocity: 1.0 };
        assert_eq!(
            events,
            [(2, down), (2, Event::KeyUp { key: 60 }), (1, Event::KeyUp { key: 61 })]
        );
    }
}
