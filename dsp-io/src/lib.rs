//! Audio, MIDI and config files, plots, playback and host adapters.

#[cfg(feature = "decode")]
pub mod decode;
pub mod offline;
pub mod output;
#[cfg(feature = "plot")]
pub mod plot;
pub mod wav;
