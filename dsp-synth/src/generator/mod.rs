//! The generator contract: what a sound must do to sit in a [rack](crate::rack).
//!
//! A [`Generator`] makes raw sound from [`Controls`] in real units. Its [`Metadata`] names it and
//! describes its custom [`Param`]s. A [`Registry`] pairs the two, in an order to cycle through.
//! The rack adds the rest: safety, filter, envelope, clock and MIDI.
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

mod built_in;
mod contract;
mod control;
mod metadata;
mod param;
mod registry;
#[cfg(test)]
mod tests;

pub use contract::{Amplitude, Controls, Drone, Generator, Output};
pub use control::Control;
pub use metadata::{Defaults, MAX_CUSTOM_PARAMS, Metadata, PitchTarget};
pub use param::{Curve, Param};
pub use registry::Registry;
pub(crate) use registry::{Entry, same_name};
