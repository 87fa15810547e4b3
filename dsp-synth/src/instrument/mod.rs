//! Drums, basses and leads, each a plain type to play from your own code.

mod play;

pub use play::{Drum, Voice};
