//! A mixer that another thread fills and plays.
//!
//! ```text
//! source → fades, pan, fader ─┐                                    ┌→ its output bus
//!                 other buses ┴→ inserts → duck, pan, fader → meter ┴→ sends
//! ```
//!
//! A bus can feed only buses that were added before it. So there are no loops, the newest bus is
//! mixed first, and a bus's latency to the output is settled when it is added.

mod bus;
mod cell;
mod channel;
mod command;
mod controls;
mod ducker;
mod engine;
mod error;
mod fade;
mod id;
mod meter;
mod playback;
mod remote;
mod strip;
mod table;
#[cfg(test)]
mod tests;

pub use engine::Mixer;
pub use error::{MixerError, Refused};
pub use id::{BusId, MixerTarget, SourceId};
pub use meter::BusLevels;
pub use playback::{IntoPlayback, Playback};
pub use remote::MixerRemote;
pub use strip::Strip;
