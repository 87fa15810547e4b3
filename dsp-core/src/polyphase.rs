//! The linear-phase filters on the way to a multiple of the rate and back.

use crate::{block::CHUNK, dispatch, math};
use core::array;
use fearless_simd::{f32x16, prelude::*};

pub(crate) const LANES: usize = 16;
/// The taps of one phase.
pub(crate) const TAPS: usize = 32;
pub(crate) const HISTORY: usize = TAPS - 1;
pub(crate) const MAX_FACTOR: usize = 4;
pub(crate) const LATENCY_FRAMES: usize = TAPS - 1;
/// Gives a stopband near -80 dB from 0.58 of the rate.
const WINDOW_BETA: f32 = 8.0;

/// A chunk, after the frames before it that a filter reads.
pub(crate) type Buffer = [f32; HISTORY + CHUNK];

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

/// The filter on the way up, for each phase but the first, which is the input itself.
pub(crate) fn up(factor: usize) -> [[f32; TAPS]; MAX_FACTOR - 1] {
    let (step, half) = (1.0 / factor as f32, (TAPS / 2) as f32);
    let mut phases = [[0.0; TAPS]; MAX_FACTOR - 1];
    for (phase, taps) in (1..factor).zip(&mut phases) {
        *taps = design(1.0 - half - step * phase as f32, 1.0, |_| 1.0);
    }
    phases
}

/// The filter on the way down, for a signal that lags by `lag` of its own samples.
pub(crate) fn down(
    factor: usize,
    lag: f32,
    response: impl Fn(f32) -> f32,
) -> [[f32; TAPS]; MAX_FACTOR] {
    let (step, half) = (1.0 / factor as f32, (TAPS / 2) as f32);
    let mut phases = [[0.0; TAPS]; MAX_FACTOR];
    for (phase, taps) in (0..factor).zip(&mut phases) {
        *taps = design(step * (phase as f32 - lag) - half, step, &response);
    }
    phases
}

/// Adds the filtered `samples` to as many whole vectors as `out` has.
pub(crate) fn add_filtered(taps: &[f32; TAPS], samples: &Buffer, out: &mut [f32]) {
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
