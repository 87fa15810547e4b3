//! Placing and widening a stereo signal.
//!
//! To place a mono source, use [`Source::pan`](crate::Source::pan).

#[cfg(feature = "alloc")]
mod haas;
mod pan;
mod speakers;
mod width;

#[cfg(feature = "alloc")]
pub use haas::Haas;
pub use pan::Pan;
pub use speakers::SpeakerMask;
pub use width::Width;
