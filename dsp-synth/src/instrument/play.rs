//! The two ways to play an instrument.

use dsp_core::{Processor, event::Expression};

/// An instrument that is struck, and dies away by itself.
pub trait Drum: Processor {
    /// Strikes it on the next sample. `velocity` is clamped to 0..=1 and scales the level; at 0
    /// or NaN nothing happens.
    fn trigger(&mut self, velocity: f32);
}

/// An instrument that plays one pitch at a time, for as long as a key is held.
pub trait Voice: Processor {
    /// Starts a note on the next sample. `velocity` is clamped to 0..=1 and scales the level.
    fn note_on(&mut self, hz: f32, velocity: f32);

    /// Lets the note go.
    fn note_off(&mut self);

    /// Moves the pitch without starting a new note: for bends and drones.
    fn set_frequency_hz(&mut self, hz: f32);

    /// Takes the note's pressure and timbre, before it starts and as they change, and the MIDI
    /// controllers. Bends come as a frequency instead.
    fn note_expression(&mut self, _expression: Expression) {}
}
