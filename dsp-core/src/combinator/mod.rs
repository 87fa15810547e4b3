//! What `through`, `then`, `mix`, `gain`, `pan`, `stereo`, `dual_mono` and `take` return.
//!
//! They hold their parts by value and in public fields, so the parts can still be played. A `&mut`
//! is a part too, which leaves a processor in a variable of its own.
//!
//! Each passes on the [parameters](crate::param) of its parts, first to last. Where two have the
//! same key, the key finds the first: tell them apart with
//! [`named`](crate::compose::Compose::named). Joining parts that were built for different sample
//! rates panics in a debug build. [`compose`](crate::compose) has more combinators.

mod chain;
mod doubled;
mod dual_mono;
mod gain;
pub(crate) mod join;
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
