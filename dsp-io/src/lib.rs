//! Audio, MIDI and config files, plots, playback and host adapters.

#[cfg(feature = "decode")]
pub mod decode;
