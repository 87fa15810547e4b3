//! Audio primitives that are safe in an audio callback and run without `std`.
//!
//! A [`Source`] fills a block and an [`Effect`] changes one in place. Blocks are planar `f32`
//! slices of any length, and every [`Processor`] keeps the same five promises.
//!
//! ```
//! use dsp_core::{filter::Ladder, oscillator::Oscillator, prelude::*};
//!
//! let rate = SampleRate::new(48_000)?;
//! let ladder = Ladder::new(rate, 800.0).with_resonance(0.8);
//! let mut bass = Oscillator::saw(rate, 55.0).through(ladder);
//!
//! let mut block = [0.0; 256];
//! bass.render(&mut block);
//! bass.second.set_cutoff_hz(200.0); // Glides there, without a click.
//! bass.render(&mut block);
//! # Ok::<(), dsp_core::RangeError>(())
//! ```
//!
//! | Module | Holds | Feature |
//! |---|---|---|
//! | [`oscillator`] | band-limited waves, hard sync, phase modulation, supersaw, noise | |
//! | [`clip`] | recordings, and their player | `alloc` unless borrowed |
//! | [`filter`] | ladder, state-variable, biquad, one-pole, crossover, FIR, resonators, phaser | `alloc` for FIR |
//! | [`modulation`] | envelopes, LFOs, sidechain, modulation matrix | |
//! | [`distortion`] | clippers, wavefolder, bit crusher | |
//! | [`dynamics`] | compressor, true-peak limiter, gate, expander, follower | |
//! | [`stereo`] | pan, width, Haas | `alloc` for Haas |
//! | `delay`, `reverb` | delay lines, echoes, combs, chorus, flanger, reverb | `alloc` |
//! | [`combinator`] | chains and mixes | |
//! | [`compose`] | named parts, closures, parallel paths, feedback, oversampling | `alloc` for long delays |
//! | [`param`] | tables of parameters, and saved settings | `alloc` for `Settings` |
//! | [`event`] | note events, and the MIDI parser | |
//! | [`music`], [`units`] | notes, keys, tempo, Euclidean rhythms, decibels | |
//! | [`name`] | matching of names as people type them | `alloc` for messages |
//! | [`block`], [`math`], [`simd`] | parts for kernels of your own | |
//! | `config` | errors that name a config's field | `alloc` |
//! | `testing` | measurements, and the check of the promises | `testing` |
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "testing")]
extern crate std;

pub mod block;
pub mod clip;
pub mod combinator;
pub mod compose;
#[cfg(feature = "alloc")]
pub mod config;
#[cfg(feature = "alloc")]
pub mod delay;
pub mod distortion;
pub mod dynamics;
mod error;
pub mod event;
pub mod filter;
pub mod math;
pub mod modulation;
pub mod music;
pub mod name;
pub mod oscillator;
pub mod param;
mod polyphase;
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
