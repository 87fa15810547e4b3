//! The one trait of a generator, and what passes through it.

use super::{Control, MAX_CUSTOM_PARAMS};

/// One voice of raw sound, which a rack slot shapes, triggers and mixes.
///
/// Every method is called on the audio thread, so none may allocate, lock or panic. Aim for peaks
/// below 0.98, where the limiter starts, and match the loudness with
/// [`output_trim_db`](super::Metadata::output_trim_db).
pub trait Generator: Send {
    /// Takes the controls: before the first frame, before each trigger, and when one changes.
    ///
    /// Values arrive in steps. The setters of `dsp_core` glide by themselves; put any other value
    /// through a [`Smoother`](dsp_core::Smoother).
    fn set_controls(&mut self, controls: &Controls);

    /// Overwrites [`Output::mono`] or [`Output::stereo`] with the next frames.
    fn render(&mut self, out: Output<'_>);

    /// Forgets all sound. The controls stay, and glides jump to their ends.
    fn reset(&mut self);

    /// A note starts on the next frame, with a velocity from 0 to 1. This is the place to start
    /// an envelope of the generator's own.
    fn trigger(&mut self, _velocity: f32) {}

    /// The note's key comes up, or its drone ends. A note from the clock is never released.
    fn release(&mut self) {}

    /// Who shapes the amplitude. It is asked once.
    fn amplitude(&self) -> Amplitude {
        Amplitude::Shared
    }

    /// How the generator keeps sounding while the envelope source is off.
    fn drone(&self, _controls: &Controls) -> Drone {
        Drone::Held
    }

    /// Whether it is silent until the next trigger, so that one with [`Amplitude::Own`] can rest.
    fn is_idle(&self) -> bool {
        false
    }
}

/// The controls of one voice, already mapped to real units and held within their ranges.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Controls {
    /// FRQ, or the pitch of the note with its bend.
    pub frequency_hz: f32,
    /// CUT, which the slot's filter applies.
    pub cutoff_hz: f32,
    /// RES as 1 / Q, from 1 (none) down to 0.1, which the slot's filter applies.
    pub rq: f32,
    /// ATK.
    pub attack_s: f32,
    /// DEC.
    pub decay_s: f32,
    /// P1 to P5, in the order and units of the metadata that the generator was registered with.
    pub custom: [f32; MAX_CUSTOM_PARAMS],
}

impl Controls {
    pub(crate) fn get(&self, control: Control) -> f32 {
        match control {
            Control::Frequency => self.frequency_hz,
            Control::Cutoff => self.cutoff_hz,
            Control::Resonance => self.rq,
            Control::Attack => self.attack_s,
            Control::Decay => self.decay_s,
            Control::Custom(index) => self.custom.get(index).copied().unwrap_or(0.0),
        }
    }
}

/// Who shapes a generator's amplitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Amplitude {
    /// The slot's envelope applies ATK, DEC and the velocity. While it is closed the generator
    /// rests, and the next note starts from a [`reset`](Generator::reset).
    Shared,
    /// The generator applies them itself, and is silent until its first trigger.
    Own,
}

/// How a generator keeps sounding while its slot's envelope source is off.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Drone {
    /// One trigger starts an endless note.
    Held,
    /// It dies away, and is struck again on each tick of the slot's clock.
    Clocked,
    /// It dies away, and is struck again at a rate of its own.
    Repeated {
        /// Strikes a second, clamped to 0.01..=100.
        hz: f32,
    },
}

/// The block that a generator fills: one channel or two, as it chooses.
#[derive(Debug)]
pub struct Output<'a> {
    left: &'a mut [f32],
    right: &'a mut [f32],
    is_stereo: &'a mut bool,
}

impl<'a> Output<'a> {
    /// Lets `generator` fill the channels, and returns whether it filled both. A mono one fills
    /// only `left`. This is how to run a generator outside a rack.
    pub fn fill(generator: &mut dyn Generator, left: &mut [f32], right: &mut [f32]) -> bool {
        let (left, right) = dsp_core::block::same_length(left, right);
        let mut is_stereo = false;
        generator.render(Output { left, right, is_stereo: &mut is_stereo });
        is_stereo
    }

    /// One channel, which the slot spreads to two. A rack asks for at most
    /// [`CHUNK`](dsp_core::block::CHUNK) frames at a time.
    pub fn mono(self) -> &'a mut [f32] {
        self.left
    }

    /// The left and right channels, of equal length.
    pub fn stereo(self) -> (&'a mut [f32], &'a mut [f32]) {
        self.channels(true)
    }

    pub(crate) fn channels(self, is_stereo: bool) -> (&'a mut [f32], &'a mut [f32]) {
        *self.is_stereo = is_stereo;
        (self.left, self.right)
    }
}
