//! A polyphonic subtractive synth.

mod keys;
mod lanes;
mod synth;

pub use synth::PolySynth;
