//! Recordings, played from keys.
//!
//! ```
//! use dsp_core::{clip::Clip, event::NoteEvent, prelude::*};
//! use dsp_synth::sampler::{SampleZone, Sampler};
//! use dsp_synth::{play::Playable, poly::Poly};
//!
//! let rate = SampleRate::new(48_000)?;
//! let flute = Clip::new(44_100, vec![0.0; 44_100], None)?;
//! let zones = [SampleZone::new(&flute).with_root(69.0).with_loop(20_000..40_000, 0.05)?];
//! let mut keys = Poly::<_, 8>::new(|| Sampler::new(rate, &zones));
//! keys.handle(NoteEvent::note_on(72.0, 0.8));
//! keys.render(&mut [0.0; 256], &mut [0.0; 256]);
//! # Ok::<(), dsp_core::RangeError>(())
//! ```
//!
//! In the catalogue, `sampler` and `granular` take a `file`, or [`ZoneConfig`]s.

mod config;
#[cfg(test)]
mod tests;
mod voice;
mod vowel;
mod zone;

pub use config::ZoneConfig;
pub use voice::Sampler;
pub use zone::SampleZone;
pub(crate) use {config::load, voice::entry, vowel::vowel, zone::MIDDLE_C_HZ};
