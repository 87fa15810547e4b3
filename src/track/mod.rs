//! Joins the tracks of [`arrange`](crate::arrange) to files, plots and meters.

#[cfg(feature = "io")]
mod export;
#[cfg(feature = "analysis")]
mod loudness;

#[cfg(feature = "io")]
pub use export::{mark_sections, to_midi};
#[cfg(feature = "analysis")]
pub use loudness::{LoudnessError, fit_loudness};
