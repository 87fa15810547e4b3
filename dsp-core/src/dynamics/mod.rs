//! Compression, limiting, gating and expansion. None allocates.

mod compressor;
mod expander;
mod follower;
mod gate;
mod keyed;
mod lag;
mod limiter;
mod true_peak;

pub use compressor::{Compressor, StereoCompressor};
pub use expander::Expander;
pub use follower::EnvelopeFollower;
pub use gate::Gate;
pub use keyed::StereoLinked;
pub use limiter::Limiter;

const DB_PER_DOUBLING: f32 = 20.0 * core::f32::consts::LOG10_2;
