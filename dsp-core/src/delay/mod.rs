//! Delay lines and echoes.
//!
//! [`DelayLine`] is the part that instruments build on. [`Delay`] is a mono effect whose time may
//! move on every sample, as in a chorus or a flanger. [`Echo`] is a stereo send or insert.

pub(crate) mod crossfade;
pub(crate) mod damping;
mod echo;
mod line;
pub(crate) mod make_up;
mod modulated;
mod stability;
pub(crate) mod tape;
pub(crate) mod wet_path;

pub use echo::Echo;
pub use line::DelayLine;
pub use modulated::Delay;

/// The longest that any delay may be.
const LONGEST_S: f32 = 60.0;
/// The most feedback that a delay may have, so that every tail ends.
const MAX_FEEDBACK: f32 = 0.99;
