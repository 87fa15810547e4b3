//! What works in the frequency domain. Only constructors allocate, and the bits are the same on
//! every machine.
//!
//! ```
//! use dsp_core::{oscillator::Oscillator, prelude::*};
//! use dsp_spectral::{PitchShift, StftEffect};
//!
//! let rate = SampleRate::new(48_000)?;
//! // A robot: every partial loses its phase.
//! let robot = StftEffect::new(rate, 1024, |bins| bins.iter_mut().for_each(|bin| *bin = bin.norm().into()))?;
//! let mut voice = Oscillator::saw(rate, 110.0).through(robot).stereo().through(PitchShift::new(rate, 7.0));
//! voice.render(&mut [0.0; 256], &mut [0.0; 256]);
//! # Ok::<(), dsp_core::RangeError>(())
//! ```
//!
//! | To get | Use |
//! |---|---|
//! | spectra | [`RealFft`], [`BandFft`], [`WindowShape`], [`Framer`] |
//! | an effect of your own on each spectrum | [`StftEffect`] |
//! | a room or a cabinet from its impulse response | [`Convolver`], [`ImpulseResponse`] |
//! | another length or pitch | [`TimeStretch`], [`PitchShift`] |
//! | an oscillator of your own waves | [`Wavetable`], [`WavetableOscillator`] |
#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod convolver;
mod fft;
mod framer;
mod stft;
mod vocoder;
mod wavetable;
mod window;

pub use convolver::{Convolver, ImpulseResponse};
pub use fft::{BandFft, RealFft};
pub use framer::Framer;
pub use num_complex::Complex32;
pub use stft::StftEffect;
pub use vocoder::{PitchShift, TimeStretch};
pub use wavetable::{Wavetable, WavetableOscillator};
pub use window::WindowShape;
