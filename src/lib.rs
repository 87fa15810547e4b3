//! Fast, clean, real-time-safe audio DSP: from oscillators to whole tracks.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(all(feature = "particles", feature = "psychoacoustics"))]
pub mod in_tune;

pub use dsp_core::*;

#[cfg(all(feature = "synth", feature = "io"))]
mod song_player;
#[cfg(all(feature = "synth", feature = "io"))]
pub use song_player::SongPlayer;

#[cfg(all(doctest, feature = "default", feature = "playback", feature = "rodio"))]
#[doc = include_str!("../docs/embedding.md")]
struct Embedding;

#[cfg(all(feature = "arrange", any(feature = "io", feature = "analysis")))]
pub mod track;

#[cfg(feature = "analysis")]
#[doc(inline)]
pub use dsp_analysis as analysis;
#[cfg(feature = "arrange")]
#[doc(inline)]
pub use dsp_arrange as arrange;
#[cfg(feature = "gesture")]
#[doc(inline)]
pub use dsp_gesture as gesture;
#[cfg(feature = "io")]
#[doc(inline)]
pub use dsp_io as io;
#[cfg(feature = "life")]
#[doc(inline)]
pub use dsp_life as life;
#[cfg(feature = "particles")]
#[doc(inline)]
pub use dsp_particles as particles;
#[cfg(feature = "psychoacoustics")]
#[doc(inline)]
pub use dsp_psychoacoustics as psychoacoustics;
#[cfg(feature = "synth")]
#[doc(inline)]
pub use dsp_synth as synth;
