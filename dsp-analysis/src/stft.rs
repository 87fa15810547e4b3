//! The short-time power spectrum of a stream.
//!
//! Windows and hops are given in seconds, so that what is measured does not depend on the rate.

use dsp_core::simd;
use dsp_spectral::Framer;
use realfft::num_complex::Complex;
use realfft::{RealFftPlanner, RealToComplex};
use std::{fmt, sync::Arc};

/// The length nearest to `frames` that the FFT is quick at.
pub(crate) fn quick_length(frames: f64) -> usize {
    const STEP: usize = 32;
    let is_smooth = |&n: &usize| {
        let divide_out = |mut n: usize, prime| {
            while n.is_multiple_of(prime) {
                n /= prime;
            }
            n
        };
        [2, 3, 5, 7].into_iter().fold(n, divide_out) == 1
    };
    let distance = |n: &usize| ((n * STEP) as f64 - frames).abs();
    let candidates = (1..=2 * frames as usize / STEP).filter(is_smooth);
    STEP * candidates.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(1)
}

/// Cuts a stream into windows, the first of which is centred on its first sample.
#[derive(Clone)]
pub(crate) struct Stft {
    fft: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    framer: Framer,
    bin_hz: f64,
    windowed: Vec<f32>,
    bins: Vec<Complex<f32>>,
    scratch: Vec<Complex<f32>>,
    power: Vec<f32>,
}

impl Stft {
    /// `shape` gives the window from 0 to 1. The hop is at most the window, and may be fractional.
    pub(crate) fn new(rate_hz: f64, len: usize, hop_frames: f64, shape: fn(f64) -> f64) -> Self {
        let fft = RealFftPlanner::new().plan_fft_forward(len);
        let window: Vec<f64> = (0..len).map(|i| shape(i as f64 / len as f64)).collect();
        // So scaled, the bins sum to the mean square under the window.
        let scale = (2.0 / (len as f64 * window.iter().map(|w| w * w).sum::<f64>())).sqrt();
        Self {
            window: window.iter().map(|w| (w * scale) as f32).collect(),
            framer: Framer::new(len, hop_frames),
            bin_hz: rate_hz / len as f64,
            windowed: fft.make_input_vec(),
            bins: fft.make_output_vec(),
            scratch: fft.make_scratch_vec(),
            power: vec![0.0; len / 2 + 1],
            fft,
        }
    }

    pub(crate) fn bin_hz(&self) -> f64 {
        self.bin_hz
    }

    pub(crate) fn bins(&self) -> usize {
        self.power.len()
    }

    /// Calls `take` with the power in each bin of every window that `samples` completes.
    pub(crate) fn push(&mut self, samples: &[f32], take: &mut dyn FnMut(&[f32])) {
        let Self { fft, window, windowed, bins, scratch, power, .. } = self;
        self.framer.push(samples, |frame| {
            simd::vectorize(
                #[inline(always)]
                || {
                    windowed
                        .iter_mut()
                        .zip(frame)
                        .zip(&*window)
                        .for_each(|((out, x), w)| *out = x * w)
                },
            );
            fft.process_with_scratch(windowed, bins, scratch).expect("the FFT made these buffers");
            simd::vectorize(
                #[inline(always)]
                || power.iter_mut().zip(&*bins).for_each(|(power, bin)| *power = bin.norm_sqr()),
            );
            take(power);
        });
    }

    /// Pushes silence until every window that holds a sample has been taken.
    pub(crate) fn flush(&mut self, take: &mut dyn FnMut(&[f32])) {
        self.push(&vec![0.0; self.window.len() - 1], take);
    }
}

impl fmt::Debug for Stft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stft").field("bin_hz", &self.bin_hz).finish_non_exhaustive()
    }
}
