//! Fourier transforms of real signals, on one kernel that runs eight of them in the lanes of a vector.

mod band;
mod real;
mod rows;

pub use band::BandFft;
pub use real::RealFft;
