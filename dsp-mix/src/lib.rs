//! Effects by name, and the parts of a mixer.
//!
//! | To get | Use |
//! |---|---|
//! | effects from data | [`EffectCatalog`], [`EffectConfig`], [`ChainConfig`], [`Inserts`], [`AnyEffect`] |
//! | a mixer of your own | [`Fader`], [`SendLevel`], [`StereoBuffer`], [`SwapFade`] |
//! | commands to the audio thread | [`command_queue`] |
#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod effects;
mod layout;
mod parts;
mod queue;

pub use effects::{
    AnyEffect, ChainConfig, Constructor, EffectCatalog, EffectConfig, EffectEntry, Inserts,
    IntoAnyEffect, MAX_INSERTS, MonoOrStereoEffect,
};
pub use layout::{MonoLayout, StereoLayout};
pub use parts::{Fader, SendLevel, StereoBuffer, SwapFade};
pub use queue::{CommandReceiver, CommandSender, QueueError, command_queue};
