//! Parameters that describe themselves, so that a host needs no table of its own.
//!
//! [`params!`](crate::params) declares them once. That gives a type its setters, getters and docs,
//! and [`Parameters`], through which a config file, a panel or a plug-in host reaches them by
//! index or by key. None of it needs a heap.
//!
//! ```
//! use dsp_core::{Smoother, param::Parameters, params, prelude::*, units};
//!
//! struct Fuzz {
//!     rate: SampleRate,
//!     params: FuzzParams,
//!     gain: Smoother,
//! }
//!
//! params! {
//!     impl Fuzz, self.params: FuzzParams;
//!
//!     /// The gain into the curve.
//!     drive_db in 0.0..=48.0 = 18.0 => self.gain.set(units::db_to_gain(drive_db));
//!     /// Whether the lower half of the wave is turned over, which adds the octave.
//!     octave: bool = false;
//! }
//!
//! impl Fuzz {
//!     fn new(rate: SampleRate) -> Self {
//!         let gain = Smoother::new(rate, 1.0, 0.0..=1000.0);
//!         Self { rate, params: FuzzParams::default(), gain }.with_defaults()
//!     }
//! }
//! # impl Processor for Fuzz {
//! #     fn sample_rate(&self) -> SampleRate { self.rate }
//! #     fn reset(&mut self) { self.gain.reset() }
//! #     fn is_idle(&self) -> bool { true }
//! # }
//!
//! // Code uses the typed methods,
//! let mut fuzz = Fuzz::new(SampleRate::new(48_000)?).with_octave(true);
//! fuzz.set_drive_db(100.0);
//! assert_eq!(fuzz.drive_db(), 48.0);
//!
//! // and a host the table.
//! let drive = fuzz.find_param("drive_db")?;
//! fuzz.set_param(drive, 6.0);
//! assert_eq!((fuzz.param(drive), Fuzz::DRIVE_DB.unit), (Some(6.0), "dB"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod declare;
mod groups;
mod info;
mod key;
mod parameters;
#[cfg(feature = "alloc")]
mod settings;
#[cfg(test)]
mod tests;
mod value;

pub use info::{ParamInfo, Taper};
pub use key::ParamKey;
pub use parameters::{Parameters, UnknownParam};
#[cfg(feature = "alloc")]
pub use settings::{SettingValue, Settings};
pub use value::ParamType;

/// For the expansion of our macros, in crates that do not depend on `pastey`.
#[doc(hidden)]
pub use pastey::paste;
