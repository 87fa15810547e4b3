//! Effects by name, a mixer that another thread plays, and the parts that it is made of.
//!
//! ```
//! use dsp_core::{oscillator::Oscillator, prelude::*};
//! use dsp_mix::{EffectCatalog, Inserts, Mixer, Strip};
//!
//! let rate = SampleRate::new(48_000)?;
//! let chain = ["svf cutoff_hz=800".parse()?, "gain gain_db=-12".parse()?];
//! let inserts = Inserts::build(rate, &chain, &EffectCatalog::built_in(), Seed(1))?;
//!
//! let (mut mixer, mut remote) = Mixer::with_remote(rate, 64);
//! let bus = remote.add_bus(Strip::new().with_inserts(inserts))?;
//! remote.play(bus, Oscillator::saw(rate, 110.0))?;
//! remote.set_param(bus, "svf.cutoff_hz", 400.0)?;
//! mixer.render(&mut [0.0; 128], &mut [0.0; 128]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To get | Use |
//! |---|---|
//! | sources on buses, played from another thread | [`Mixer`], [`MixerRemote`], [`Strip`], [`Playback`] |
//! | effects from data | [`EffectCatalog`], [`EffectConfig`], [`ChainConfig`], [`Inserts`], [`AnyEffect`] |
//! | a mixer of your own | [`Fader`], [`SendLevel`], [`StereoBuffer`], [`SwapFade`] |
//! | to talk to the audio thread | [`command_queue`], [`SharedCounter`] |
//! | modulation of any parameter | [`Route`], [`Routing`] |
#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod counter;
mod effects;
mod layout;
mod mixer;
mod modulation;
mod parts;
mod queue;

pub use counter::SharedCounter;
pub use effects::{
    AnyEffect, ChainConfig, Constructor, EffectCatalog, EffectConfig, EffectEntry, Inserts,
    IntoAnyEffect, MAX_INSERTS, MonoOrStereoEffect,
};
pub use layout::{MonoLayout, StereoLayout};
pub use mixer::{
    BusId, BusLevels, IntoPlayback, Mixer, MixerError, MixerRemote, MixerTarget, Playback, Refused,
    SourceId, Strip,
};
pub use modulation::{MAX_MODULATORS, MAX_ROUTES, Route, Routing};
pub use parts::{Fader, SendLevel, StereoBuffer, SwapFade};
pub use queue::{CommandReceiver, CommandSender, QueueError, command_queue};
