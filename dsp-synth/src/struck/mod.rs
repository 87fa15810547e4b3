//! Physical models that are plucked or struck, and then ring. Each is played as a
//! [`Voice`](crate::instrument::Voice), and a note off damps it.
//!
//! ```
//! use dsp_core::prelude::*;
//! use dsp_synth::{instrument::Voice, struck::{Material, Modal}};
//!
//! let mut bell = Modal::new(SampleRate::new(48_000)?).with_material(Material::Bell);
//! let mut block = [0.0; 512];
//! bell.note_on(440.0, 1.0);
//! bell.render(&mut block);
//! assert!(!bell.is_idle());
//! # Ok::<(), dsp_core::RangeError>(())
//! ```

#[cfg(feature = "alloc")]
pub(crate) mod karplus;
pub(crate) mod modal;

#[cfg(feature = "alloc")]
pub use karplus::Karplus;
pub use modal::{Material, Modal};

#[cfg(feature = "alloc")]
use crate::{catalog::InstrumentEntry, generator::Control};

/// A damped note falls by 60 dB in this time.
const DAMPED_S: f32 = 0.15;
/// A ring below this (-140 dB) is over.
const FLOOR: f32 = 1e-7;
const LOWEST_HZ: f32 = 16.0;

/// How either sits in the catalogue. A slot's envelope lies over its own ring, which is longer.
#[cfg(feature = "alloc")]
fn entry(entry: InstrumentEntry, trim_db: f32, frq: f32, dec: f32) -> InstrumentEntry {
    entry
        .with_trim_db(trim_db)
        .with_level_db(trim_db)
        .with_pitch_and_decay(frq, dec)
        .with_defaults(|slot| (slot.atk, slot.spread) = (Some(0.0001), Some(0.3)))
        .with_slider(Control::Decay, Modal::DECAY_S, |dec| 2.0 * dec)
}
