//! Clipping, folding and bit crushing. None allocates.

mod bit_crusher;
mod blend;
mod burst_guard;
mod clipper;
mod curve;
mod oversampler;
mod wavefolder;

pub use bit_crusher::BitCrusher;
pub use clipper::{Antialiasing, Clipper};
pub use curve::ClipShape;
pub use wavefolder::Wavefolder;
