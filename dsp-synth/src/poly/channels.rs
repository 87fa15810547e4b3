//! Where each channel's wheel, pressure and pedal stand.

use dsp_core::event::{Expression, NoteAction, NoteEvent};
use dsp_core::math;

/// Wider than any pitch can move and still be heard.
const MAX_BEND_SEMITONES: f32 = 128.0;
/// The place of what is sent to the whole instrument, after MIDI's sixteen channels.
const WHOLE: usize = 16;

#[derive(Clone, Copy, Debug)]
struct Channel {
    bend_semitones: f32,
    pressure: f32,
    timbre: f32,
    pedal: bool,
}

impl Channel {
    const AT_REST: Self = Self { bend_semitones: 0.0, pressure: 0.0, timbre: 0.5, pedal: false };
}

#[derive(Clone, Debug)]
pub(crate) struct Channels([Channel; WHOLE + 1]);

impl Channels {
    pub(crate) const AT_REST: Self = Self([Channel::AT_REST; WHOLE + 1]);

    pub(crate) fn follow(&mut self, event: NoteEvent) {
        let (own, every) = match event.channel {
            Some(_) => (place(event.channel), place(event.channel)..=place(event.channel)),
            None => (WHOLE, 0..=WHOLE),
        };
        match event.action {
            NoteAction::Pedal(is_down) => self.0[own].pedal = is_down,
            NoteAction::ResetControllers => self.0[every].fill(Channel::AT_REST),
            NoteAction::Express { pitch: None, expression } => match in_range(expression) {
                Some(Expression::Bend(semitones)) => self.0[own].bend_semitones = semitones,
                Some(Expression::Pressure(x)) => {
                    self.0[every].iter_mut().for_each(|c| c.pressure = x)
                }
                Some(Expression::Timbre(x)) => self.0[every].iter_mut().for_each(|c| c.timbre = x),
                _ => {}
            },
            _ => {}
        }
    }

    pub(super) fn bend_semitones(&self, channel: Option<u8>) -> f32 {
        let own = channel.map_or(0.0, |_| self.0[place(channel)].bend_semitones);
        own + self.0[WHOLE].bend_semitones
    }

    pub(super) fn pedal(&self, channel: Option<u8>) -> bool {
        self.0[place(channel)].pedal || self.0[WHOLE].pedal
    }

    /// What a new note on `channel` starts with.
    pub(super) fn touch(&self, channel: Option<u8>) -> [Expression; 2] {
        let Channel { pressure, timbre, .. } = self.0[place(channel)];
        [Expression::Pressure(pressure), Expression::Timbre(timbre)]
    }
}

fn place(channel: Option<u8>) -> usize {
    channel.map_or(WHOLE, |channel| usize::from(channel).min(WHOLE - 1))
}

/// `expression` clamped to its range; `None` for NaN.
pub(super) fn in_range(mut expression: Expression) -> Option<Expression> {
    let (value, max) = match &mut expression {
        Expression::Bend(semitones) => (semitones, MAX_BEND_SEMITONES),
        Expression::Pressure(value)
        | Expression::Timbre(value)
        | Expression::Controller { value, .. } => (value, 1.0),
        _ => return None,
    };
    let min = if max > 1.0 { -max } else { 0.0 };
    *value = math::clamp_or(*value, min..=max, f32::NAN);
    (!value.is_nan()).then_some(expression)
}
