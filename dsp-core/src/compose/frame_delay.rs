//! A delay of whole frames, to make up for latency.

use super::ComposeError;
use crate::{RangeError, block, param_table, prelude::*, simd};
#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec};

/// The longest delay, in frames, that needs no heap unless a type's `N` says otherwise.
pub const INLINE_FRAMES: usize = 64;

/// Delays a signal by a fixed number of frames, which it reports as its latency.
///
/// Samples come out as they went in, but for those that [`sanitize`](crate::math::sanitize) turns
/// to 0. A delay of 0 frames does not touch the block. For stereo, use
/// [`dual_mono`](Effect::dual_mono).
///
/// It holds up to `N` frames in itself. A longer delay goes on the heap, which needs `alloc`.
///
/// ```
/// use dsp_core::{compose::FrameDelay, prelude::*};
///
/// let rate = SampleRate::new(48_000)?;
/// let mut block = [1.0, 2.0, 3.0, 4.0];
/// FrameDelay::new(rate, 2).process(&mut block);
/// assert_eq!(block, [0.0, 0.0, 1.0, 2.0]);
///
/// let without_a_heap = FrameDelay::<512>::try_new(rate, 480)?;
/// assert_eq!(without_a_heap.latency_frames(), 480);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct FrameDelay<const N: usize = INLINE_FRAMES> {
    rate: SampleRate,
    frames: usize,
    inline: [f32; N],
    /// Empty if the frames fit in `inline`.
    #[cfg(feature = "alloc")]
    heap: Box<[f32]>,
    /// Where in the ring the next frame comes out, and goes in.
    oldest: usize,
    /// The frames until the last sound has come out.
    sounding: usize,
}

param_table! { impl[const N: usize] FrameDelay<N>, self; }

impl FrameDelay {
    /// The longest delay: 87 s at 48 kHz.
    pub const MAX_FRAMES: usize = 1 << 22;

    /// A delay of `frames`, clamped to [`MAX_FRAMES`](Self::MAX_FRAMES).
    #[cfg(feature = "alloc")]
    pub fn new(rate: SampleRate, frames: usize) -> Self {
        Self::silent(rate, frames.min(Self::MAX_FRAMES))
    }
}

impl<const N: usize> FrameDelay<N> {
    /// A delay of `frames`, with or without `alloc`.
    ///
    /// # Errors
    /// Above [`MAX_FRAMES`](FrameDelay::MAX_FRAMES), or above `N` without `alloc`.
    pub fn try_new(rate: SampleRate, frames: usize) -> Result<Self, ComposeError> {
        RangeError::check("delay in frames", frames as f64, 0.0..=FrameDelay::MAX_FRAMES as f64)?;
        if frames > N && cfg!(not(feature = "alloc")) {
            return Err(ComposeError::NeedsHeap { frames, capacity: N });
        }
        Ok(Self::silent(rate, frames))
    }

    /// One for each channel of a combinator.
    pub(super) fn pair(rate: SampleRate, frames: usize) -> Result<[Self; 2], ComposeError> {
        Self::try_new(rate, frames).map(|delay| [delay.clone(), delay])
    }

    /// Copies what will come out next. `out` must be no longer than the delay.
    #[inline]
    pub(super) fn peek(&mut self, out: &mut [f32]) {
        let oldest = self.oldest;
        let (newer, older) = self.ring().split_at(oldest);
        let (head, rest) = out.split_at_mut(out.len().min(older.len()));
        head.copy_from_slice(&older[..head.len()]);
        rest.copy_from_slice(&newer[..rest.len()]);
    }

    fn silent(rate: SampleRate, frames: usize) -> Self {
        Self {
            rate,
            frames,
            inline: [0.0; N],
            #[cfg(feature = "alloc")]
            heap: vec![0.0; if frames > N { frames } else { 0 }].into(),
            oldest: 0,
            sounding: 0,
        }
    }

    #[inline(always)]
    fn ring(&mut self) -> &mut [f32] {
        #[cfg(feature = "alloc")]
        if self.frames > N {
            return &mut self.heap;
        }
        &mut self.inline[..self.frames]
    }

    /// Puts `block` in the ring, and takes out as many frames.
    #[inline(always)]
    fn exchange(&mut self, mut block: &mut [f32]) {
        block::sanitize(block);
        let sound = block.len() - block::trailing_silence(block);
        let end = if sound > 0 { sound + self.frames } else { self.sounding };
        self.sounding = end.saturating_sub(block.len());

        while !block.is_empty() {
            let oldest = self.oldest;
            let (piece, rest) = block.split_at_mut(block.len().min(self.frames - oldest));
            piece.swap_with_slice(&mut self.ring()[oldest..][..piece.len()]);
            self.oldest =
                if oldest + piece.len() == self.frames { 0 } else { oldest + piece.len() };
            block = rest;
        }
    }
}

impl<const N: usize> Processor for FrameDelay<N> {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.ring().fill(0.0);
        (self.oldest, self.sounding) = (0, 0);
    }

    fn is_idle(&self) -> bool {
        self.sounding == 0
    }

    fn latency_frames(&self) -> usize {
        self.frames
    }
}

impl<const N: usize> Effect for FrameDelay<N> {
    #[inline]
    fn process(&mut self, block: &mut [f32]) {
        if self.frames > 0 {
            simd::vectorize(
                #[inline(always)]
                || self.exchange(block),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE};
    use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
    use std::{string::ToString, vec::Vec};

    #[test]
    fn it_keeps_the_promises_inline_and_on_the_heap() {
        for frames in [0, 15, 3000] {
            Conformance::effect(move |rate| FrameDelay::new(rate, frames)).check();
        }
    }

    #[test]
    fn an_absurd_delay_is_refused() {
        let error = FrameDelay::<0>::try_new(RATE, 5_000_000).unwrap_err().to_string();
        assert_eq!(error, "delay in frames: 5000000 is out of range; use 0 to 4194304");
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::with_cases(64)
        })]

        #[test]
        fn it_is_exact_and_idle_just_when_empty_in_any_blocks(
            frames in 0..200_usize,
            blocks in vec((0..150_usize, 0..150_usize), 1..12),
        ) {
            let mut delay = FrameDelay::new(RATE, frames);
            let mut expected = std::vec![0.0; frames];
            for (len, sounding) in blocks {
                let sample = |i| if i + 50 < sounding { (expected.len() + i + 1) as f32 } else { 0.0 };
                let mut block: Vec<f32> = (0..len).map(sample).collect();
                expected.extend(&block);
                delay.process(&mut block);
                prop_assert_eq!(block, expected.drain(..len).collect::<Vec<_>>());
                prop_assert_eq!(delay.is_idle(), expected.iter().all(|&x| x == 0.0));
            }
        }
    }
}
