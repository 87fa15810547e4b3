//! Compression and limiting. Neither allocates.

mod compressor;
mod limiter;
mod true_peak;

pub use compressor::{Compressor, StereoCompressor};
pub use limiter::Limiter;
