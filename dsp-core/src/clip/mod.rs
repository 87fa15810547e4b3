//! Recordings in memory or in flash, and their player.
//!
//! ```
//! use dsp_core::{clip::Clip, prelude::*};
//!
//! static CLICK: [f32; 4] = [0.0, 0.9, -0.4, 0.1];
//! let mut player = Clip::borrowed(44_100, &CLICK, None)?.player(SampleRate::new(48_000)?).with_speed(0.5);
//! player.render(&mut [0.0; 64], &mut [0.0; 64]);
//! assert!(player.is_finished());
//! # Ok::<(), dsp_core::RangeError>(())
//! ```

#[cfg(feature = "alloc")]
mod grains;
mod head;
mod player;
mod recording;
mod sinc;
#[cfg(test)]
mod tests;

#[cfg(feature = "alloc")]
pub use grains::{ClipGrain, ClipGrains};
pub use player::ClipPlayer;
pub use recording::Clip;
pub use sinc::interpolate;
