//! Where dspkit meets the world: audio, MIDI and config files, plots, sound cards and hosts.
//!
//! Audio streams, so memory does not grow with length. Output appears whole or not at all, and a
//! bad input gets an error that names the file and the cause.
//!
//! ```
//! use dsp_core::music::Tempo;
//! use dsp_io::midi::{Sequence, Song};
//!
//! let mut sequence = Sequence::new(Tempo::new(120.0)?);
//! sequence.add_part("bass", 0).add_note(0.0..4.0, 33, 100);
//! let song = Song::from_bytes(&sequence.to_bytes())?;
//! assert_eq!(song.seconds, 2.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Module | Job | Feature |
//! |---|---|---|
//! | [`wav`] | writes WAV and FLAC files | `flac` for FLAC |
//! | `decode` | reads audio files | `decode` |
//! | [`midi`] | reads and writes Standard MIDI Files | |
//! | `config` | reads and prints JSON configs | `config` |
//! | `plot` | draws waveforms, spectrograms and charts | `plot` |
//! | [`output`] | replaces a file atomically | |
//! | [`offline`] | walks a source from start to end | |
//! | `playback` | plays on the sound card | `playback` |
//! | [`host`] | interleaves, takes changes from other threads, and feeds rodio | `rodio` for rodio |

#[cfg(feature = "config")]
pub mod config;
#[cfg(feature = "decode")]
pub mod decode;
pub mod host;
mod input;
pub mod midi;
pub mod offline;
pub mod output;
#[cfg(feature = "playback")]
pub mod playback;
#[cfg(feature = "plot")]
pub mod plot;
pub mod wav;
