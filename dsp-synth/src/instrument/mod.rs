//! Drums, basses and leads, each a plain type to play from your own code.
//!
//! ```
//! use dsp_core::prelude::*;
//! use dsp_synth::instrument::{Drum, Kick};
//!
//! let mut kick = Kick::new(SampleRate::new(48_000)?, Seed(1)).with_tune_hz(46.0).with_drive(0.6);
//! let mut beat = [0.0; 24_000];
//! kick.trigger(1.0);
//! kick.render(&mut beat);
//! assert!(kick.is_idle());
//! # Ok::<(), dsp_core::RangeError>(())
//! ```
//!
//! | Played as | Output | Instruments |
//! |---|---|---|
//! | [`Drum`] | mono | [`Kick`], [`Rumble`], [`Kick808`], [`Snare`], [`Clap`], [`Hats`], [`Metal`] |
//! | [`Voice`] | mono | [`Acid`], [`Sh101`], [`Sub`], [`RollingBass`], [`TopBass`], [`FmBass`], [`VocalChop`] |
//! | [`Voice`] | stereo | [`Reese`], [`Hoover`], [`Arp`], [`Pad`] |
//!
//! They are matched in loudness: at its defaults and full velocity, each plays its usual part at
//! -18 LUFS on two channels, and peaks under full scale. None has latency, and one that is idle
//! only writes zeros. [`Kick`] and [`Rumble`] hold a reverb, and so need the `alloc` feature.

pub(crate) mod bass;
pub(crate) mod drum;
pub(crate) mod lead;
mod part;
mod play;
#[cfg(feature = "alloc")]
pub(crate) mod tone;
#[cfg(feature = "alloc")]
pub(crate) mod transition;

pub use bass::{acid::Acid, fm::FmBass, reese::Reese, rolling::RollingBass};
pub use bass::{sh101::Sh101, sub::Sub, top::TopBass};
pub use drum::{clap::Clap, hats::Hats, kick808::Kick808, metal::Metal, snare::Snare};
#[cfg(feature = "alloc")]
pub use drum::{kick::Kick, rumble::Rumble};
pub use lead::{arp::Arp, hoover::Hoover, pad::Pad, vocal::VocalChop};
pub use play::{Drum, Voice};
