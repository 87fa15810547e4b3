//! Audio primitives that are safe in an audio callback and run without `std`.
//!
//! A [`Source`] fills a block and an [`Effect`] changes one in place. Blocks are planar `f32`
//! slices of any length.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "testing")]
extern crate std;

pub mod block;
pub mod combinator;
#[cfg(feature = "alloc")]
pub mod config;
#[cfg(feature = "alloc")]
pub mod delay;
pub mod distortion;
pub mod dynamics;
mod error;
pub mod filter;
pub mod math;
pub mod modulation;
pub mod music;
pub mod oscillator;
mod processor;
mod random;
mod rate;
#[cfg(feature = "alloc")]
pub mod reverb;
pub mod simd;
mod smoother;
pub mod stereo;
#[cfg(feature = "testing")]
pub mod testing;
pub mod units;

pub use error::RangeError;
pub use processor::{Effect, Processor, Source, StereoEffect, StereoSource};
pub use random::{Rng, Seed};
pub use rate::SampleRate;
pub use smoother::Smoother;

/// The traits, and the two values that every constructor asks for.
pub mod prelude {
    pub use crate::{Effect, Processor, SampleRate, Seed, Source, StereoEffect, StereoSource};
}
