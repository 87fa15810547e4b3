//! The three kinds of type that a catalogue takes, and each of them as a voice in a box.

use crate::instrument::{Drum, Voice};
use crate::poly::{MonoOrStereo, Render, Rendered};
use crate::{play::Playable, wraps::wraps};
use alloc::boxed::Box;
use dsp_core::event::{Expression, NoteEvent};
use dsp_core::{forward_params, param::Parameters, prelude::*, units};

pub(crate) trait AnyVoice: Render + Parameters + Send + Sync {}
impl<T: Render + Parameters + Send + Sync> AnyVoice for T {}

pub(crate) trait AnyPlayable: Playable + Parameters + Send + Sync {}
impl<T: Playable + Parameters + Send + Sync> AnyPlayable for T {}

/// A mono or stereo [`Voice`] or [`Drum`], or a [`Playable`], that has [`Parameters`]. The
/// compiler works out which, so this is never named or implemented by hand.
#[diagnostic::on_unimplemented(
    note = "it needs `Parameters + Send + Sync`, and either `Playable`, or `Voice` or `Drum` with `Source` or `StereoSource`"
)]
pub trait IntoInstrument<Kind> {
    /// Puts it in a box.
    fn boxed(self) -> Boxed;
}

/// What [`IntoInstrument`] gives.
#[expect(missing_debug_implementations, reason = "users never hold one")]
pub struct Boxed(pub(super) Instance);

pub(super) enum Instance {
    Voice(Box<dyn AnyVoice>),
    Drum(Box<dyn AnyVoice>),
    Playable(Box<dyn AnyPlayable>),
}

impl Instance {
    pub(super) fn into_voice(self) -> Box<dyn AnyVoice> {
        match self {
            Self::Voice(voice) | Self::Drum(voice) => voice,
            Self::Playable(instrument) => {
                Box::new(Rendered::new(OneKey { instrument, pitch: None }))
            }
        }
    }
}

#[derive(Debug)]
pub enum AsVoice<const CHANNELS: usize> {}
#[derive(Debug)]
pub enum AsDrum<const CHANNELS: usize> {}
#[derive(Debug)]
pub enum AsPlayable {}

impl<T, const CHANNELS: usize> IntoInstrument<AsVoice<CHANNELS>> for T
where
    T: Voice + MonoOrStereo<CHANNELS> + Parameters + Send + Sync + 'static,
{
    fn boxed(self) -> Boxed {
        Boxed(Instance::Voice(Box::new(Rendered::new(self))))
    }
}

impl<T, const CHANNELS: usize> IntoInstrument<AsDrum<CHANNELS>> for T
where
    T: Drum + MonoOrStereo<CHANNELS> + Parameters + Send + Sync + 'static,
{
    fn boxed(self) -> Boxed {
        Struck { drum: self, strike: |drum, _, velocity| drum.trigger(velocity) }.boxed()
    }
}

impl<T: Playable + Parameters + Send + Sync + 'static> IntoInstrument<AsPlayable> for T {
    fn boxed(self) -> Boxed {
        Boxed(Instance::Playable(Box::new(self)))
    }
}

/// A drum as a voice. `strike` takes the note's frequency and velocity.
pub(crate) struct Struck<T> {
    pub drum: T,
    pub strike: fn(&mut T, f32, f32),
}

pub(crate) enum AsStruck<const CHANNELS: usize> {}

impl<T, const CHANNELS: usize> IntoInstrument<AsStruck<CHANNELS>> for Struck<T>
where
    T: Processor + MonoOrStereo<CHANNELS> + Parameters + Send + Sync + 'static,
{
    fn boxed(self) -> Boxed {
        let render = |this: &mut Self, left: &mut [f32], right: &mut [f32]| {
            this.drum.render_channels(left, right);
        };
        Boxed(Instance::Drum(Box::new(Rendered { voice: self, is_stereo: CHANNELS == 2, render })))
    }
}

wraps!(impl[T: Processor] Struck<T>, drum);
forward_params!(impl[T: Parameters] Struck<T>, self => self.drum);

impl<T: Processor> Voice for Struck<T> {
    fn note_on(&mut self, hz: f32, velocity: f32) {
        (self.strike)(&mut self.drum, hz, velocity);
    }

    fn note_off(&mut self) {}

    fn set_frequency_hz(&mut self, _hz: f32) {}
}

/// A whole instrument as one voice of a rack's slot.
struct OneKey {
    instrument: Box<dyn AnyPlayable>,
    pitch: Option<f32>,
}

wraps!(OneKey, instrument);

impl StereoSource for OneKey {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.instrument.render(left, right);
    }
}

impl Voice for OneKey {
    fn note_on(&mut self, hz: f32, velocity: f32) {
        self.note_off();
        let pitch = *self.pitch.insert(units::hz_to_note(hz));
        self.instrument.handle(NoteEvent::bend(0.0));
        self.instrument.handle(NoteEvent::note_on(pitch, velocity));
    }

    fn note_off(&mut self) {
        if let Some(pitch) = self.pitch.take() {
            self.instrument.handle(NoteEvent::note_off(pitch));
        }
    }

    fn set_frequency_hz(&mut self, hz: f32) {
        if let Some(pitch) = self.pitch {
            self.instrument.handle(NoteEvent::bend(units::hz_to_note(hz) - pitch));
        }
    }

    fn note_expression(&mut self, expression: Expression) {
        let action = dsp_core::event::NoteAction::Express { pitch: None, expression };
        self.instrument.handle(NoteEvent::new(action));
    }
}

impl Voice for Box<dyn AnyVoice> {
    fn note_on(&mut self, hz: f32, velocity: f32) {
        (**self).note_on(hz, velocity);
    }

    fn note_off(&mut self) {
        (**self).note_off();
    }

    fn set_frequency_hz(&mut self, hz: f32) {
        (**self).set_frequency_hz(hz);
    }

    fn note_expression(&mut self, expression: Expression) {
        (**self).note_expression(expression);
    }
}

impl Render for Box<dyn AnyVoice> {
    fn is_stereo(&self) -> bool {
        (**self).is_stereo()
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        Render::render(&mut **self, left, right);
    }
}
