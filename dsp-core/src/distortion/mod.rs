//! Clipping and bit crushing. Neither allocates.

mod bit_crusher;
mod blend;
mod burst_guard;
mod clipper;
mod curve;
mod oversampler;

pub use bit_crusher::BitCrusher;
pub use clipper::{Antialiasing, Clipper};
pub use curve::ClipShape;
