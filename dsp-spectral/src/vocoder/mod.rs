//! Time and pitch, apart from each other.

mod phases;
mod shift;
mod stream;
mod stretch;
#[cfg(test)]
mod tests;

pub use shift::PitchShift;
pub use stretch::TimeStretch;
