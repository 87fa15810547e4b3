//! A sine of steady pitch, by the sum of angles.
//!
//! Only every eighth sample needs a sine and a cosine of its own; the seven after it are fixed
//! mixes of those. Chunks are counted from when the pitch came to rest, not from the start of a
//! block, so block lengths change no bit.

use super::phase;
use crate::block::CHUNK;
use crate::dispatch;
use crate::math::{self, QUARTER_CYCLE};
use fearless_simd::{f32x8, prelude::*};

const GROUP: usize = 8;

/// Eight values for a sine, and then eight for its cosine, in one cache line.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
struct Pairs<T>([T; 2 * GROUP]);

#[derive(Clone, Debug, Default)]
pub(super) struct Rotor {
    /// The step that it is tuned to.
    step: Option<i64>,
    /// The phases of the groups within a chunk.
    offsets: Pairs<u32>,
    /// The turns of the frames within a group.
    turns: Pairs<f32>,
    into_chunk: usize,
}

impl Rotor {
    /// Makes the next frame the first of a chunk.
    #[inline(always)]
    pub(super) fn restart(&mut self) {
        self.into_chunk = 0;
    }

    #[inline]
    pub(super) fn render(&mut self, mut out: &mut [f32], phase: u64, step: i64) {
        if self.step != Some(step) {
            self.tune(step);
        }
        let mut start = phase.wrapping_sub(step.wrapping_mul(self.into_chunk as i64) as u64);
        while !out.is_empty() {
            let piece;
            (piece, out) = out.split_at_mut(out.len().min(CHUNK - self.into_chunk));
            if let Some(whole) = piece.as_mut_array() {
                self.fill(whole, phase::coarse(start));
            } else {
                self.fill_part(piece, phase::coarse(start));
            }
            start = start.wrapping_add_signed(step.wrapping_mul(CHUNK as i64));
        }
    }

    /// One frame of [`render`](Self::render).
    #[inline(always)]
    pub(super) fn next(&mut self, phase: u64, step: i64) -> f32 {
        if self.step != Some(step) {
            self.tune(step);
        }
        let (frame, start) = (
            self.into_chunk % CHUNK,
            phase.wrapping_sub(step.wrapping_mul(self.into_chunk as i64) as u64),
        );
        let wave = |at: usize| {
            math::sin_phase(phase::coarse(start).wrapping_add(self.offsets.0[at + frame / GROUP]))
        };
        let sample = self.turns.0[GROUP + frame % GROUP] * wave(0)
            + self.turns.0[frame % GROUP] * wave(GROUP);
        self.into_chunk = (frame + 1) % CHUNK;
        sample
    }

    fn tune(&mut self, step: i64) {
        let spaced = |frames: usize| {
            core::array::from_fn(|i| {
                let phase = phase::coarse(step.wrapping_mul((i % GROUP * frames) as i64) as u64);
                phase.wrapping_add(if i < GROUP { 0 } else { QUARTER_CYCLE })
            })
        };
        let turns = Pairs(spaced(1).map(math::sin_phase));
        *self = Self { step: Some(step), offsets: Pairs(spaced(GROUP)), turns, into_chunk: 0 };
    }

    fn fill_part(&mut self, part: &mut [f32], start: u32) {
        let mut whole = [0.0; CHUNK];
        self.fill(&mut whole, start);
        part.copy_from_slice(&whole[self.into_chunk..][..part.len()]);
        self.into_chunk = (self.into_chunk + part.len()) % CHUNK;
    }

    #[inline]
    fn fill(&self, out: &mut [f32; CHUNK], start: u32) {
        dispatch!(simd => {
            let mut starts = Pairs([0.0; _]);
            for (x, offset) in starts.0.iter_mut().zip(self.offsets.0) {
                *x = math::sin_phase(start.wrapping_add(offset));
            }
            // From memory a lane is broadcast by a load, which is cheaper than by a shuffle.
            let starts = core::hint::black_box(&starts.0);
            let (sin, cos) = self.turns.0.split_at(GROUP);
            let (sin, cos) = (f32x8::from_slice(simd, sin), f32x8::from_slice(simd, cos));
            for (group, out) in out.as_chunks_mut().0.iter_mut().enumerate() {
                (cos * starts[group] + sin * starts[GROUP + group]).store_array(out);
            }
        });
    }
}
