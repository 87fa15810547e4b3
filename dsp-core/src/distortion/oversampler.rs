//! Runs a clipping curve at a multiple of the rate, through linear-phase polyphase filters.
//!
//! Each phase of the faster signal has a buffer of its own, so nothing is ever interleaved. The
//! mean between two samples droops in the treble and lags by half a sample. The filter on the way
//! down undoes both, which leaves a flat response and a whole number of frames of latency.

use super::{blend::Blend, curve::LANES};
use crate::block::{self, CHUNK};
use crate::{dispatch, math};
use core::array;
use fearless_simd::{f32x16, prelude::*};

/// The taps of one phase.
const TAPS: usize = 32;
const HISTORY: usize = TAPS - 1;
const MAX_FACTOR: usize = 4;
pub(super) const LATENCY_FRAMES: usize = TAPS - 1;
/// Gives a stopband near -80 dB from 0.58 of the rate.
const WINDOW_BETA: f32 = 8.0;

/// A chunk, after the frames before it that a filter reads.
type Buffer = [f32; HISTORY + CHUNK];

#[derive(Clone, Debug)]
pub(super) struct Oversampler {
    factor: usize,
    /// For each phase but the first, which is the input itself.
    up: [[f32; TAPS]; MAX_FACTOR - 1],
    down: [[f32; TAPS]; MAX_FACTOR],
    input: Buffer,
    /// The last sample of the last phase.
    last: f32,
    shaped: [Buffer; MAX_FACTOR],
}

/// The taps of one phase of a filter that ends at Nyquist and has the given response below it.
/// The first lies at `start` frames from the filter's centre. They sum to `gain`.
fn design(start: f32, gain: f32, response: impl Fn(f32) -> f32) -> [f32; TAPS] {
    const POINTS: usize = 64;
    let cycles: [f32; POINTS] = array::from_fn(|i| 0.5 * (i as f32 + 0.5) / POINTS as f32);
    let response = cycles.map(response);
    let taps: [f32; TAPS] = array::from_fn(|tap| {
        let time = start + tap as f32;
        let ideal: f32 =
            (0..POINTS).map(|i| response[i] * math::cos_cycles(cycles[i] * time)).sum();
        // The exponential of a semicircle: all but a Kaiser window, with no Bessel function.
        let offset = time / (TAPS / 2) as f32;
        ideal * math::exp(WINDOW_BETA * libm::sqrtf((1.0 - offset * offset).max(0.0)))
    });
    let sum: f32 = taps.iter().sum();
    taps.map(|tap| tap * gain / sum)
}

/// Adds the filtered `samples` to as many whole vectors as `out` has.
fn add_filtered(taps: &[f32; TAPS], samples: &Buffer, out: &mut [f32]) {
    dispatch!(simd => add_filtered_with(simd, taps, samples, out));
}

#[inline(always)]
fn add_filtered_with<S: Simd>(simd: S, taps: &[f32; TAPS], samples: &Buffer, out: &mut [f32]) {
    for (out, window) in
        out.chunks_exact_mut(LANES).zip(samples.windows(HISTORY + LANES).step_by(LANES))
    {
        // Two sums, so that each addition need not wait for the last.
        let (mut even, mut odd) = (f32x16::from_slice(simd, out), f32x16::splat(simd, 0.0));
        for tap in (0..TAPS / 2).map(|pair| 2 * pair) {
            even += f32x16::from_slice(simd, &window[tap..tap + LANES]) * taps[tap];
            odd += f32x16::from_slice(simd, &window[tap + 1..tap + 1 + LANES]) * taps[tap + 1];
        }
        (even + odd).store_slice(out);
    }
}

impl Oversampler {
    /// `factor` is at most 4.
    pub(super) fn new(factor: usize) -> Self {
        let (step, half) = (1.0 / factor as f32, (TAPS / 2) as f32);
        let undo_droop = |cycles: f32| 1.0 / math::cos_cycles(0.5 * step * cycles);
        let (mut up, mut down) = ([[0.0; TAPS]; MAX_FACTOR - 1], [[0.0; TAPS]; MAX_FACTOR]);
        for (phase, taps) in (1..factor).zip(&mut up) {
            *taps = design(1.0 - half - step * phase as f32, 1.0, |_| 1.0);
        }
        for (phase, taps) in (0..factor).zip(&mut down) {
            *taps = design(step * (phase as f32 - 0.5) - half, step, undo_droop);
        }
        let silence = [0.0; HISTORY + CHUNK];
        Self { factor, up, down, input: silence, last: 0.0, shaped: [silence; MAX_FACTOR] }
    }

    pub(super) fn reset(&mut self) {
        self.input.fill(0.0);
        self.shaped.as_flattened_mut().fill(0.0);
        self.last = 0.0;
    }

    pub(super) fn is_idle(&self) -> bool {
        let mut buffers = self.shaped.iter().chain([&self.input]);
        self.last == 0.0 && buffers.all(|buffer| block::peak(&buffer[..HISTORY]) == 0.0)
    }

    /// Shapes at most [`CHUNK`] frames.
    pub(super) fn process(&mut self, shape: &Blend, chunk: &mut [f32]) {
        let (frames, padded) = (chunk.len(), chunk.len().next_multiple_of(LANES));
        self.input[HISTORY..][..frames].copy_from_slice(chunk);

        // Each phase comes after one slot, which for the last holds the sample before the chunk.
        let mut phases = [[0.0; 1 + CHUNK]; MAX_FACTOR];
        let phases = &mut phases[..self.factor];
        phases[0][1..].copy_from_slice(&self.input[TAPS / 2 - 1..][..CHUNK]);
        for (phase, taps) in phases[1..].iter_mut().zip(&self.up) {
            add_filtered(taps, &self.input, &mut phase[1..=padded]);
        }
        let last_phase = &mut phases[self.factor - 1];
        (last_phase[0], self.last) = (self.last, last_phase[frames]);

        let mut before = &phases[self.factor - 1][..];
        for (phase, shaped) in phases.iter().zip(&mut self.shaped) {
            shape.means(before, &phase[1..], &mut shaped[HISTORY..][..padded]);
            before = &phase[1..];
        }
        let mut out = [0.0; CHUNK];
        for (shaped, taps) in self.shaped[..self.factor].iter_mut().zip(&self.down) {
            add_filtered(taps, shaped, &mut out[..padded]);
            shaped.copy_within(frames..frames + HISTORY, 0);
        }
        self.input.copy_within(frames..frames + HISTORY, 0);
        chunk.copy_from_slice(&out[..frames]);
    }
}
