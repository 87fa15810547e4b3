//! Notes, keys, scales, tempo and rhythm.

mod euclid;
mod key;
mod note;
mod scale;
mod tempo;

pub use euclid::Euclid;
pub use key::{Key, Mode};
pub use note::{Note, ParseError, PitchClass};
pub use scale::Scale;
pub use tempo::Tempo;
