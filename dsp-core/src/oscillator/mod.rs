//! Oscillators and noise.

mod bank;
mod blep;
mod blep_table;
mod classic;
mod clean;
mod noise;
mod phase;
pub(crate) mod poly_blep;
mod supersaw;

pub use bank::OscillatorBank;
pub(crate) use classic::fill_steady;
pub use classic::{Oscillator, Quality, Waveform};
pub use clean::Clean;
pub use noise::Noise;
pub use poly_blep::PolyBlep;
pub use supersaw::Supersaw;
