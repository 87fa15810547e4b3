//! Reads MIDI 1.0 from the wire, with the zones of MIDI Polyphonic Expression (MPE).

use super::{MidiMessage, NoteAction, NoteEvent};

const STATUS: u8 = 0x80;
const SYSTEM: u8 = 0xf0;
const REAL_TIME: u8 = 0xf8;

const DATA_COARSE: u8 = 6;
const DATA_FINE: u8 = 38;
const SUSTAIN: u8 = 64;
const TIMBRE: u8 = 74;
const NRPN_FINE: u8 = 98;
const NRPN_COARSE: u8 = 99;
const RPN_FINE: u8 = 100;
const RPN_COARSE: u8 = 101;
const ALL_SOUND_OFF: u8 = 120;
const RESET_CONTROLLERS: u8 = 121;
/// The four mode messages that follow it also end all notes.
const ALL_NOTES_OFF: u8 = 123;

const BEND_RANGE_RPN: [u8; 2] = [0, 0];
const MPE_ZONE_RPN: [u8; 2] = [0, 6];
const NO_RPN: [u8; 2] = [127, 127];
const USUAL_BEND_RANGE: [u8; 2] = [2, 0];
const MEMBER_BEND_RANGE: [u8; 2] = [48, 0];

#[derive(Clone, Copy, Debug)]
struct Channel {
    /// From -1 to just under 1.
    wheel: f32,
    /// Semitones and cents.
    bend_range: [u8; 2],
    rpn: [u8; 2],
}

impl Channel {
    fn bend(&self) -> NoteEvent {
        let [semitones, cents] = self.bend_range.map(f32::from);
        NoteEvent::bend(self.wheel * (semitones + cents / 100.0))
    }
}

/// Turns MIDI bytes into [`NoteEvent`]s, without a heap.
///
/// It takes running status, real-time bytes inside a message, and messages cut anywhere. A bend
/// spans 2 semitones unless RPN 0 says otherwise. Once RPN 6 has set up an MPE zone, its member
/// channels bend by 48 semitones, and the controls of its manager channel are for the whole
/// instrument. Program changes and system messages are passed over.
#[derive(Clone, Debug)]
pub struct MidiParser {
    channels: [Channel; 16],
    /// How many member channels the lower and the upper zone have.
    members: [u8; 2],
    /// The running status; `None` inside a system message.
    status: Option<u8>,
    first_data: Option<u8>,
}

impl Default for MidiParser {
    fn default() -> Self {
        Self::new()
    }
}

impl MidiParser {
    /// A parser with every wheel at rest, and no MPE zone.
    pub const fn new() -> Self {
        let channel = Channel { wheel: 0.0, bend_range: USUAL_BEND_RANGE, rpn: NO_RPN };
        Self { channels: [channel; 16], members: [0; 2], status: None, first_data: None }
    }

    /// The events that `bytes` complete: one message, several, or part of one.
    pub fn parse(&mut self, bytes: &[u8]) -> impl Iterator<Item = NoteEvent> {
        bytes.iter().filter_map(|&byte| self.push(byte))
    }

    /// Takes the next byte, and returns the event that it completes.
    pub fn push(&mut self, byte: u8) -> Option<NoteEvent> {
        if byte >= STATUS {
            if byte < REAL_TIME {
                (self.status, self.first_data) = ((byte < SYSTEM).then_some(byte), None);
            }
            return None;
        }
        let status = self.status?;
        let data = match self.first_data.take() {
            Some(first) => [first, byte],
            None if MidiMessage::data_len(status) == 1 => [byte, 0],
            None => {
                self.first_data = Some(byte);
                return None;
            }
        };
        self.interpret(status & 0x0f, MidiMessage::decode(status, data))
    }

    fn interpret(&mut self, channel: u8, message: MidiMessage) -> Option<NoteEvent> {
        let event = match message {
            MidiMessage::NoteOn(key, velocity) => {
                return Some(NoteEvent::note_on(key.into(), share(velocity)).on_channel(channel));
            }
            MidiMessage::NoteOff(key) => {
                return Some(NoteEvent::note_off(key.into()).on_channel(channel));
            }
            MidiMessage::KeyPressure(key, amount) => {
                let event = NoteEvent::pressure(share(amount)).for_note(key.into());
                return Some(event.on_channel(channel));
            }
            MidiMessage::Program(_) => return None,
            MidiMessage::ChannelPressure(amount) => NoteEvent::pressure(share(amount)),
            MidiMessage::Controller(number, value) => self.control(channel, number, value)?,
            MidiMessage::PitchBend(wheel) => {
                self.channels[usize::from(channel)].wheel = wheel;
                self.channels[usize::from(channel)].bend()
            }
        };
        let is_manager = managed_zone(channel).is_some_and(|zone| self.members[zone] > 0);
        Some(if is_manager { event } else { event.on_channel(channel) })
    }

    fn control(&mut self, channel: u8, number: u8, value: u8) -> Option<NoteEvent> {
        let state = &mut self.channels[usize::from(channel)];
        match (number, state.rpn) {
            (SUSTAIN, _) => return Some(NoteEvent::pedal(value >= 64)),
            (TIMBRE, _) => return Some(NoteEvent::timbre(share(value))),
            (ALL_SOUND_OFF, _) => return Some(NoteEvent::all_sound_off()),
            (ALL_NOTES_OFF.., _) => return Some(NoteEvent::all_notes_off()),
            (RESET_CONTROLLERS, _) => {
                (state.wheel, state.rpn) = (0.0, NO_RPN);
                return Some(NoteEvent::new(NoteAction::ResetControllers));
            }
            (DATA_COARSE | DATA_FINE, BEND_RANGE_RPN) => {
                let range =
                    if number == DATA_COARSE { [value, 0] } else { [state.bend_range[0], value] };
                self.set_bend_range(channel, range);
                return Some(self.channels[usize::from(channel)].bend());
            }
            (DATA_COARSE, MPE_ZONE_RPN) => self.set_zone(managed_zone(channel)?, value.min(15)),
            (RPN_COARSE, _) => state.rpn[0] = value,
            (RPN_FINE, _) => state.rpn[1] = value,
            (NRPN_COARSE | NRPN_FINE, _) => state.rpn = NO_RPN,
            _ => return Some(NoteEvent::controller(number, share(value))),
        }
        None
    }

    /// The zone of which `channel` is a member.
    fn zone(&self, channel: u8) -> Option<usize> {
        (0..2).find(|&zone| (1..=self.members[zone]).contains(&[channel, 15 - channel][zone]))
    }

    /// A range sent to one member of a zone is for them all.
    fn set_bend_range(&mut self, channel: u8, range: [u8; 2]) {
        let zone = self.zone(channel);
        for other in 0..16 {
            if other == channel || zone.is_some() && self.zone(other) == zone {
                self.channels[usize::from(other)].bend_range = range;
            }
        }
    }

    /// The other zone gives way where the two would overlap.
    fn set_zone(&mut self, zone: usize, members: u8) {
        let before: [_; 16] = core::array::from_fn(|channel| self.zone(channel as u8));
        self.members[zone] = members;
        if members > 0 {
            self.members[1 - zone] = self.members[1 - zone].min(14_u8.saturating_sub(members));
        }
        for (channel, before) in (0..16).zip(before) {
            self.channels[usize::from(channel)].bend_range = match self.zone(channel) {
                Some(now) if now == zone => MEMBER_BEND_RANGE,
                None if before.is_some() => USUAL_BEND_RANGE,
                _ => continue,
            };
        }
    }
}

/// The first channel manages the lower zone, and the last the upper.
fn managed_zone(channel: u8) -> Option<usize> {
    [0, 15].into_iter().position(|manager| manager == channel)
}

fn share(value: u8) -> f32 {
    f32::from(value) / 127.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    fn events(bytes: &[u8]) -> Vec<NoteEvent> {
        MidiParser::new().parse(bytes).collect()
    }

    #[test]
    fn running_status_outlives_real_time_bytes_but_not_system_messages() {
        let bytes = [0x92, 60, 0xf8, 127, 60, 0, 0xf0, 1, 2, 0xf7, 61, 9, 0xc2, 5, 0xd2, 127, 0];
        let wanted = [
            NoteEvent::note_on(60.0, 1.0),
            NoteEvent::note_off(60.0),
            NoteEvent::pressure(1.0),
            NoteEvent::pressure(0.0),
        ];
        assert_eq!(events(&bytes), wanted.map(|event| event.on_channel(2)));
    }

    #[test]
    fn controllers_with_a_meaning_get_their_own_events() {
        let bytes = [0xb0, 64, 64, 74, 0, 1, 127, 120, 0, 125, 0, 0xa0, 60, 127];
        let wanted = [
            NoteEvent::pedal(true),
            NoteEvent::timbre(0.0),
            NoteEvent::controller(1, 1.0),
            NoteEvent::all_sound_off(),
            NoteEvent::all_notes_off(),
            NoteEvent::pressure(1.0).for_note(60.0),
        ];
        assert_eq!(events(&bytes), wanted.map(|event| event.on_channel(0)));
    }

    #[test]
    fn a_new_bend_range_moves_a_wheel_that_is_off_centre() {
        let bytes = [0xe3, 0, 0, 0xb3, 101, 0, 100, 0, 6, 12, 38, 50, 99, 1, 6, 3];
        let bends = [-2.0, -12.0, -12.5].map(|semitones| NoteEvent::bend(semitones).on_channel(3));
        assert_eq!(events(&bytes)[..3], bends);
        assert_eq!(events(&bytes)[3], NoteEvent::controller(6, 3.0 / 127.0).on_channel(3));
    }

    #[test]
    fn an_mpe_zone_widens_its_members_and_its_manager_bends_them_all() {
        let zone = |members| [0xb0, 101, 0, 100, 6, 6, members];
        let wheels = [0xe0, 0, 0, 0xe4, 0, 0, 0xe5, 0, 0];
        let bend = |semitones, channel| NoteEvent { channel, ..NoteEvent::bend(semitones) };
        let on = [bend(-2.0, None), bend(-48.0, Some(4)), bend(-2.0, Some(5))];
        assert_eq!(events(&[&zone(4)[..], &wheels].concat()), on);
        let off = [0, 4, 5].map(|channel| bend(-2.0, Some(channel)));
        assert_eq!(events(&[&zone(4)[..], &zone(0), &wheels].concat()), off);
    }
}
