//! Drums. Tunings and decays apply from the next hit on.

pub(super) mod clap;
pub(super) mod hats;
#[cfg(feature = "alloc")]
pub(super) mod kick;
pub(super) mod kick808;
pub(super) mod metal;
#[cfg(feature = "alloc")]
pub(super) mod rumble;
pub(super) mod snare;

/// How long a filter as low as 20 Hz rings on after a hit, until it is 80 dB down.
const RING_S: f32 = 0.08;
