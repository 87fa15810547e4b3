//! Notes, keys, scales and tempo.

mod key;
mod note;
mod scale;
mod tempo;

pub use key::{Key, Mode};
pub use note::{Note, ParseError, PitchClass};
pub use scale::Scale;
pub use tempo::Tempo;
