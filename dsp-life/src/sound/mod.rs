//! From agents to samples: each [`Voice`] lists its partials, and one [`Bank`] sounds them all.

mod bank;
mod sines;
mod voice;

pub(crate) use bank::{Bank, MAX_STEP_FRAMES, STEPS_PER_S};
pub(crate) use voice::{Tone, Voice};

/// The partials of a harmonic body, which fill one vector.
const LANES: usize = 16;
type Lanes = [f32; LANES];
