//! One ring of memory that many delays share, moved on a vector at a time.
//!
//! As in hardware reverbs, the tape runs past fixed heads. What is written at a head passes the
//! head `n` frames further along `n` frames later, so one position serves every delay.

use super::wet_path::STEP;
use alloc::{boxed::Box, vec};
use core::fmt;
use fearless_simd::{f32x16, prelude::*};

#[derive(Clone)]
pub(crate) struct Tape {
    /// The ring, and then a copy of its first step, so that no read has to wrap.
    samples: Box<[f32]>,
    /// The length of the ring.
    frames: usize,
    position: usize,
}

impl Tape {
    /// The length of tape that a delay of up to `frames` takes, from its write head to the next.
    pub(crate) fn room_for(frames: usize) -> usize {
        frames.next_multiple_of(STEP) + STEP
    }

    /// `frames` is a sum of lengths from [`room_for`](Self::room_for).
    pub(crate) fn new(frames: usize) -> Self {
        Self { samples: vec![0.0; frames + STEP].into(), frames, position: 0 }
    }

    pub(crate) fn clear(&mut self) {
        self.samples.fill(0.0);
    }

    #[inline(always)]
    fn index(&self, head: usize) -> usize {
        let index = self.position.wrapping_sub(head);
        index.min(index.wrapping_add(self.frames))
    }

    #[inline(always)]
    pub(crate) fn read<S: Simd>(&self, simd: S, head: usize) -> f32x16<S> {
        simd.vectorize(
            #[inline(always)]
            || {
                let index = self.index(head);
                f32x16::from_slice(simd, &self.samples[index..index + STEP])
            },
        )
    }

    /// `head` is a multiple of [`STEP`].
    #[inline(always)]
    pub(crate) fn write<S: Simd>(&mut self, head: usize, step: f32x16<S>) {
        step.token().vectorize(
            #[inline(always)]
            || {
                let index = self.index(head);
                step.store_slice(&mut self.samples[index..index + STEP]);
                if index == 0 {
                    step.store_slice(&mut self.samples[self.frames..]);
                }
            },
        )
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        self.position += STEP;
        if self.position == self.frames {
            self.position = 0;
        }
    }
}

impl fmt::Debug for Tape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tape").field("frames", &self.frames).finish_non_exhaustive()
    }
}
