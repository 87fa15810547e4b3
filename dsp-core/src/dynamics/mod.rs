//! Compression and limiting.

mod limiter;
mod true_peak;

pub use limiter::Limiter;
