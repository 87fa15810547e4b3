//! An instrument as a [rack](crate::rack)'s slot shows it: its [`Metadata`], with five standard
//! sliders and up to five knobs.
//!
//! Most sounds are best written as a [`Voice`](crate::instrument::Voice) with a table of
//! parameters, and put in the [catalogue](crate::catalog), of which [`Registry`] is another name. A
//! [`Generator`] is for one that wants the slot's [`Controls`] as they are. The rack adds the rest:
//! safety, filter, envelope, clock and MIDI.
//!
//! ```
//! use dsp_core::{oscillator::Oscillator, prelude::*};
//! use dsp_synth::generator::{Controls, Generator, Metadata, Output, Param, Registry};
//!
//! struct Pulse(Oscillator);
//!
//! impl Generator for Pulse {
//!     fn set_controls(&mut self, controls: &Controls) {
//!         self.0.set_frequency_hz(controls.frequency_hz);
//!         self.0.set_width(controls.custom[0]);
//!     }
//!     fn render(&mut self, out: Output<'_>) {
//!         self.0.render(out.mono());
//!     }
//!     fn reset(&mut self) {
//!         self.0.reset();
//!     }
//! }
//!
//! let metadata = Metadata::new("pulse").with_param(Param::new("width", "WID", 0.1..=0.9, 0.5));
//! let mut registry = Registry::built_in();
//! registry.register(metadata, |rate, _seed| Pulse(Oscillator::square(rate, 110.0)))?;
//! assert_eq!(registry.next("pulse").unwrap().name, "sine");
//! # Ok::<(), dsp_core::config::ConfigError>(())
//! ```

mod contract;
mod control;
mod metadata;
mod param;
#[cfg(test)]
mod tests;

pub use crate::catalog::Catalog as Registry;
pub use contract::{Amplitude, Controls, Drone, Generator, Output};
pub use control::Control;
pub use metadata::{Defaults, MAX_CUSTOM_PARAMS, Metadata, PitchTarget};
pub use param::{Curve, Param};
