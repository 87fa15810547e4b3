//! Drums. Tunings and decays apply from the next hit on.

pub(crate) mod clap;
pub(crate) mod hats;
#[cfg(feature = "alloc")]
pub(crate) mod kick;
pub(crate) mod kick808;
pub(crate) mod metal;
#[cfg(feature = "alloc")]
pub(crate) mod rumble;
pub(crate) mod snare;
#[cfg(feature = "alloc")]
pub(crate) mod snare808;

/// How long a filter as low as 20 Hz rings on after a hit, until it is 80 dB down.
const RING_S: f32 = 0.08;
