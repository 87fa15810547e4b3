//! Instruments to play from your own code, and an eight-slot rack that plays them from a clock or
//! from MIDI. All of it is safe in an audio callback, and runs without `std`.
//!
//! ```
//! use dsp_core::prelude::*;
//! use dsp_synth::catalog::Catalog;
//! use dsp_synth::rack::{Rack, RackConfig};
//!
//! let config = RackConfig::named("cellar").unwrap();
//! let mut rack = Rack::new(SampleRate::new(48_000)?, &config, &Catalog::built_in(), Seed(0))?;
//! let (mut left, mut right) = ([0.0; 512], [0.0; 512]);
//! rack.render(&mut left, &mut right);
//! assert!(left.iter().any(|x| x.abs() > 0.1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Module | Holds | Needs the `alloc` feature |
//! |---|---|---|
//! | [`instrument`] | drums, basses and leads | for `Kick` and `Rumble` |
//! | [`struck`] | a plucked string, and struck bars and bells | for `Karplus` |
//! | [`sampler`] | recordings, played from keys | yes |
//! | [`play`] | the trait of all that is played by note events | no |
//! | [`poly`] | polyphony for any voice, and a subtractive synth in SIMD lanes | no |
//! | [`catalog`] | instruments and effects by name, ours and yours | yes |
//! | [`generator`] | an instrument's sliders and knobs in a rack | yes |
//! | [`rack`] | the rack, its config and its remote control | yes |
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
pub mod catalog;
#[cfg(feature = "alloc")]
pub mod generator;
pub mod instrument;
pub mod play;
pub mod poly;
#[cfg(feature = "alloc")]
pub mod rack;
#[cfg(feature = "alloc")]
pub mod sampler;
pub mod struck;
mod wraps;

/// The time constants in a fall of 60 dB, which is what a decay time spans.
const DECAY_SPAN: f32 = 3.0 * core::f32::consts::LN_10;
