//! Oscillators and noise.

mod bank;
mod blep;
mod blep_table;
mod classic;
mod clean;
mod noise;
mod phase;
pub(crate) mod poly_blep;
mod rotor;
mod supersaw;

pub use bank::OscillatorBank;
pub use classic::{Oscillator, Quality, Waveform};
pub use clean::Clean;
pub use noise::Noise;
pub(crate) use phase::fill_steady;
pub use poly_blep::PolyBlep;
pub use supersaw::Supersaw;
