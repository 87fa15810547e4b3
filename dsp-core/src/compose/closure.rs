//! A closure as an effect.

use crate::{block, param_table, prelude::*, simd};
use core::fmt;

/// An effect that calls a closure on each frame.
///
/// The closure may keep state in what it captures. `reset` replaces it with a clone of the one
/// that was given, so capture nothing that allocates when it is cloned. What goes in and what
/// comes out is [sanitized](crate::math::sanitize).
///
/// ```
/// use dsp_core::{compose::FnEffect, prelude::*};
///
/// let rate = SampleRate::new(48_000)?;
/// let mut block = [0.5, -0.25];
/// FnEffect::new(rate, f32::abs).process(&mut block);
/// assert_eq!(block, [0.5, 0.25]);
///
/// let swap = FnEffect::stereo(rate, |[left, right]| [right, left]);
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone)]
pub struct FnEffect<F, const CHANNELS: usize = 1> {
    rate: SampleRate,
    closure: F,
    fresh: F,
    memory_frames: u64,
    /// For how long nothing has gone in or come out.
    silent_frames: u64,
}

param_table! { impl[F, const CHANNELS: usize] FnEffect<F, CHANNELS>, self; }

impl<F: FnMut(f32) -> f32 + Clone> FnEffect<F> {
    /// A mono effect that turns each sample into what `closure` returns.
    pub fn new(rate: SampleRate, closure: F) -> Self {
        Self::build(rate, closure)
    }
}

impl<F: FnMut([f32; 2]) -> [f32; 2] + Clone> FnEffect<F, 2> {
    /// A stereo effect that turns each left and right into what `closure` returns.
    pub fn stereo(rate: SampleRate, closure: F) -> Self {
        Self::build(rate, closure)
    }
}

impl<F: Clone, const CHANNELS: usize> FnEffect<F, CHANNELS> {
    fn build(rate: SampleRate, closure: F) -> Self {
        Self { rate, fresh: closure.clone(), closure, memory_frames: 0, silent_frames: 0 }
    }

    /// Says for how long the closure can hold a sound unheard, as a delay does. Without this, it
    /// counts as idle as soon as a silent frame has come out silent.
    #[must_use]
    pub fn with_memory_s(mut self, memory_s: f32) -> Self {
        self.memory_frames = self.rate.frames(memory_s);
        self
    }

    /// Notes a block of `frames`, whose last `silent` frames neither took nor gave a sound.
    fn count(&mut self, frames: usize, silent: usize) {
        self.silent_frames = silent as u64 + if silent == frames { self.silent_frames } else { 0 };
    }
}

/// Sanitizes `block`, and counts the zeros at its end.
#[inline(always)]
fn clean(block: &mut [f32]) -> usize {
    block::sanitize(block);
    block::trailing_silence(block)
}

impl<F: Clone, const CHANNELS: usize> Processor for FnEffect<F, CHANNELS> {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.closure.clone_from(&self.fresh);
        self.silent_frames = 0;
    }

    fn is_idle(&self) -> bool {
        self.silent_frames > self.memory_frames
    }
}

impl<F: FnMut(f32) -> f32 + Clone> Effect for FnEffect<F> {
    fn process(&mut self, block: &mut [f32]) {
        simd::vectorize(
            #[inline(always)]
            || {
                let silent = clean(block);
                block.iter_mut().for_each(|x| *x = (self.closure)(*x));
                self.count(block.len(), silent.min(clean(block)));
            },
        );
    }
}

impl<F: FnMut([f32; 2]) -> [f32; 2] + Clone> StereoEffect for FnEffect<F, 2> {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        simd::vectorize(
            #[inline(always)]
            || {
                let silent = clean(left).min(clean(right));
                for (left, right) in left.iter_mut().zip(right.iter_mut()) {
                    [*left, *right] = (self.closure)([*left, *right]);
                }
                self.count(left.len(), silent.min(clean(left)).min(clean(right)));
            },
        );
    }
}

impl<F, const CHANNELS: usize> fmt::Debug for FnEffect<F, CHANNELS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FnEffect").field("rate", &self.rate).finish_non_exhaustive()
    }
}
