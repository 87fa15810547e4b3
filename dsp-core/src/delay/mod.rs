//! Delay lines and echoes.
//!
//! [`DelayLine`] is the part that instruments build on. [`Delay`] is a mono effect whose time may
//! move on every sample, as in a chorus or a flanger. [`Echo`] is a stereo send or insert. The
//! other effects here are made of those.

mod chorus;
mod comb;
pub(crate) mod crossfade;
pub(crate) mod damping;
mod echo;
mod flanger;
mod line;
pub(crate) mod make_up;
mod modulated;
mod stability;
pub(crate) mod tape;
mod tape_echo;
pub(crate) mod wet_path;

pub use chorus::Chorus;
pub use comb::{AllPassFilter, CombFilter};
pub use echo::Echo;
pub use flanger::Flanger;
pub use line::DelayLine;
pub use modulated::Delay;
pub use tape_echo::TapeEcho;

/// The longest that any delay may be.
const LONGEST_S: f32 = 60.0;
/// The most feedback that a delay may have, so that every tail ends.
const MAX_FEEDBACK: f32 = 0.99;
