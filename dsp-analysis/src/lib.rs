//! Streaming meters, and an analyser of tempo, key, chords and structure.
//!
//! ```
//! use dsp_analysis::meter::Meter;
//! use dsp_core::SampleRate;
//!
//! let tone: Vec<f32> = (0..48_000).map(|i| 0.1 * (0.1305 * i as f32).sin()).collect();
//! let mut meter = Meter::new(SampleRate::new(48_000)?, 2);
//! meter.push(&[&tone, &tone]);
//! assert_eq!(meter.reading().lufs.map(f32::round), Some(-20.0));
//! # Ok::<(), dsp_core::RangeError>(())
//! ```

mod lanes;
pub mod meter;
mod stft;
