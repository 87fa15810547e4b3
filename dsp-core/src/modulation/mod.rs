//! Control signals: envelopes, LFOs, and the matrix that sums them onto parameters.

mod adsr;
mod exponential;
mod lfo;
mod matrix;
mod percussive;
mod ring;
mod segment;
mod sidechain;

pub use adsr::Adsr;
pub use exponential::Exponential;
pub use lfo::{Lfo, LfoShape};
pub use matrix::{Destination, ModMatrix};
pub use percussive::Percussive;
pub use ring::RingModulator;
pub use sidechain::Sidechain;
