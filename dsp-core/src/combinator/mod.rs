//! What `through`, `then`, `mix`, `gain`, `pan`, `stereo`, `dual_mono` and `take` return.
//!
//! They hold their parts by value and in public fields, so the parts can still be played.

mod chain;
mod doubled;
mod dual_mono;
mod gain;
mod mix;
mod panned;
mod take;

pub use chain::Chain;
pub use doubled::Doubled;
pub use dual_mono::DualMono;
pub use gain::Gain;
pub use mix::Mix;
pub use panned::Panned;
pub use take::Take;
