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
mod karplus;
mod modal;

#[cfg(feature = "alloc")]
pub use karplus::Karplus;
pub use modal::{Material, Modal};

/// A damped note falls by 60 dB in this time.
const DAMPED_S: f32 = 0.15;
/// A ring below this (-140 dB) is over.
const FLOOR: f32 = 1e-7;
const LOWEST_HZ: f32 = 16.0;
