//! The parts that a channel strip is made of.
//!
//! Their arithmetic is inlined, so that it runs at full width inside `simd::vectorize`.

mod buffer;
mod fader;
mod send;
mod swap;

pub use buffer::StereoBuffer;
pub use fader::Fader;
pub use send::SendLevel;
pub use swap::SwapFade;
