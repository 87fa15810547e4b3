//! Joins the tracks of [`arrange`](crate::arrange) to files, plots, meters and the analyser.

#[cfg(feature = "io")]
mod export;
#[cfg(feature = "analysis")]
mod loudness;
#[cfg(feature = "analysis")]
mod matching;
#[cfg(feature = "analysis")]
mod stream;

#[cfg(feature = "io")]
pub use export::{mark_sections, to_midi};
#[cfg(feature = "analysis")]
pub use loudness::{LoudnessError, fit_loudness, fit_loudness_with};
#[cfg(feature = "analysis")]
pub use matching::{Match, MatchError, match_preset};
