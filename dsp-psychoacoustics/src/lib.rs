//! A model of hearing that says, for every pitch, how well a new tone would fit what is sounding.
//!
//! A [`Listener`] turns audio into a [`Landscape`] of roughness, harmonicity and consonance over
//! frequency, about a hundred times a second. Each stage also works alone, without `std`, and
//! allocates only when it is built. The design follows Koichi Takahashi's Conchordal.
//!
//! ```
//! use dsp_core::{SampleRate, math::sin_cycles};
//! use dsp_psychoacoustics::{HearingConfig, Listener};
//!
//! let rate = SampleRate::new(48_000)?;
//! let tone = |hz: f32, frame: usize| 0.2 * sin_cycles(hz * frame as f32 / rate.hz());
//! let fifth: Vec<f32> = (0..24_000).map(|n| tone(400.0, n) + tone(600.0, n)).collect();
//!
//! let mut listener = Listener::new(rate, &HearingConfig::default())?;
//! listener.listen(&fifth);
//!
//! // Between the two tones, the major third fits best.
//! let third = listener.landscape().pitches(440.0..=560.0).best().unwrap();
//! assert!((third.hz - 500.0).abs() < 1.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To get | Use |
//! |---|---|
//! | a landscape from audio | [`Listener`], [`HearingConfig`] |
//! | a landscape from a list of partials | [`Landscape::from_partials`], [`Surveyor`] |
//! | pitches that fit | [`Landscape::consonance_at`], [`PitchSearch`] |
//! | one number for a chord or a recording | [`Score`], [`Scorer`], [`ScoreMeter`] |
//! | the intervals that suit a timbre | [`DissonanceCurve`], [`Timbre`] |
//! | a log-frequency spectrum and its peaks | [`Nsgt`], [`Grid`], [`peaks`] |
//! | one stage of the model | [`PartialSet`], [`Roughness`], [`Harmonicity`] |
//! | the curves beneath them | [`erb`], [`roughness`] |
#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod dissonance;
pub mod erb;
mod field;
mod grid;
mod harmonicity;
mod landscape;
mod loudness;
mod nsgt;
mod partials;
mod peak;
mod projection;
pub mod roughness;
mod score;
mod timbre;

pub use dissonance::DissonanceCurve;
pub use field::Field;
pub use grid::Grid;
pub use harmonicity::{Harmonicity, HarmonicityConfig};
pub use landscape::{HearingConfig, Landscape, Listener, Pitch, PitchSearch, Surveyor};
pub use nsgt::{Nsgt, NsgtConfig};
pub use partials::{Partial, PartialSet};
pub use peak::peaks;
pub use roughness::stage::Roughness;
pub use score::{Score, ScoreMeter, Scorer};
pub use timbre::Timbre;
