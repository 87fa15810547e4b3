//! Keeps gestures and particles in tune with the music under them, with no key given.
//!
//! Each type here is a [`PitchGuide`](crate::particles::PitchGuide) that takes its pitches from a
//! [`Landscape`](crate::psychoacoustics::Landscape).
//!
//! ```
//! use dspkit::particles::{Cloud, ParticleConfig};
//! use dspkit::{in_tune::Ear, oscillator::Oscillator, prelude::*};
//!
//! let rate = SampleRate::new(48_000)?;
//! let mut music = Oscillator::saw(rate, 110.0).pan(0.0);
//! let mut chimes = Cloud::new(rate, &ParticleConfig::wind_chimes(), Seed(7))?;
//! let mut ear = Ear::new(rate);
//!
//! // In the audio callback:
//! let (mut left, mut right) = ([0.0; 256], [0.0; 256]);
//! music.render(&mut left, &mut right);
//! ear.listen(&left, &right);
//! chimes.render_guided(&mut [0.0; 256], &mut [0.0; 256], &mut ear);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | The music is | Use |
//! |---|---|
//! | playing now | [`Ear`] |
//! | a source that can be played ahead, such as a recording | [`Foresight`] |
//! | heard by a listener of your own, or a list of partials | [`LandscapeGuide`] |

mod ear;
mod foresight;
mod guide;
#[cfg(test)]
mod tests;

pub use ear::Ear;
pub use foresight::Foresight;
pub use guide::LandscapeGuide;
