//! Lowers the rate by a whole factor, with no delay.

use crate::lanes::dot;
use dsp_core::simd;
use dsp_spectral::WindowShape::Hann;
use std::f64::consts::PI;

const TAPS_A_PHASE: usize = 16;

/// A windowed sinc that keeps the lower two thirds of the new band clean.
#[derive(Clone, Debug)]
pub(super) struct Decimator {
    factor: usize,
    taps: Vec<f32>,
    pending: Vec<f32>,
    output: Vec<f32>,
}

impl Decimator {
    pub(super) fn new(factor: usize) -> Self {
        let len = TAPS_A_PHASE * factor;
        let tap = |i: usize| {
            let x = PI * (i as f64 - (len / 2) as f64) / factor as f64;
            let sinc = if i == len / 2 { 1.0 } else { x.sin() / x };
            (sinc * Hann.at(i as f64 / len as f64).powi(2) / factor as f64) as f32
        };
        let taps = (0..len).map(tap).collect();
        Self { factor, taps, pending: vec![0.0; len / 2], output: Vec::new() }
    }

    /// The output that `samples` completes.
    pub(super) fn push(&mut self, samples: &[f32]) -> &[f32] {
        self.pending.extend_from_slice(samples);
        self.output.clear();
        simd::vectorize(
            #[inline(always)]
            || {
                for window in self.pending.windows(self.taps.len()).step_by(self.factor) {
                    self.output.push(dot(window, &self.taps));
                }
            },
        );
        self.pending.drain(..self.output.len() * self.factor);
        &self.output
    }
}
