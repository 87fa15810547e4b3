//! More ways to combine sources and effects, as methods of [`Compose`].

mod error;
mod frame_delay;
mod methods;
mod named;

pub use error::ComposeError;
pub use frame_delay::{FrameDelay, INLINE_FRAMES};
pub use methods::Compose;
pub use named::Named;
