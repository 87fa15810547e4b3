//! Reads a chunk of a moving delay in vectors, with the bits of single reads.

use super::{DelayLine, REACH};
use crate::block::CHUNK;
use fearless_simd::{f32x16, prelude::*, u32x16};

/// Where each frame of a chunk reads: its whole delay, and the weights of its four taps.
#[repr(align(64))]
pub(in crate::delay) struct Places {
    pub whole: [u32; CHUNK],
    pub weights: [[f32; CHUNK]; 4],
}

impl Places {
    #[inline(always)]
    pub(in crate::delay) fn at(&self, frame: usize) -> [f32; 4] {
        [
            self.weights[0][frame],
            self.weights[1][frame],
            self.weights[2][frame],
            self.weights[3][frame],
        ]
    }

    #[inline(always)]
    pub(in crate::delay) fn set(&mut self, frame: usize, weights: [f32; 4]) {
        for (row, weight) in self.weights.iter_mut().zip(weights) {
            row[frame] = weight;
        }
    }
}

impl DelayLine {
    /// Locates the delay, in frames, of each of the first `frames` of a chunk.
    #[inline(always)]
    pub(in crate::delay) fn places(&self, frames: usize, delay: impl Fn(usize) -> f32) -> Places {
        let mut places = Places { whole: [0; CHUNK], weights: [[0.0; CHUNK]; 4] };
        for frame in 0..frames.min(CHUNK) {
            let (whole, weights) = self.locate(delay(frame));
            places.whole[frame] = whole;
            places.set(frame, weights);
        }
        places
    }

    /// Whether a delay is still within reach once a whole chunk has been pushed ahead of its read.
    #[inline(always)]
    pub(in crate::delay) fn outlasts_a_chunk(&self, whole: u32) -> bool {
        whole as usize + REACH + CHUNK <= self.samples.len()
    }

    /// Reads for the frames of a chunk from `first` on, when `pushed` of its frames are in the line.
    #[inline(always)]
    pub(in crate::delay) fn read_chunk<S: Simd>(
        &self,
        simd: S,
        places: &Places,
        first: usize,
        pushed: usize,
        out: &mut [f32],
    ) {
        const LANES: usize = 16;
        for (out, first) in out.chunks_mut(LANES).zip((first..).step_by(LANES)) {
            let now = self.next.wrapping_add(first).wrapping_sub(pushed);
            if out.len() == LANES
                && let Some(group) = self.read_group(simd, places, first, now)
            {
                group.store_slice(out);
                continue;
            }
            for (lane, x) in out.iter_mut().enumerate() {
                let whole =
                    (places.whole[first + lane] as usize + pushed).wrapping_sub(first + lane);
                *x = self.weigh(whole as u32, places.at(first + lane));
            }
        }
    }

    /// Where the delay moves slowly, neighbouring frames read neighbouring samples.
    #[inline(always)]
    fn read_group<S: Simd>(
        &self,
        simd: S,
        places: &Places,
        first: usize,
        now: usize,
    ) -> Option<f32x16<S>> {
        const SPREAD: u32 = 4;
        let wholes = &places.whole[first..first + 16];
        let (least, most) = (wholes[0].min(wholes[15]), wholes[0].max(wholes[15]));
        let wholes = u32x16::from_slice(simd, wholes);
        if most - least > SPREAD || (wholes.simd_lt(least) | wholes.simd_gt(most)).any_true() {
            return None;
        }
        let oldest = now.wrapping_sub(most as usize + REACH) & (self.samples.len() - 1);
        let span = self.samples.get(oldest..oldest + 19 + (most - least) as usize)?;
        let weight = |tap: usize| f32x16::from_slice(simd, &places.weights[tap][first..first + 16]);
        let (a, b, c, d) = (weight(0), weight(1), weight(2), weight(3));
        let mut sum = f32x16::splat(simd, 0.0);
        for (taps, whole) in span.array_windows::<19>().zip((least..most + 1).rev()) {
            let tap = |age: usize| f32x16::from_slice(simd, &taps[3 - age..19 - age]);
            sum = wholes
                .simd_eq(whole)
                .select((a * tap(0) + b * tap(1)) + (c * tap(2) + d * tap(3)), sum);
        }
        Some(sum)
    }
}
