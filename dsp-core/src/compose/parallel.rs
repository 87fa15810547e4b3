//! The sum of two paths, with their latencies aligned.

use super::channels::{self, Channels, process_mono, process_stereo, render_mono, render_stereo};
use super::{ComposeError, FrameDelay, INLINE_FRAMES};
use crate::block::{self, CHUNK};
use crate::{combinator::join::join_params, param::Parameters, prelude::*};

/// Two effects on one input, or two sources, added together. The one with less latency is delayed
/// to match the other.
///
/// See [`parallel`](super::Compose::parallel) and [`mix_aligned`](super::Compose::mix_aligned).
#[derive(Clone, Debug)]
pub struct Parallel<A, B, const N: usize = INLINE_FRAMES> {
    /// The path that the method was called on.
    pub first: A,
    /// The path added to it.
    pub second: B,
    /// The path that is delayed: 0 or 1.
    early: usize,
    delays: [FrameDelay<N>; 2],
    /// The frames until the end of an early source has come out of the delay.
    draining: u64,
}

join_params!(impl[A: Parameters, B: Parameters, const N: usize] Parallel<A, B, N>, first, second);

impl<A: Processor, B: Processor, const N: usize> Parallel<A, B, N> {
    /// As [`parallel`](super::Compose::parallel), with room for latencies `N` frames apart without
    /// a heap.
    pub fn try_new(first: A, second: B) -> Result<Self, ComposeError> {
        ComposeError::check_rates(first.sample_rate(), second.sample_rate())?;
        let (a, b) = (first.latency_frames(), second.latency_frames());
        let delays = FrameDelay::pair(first.sample_rate(), a.abs_diff(b))?;
        Ok(Self { first, second, early: usize::from(b < a), delays, draining: 0 })
    }

    fn run<const C: usize>(
        &mut self,
        block: Channels<C>,
        run_first: impl Fn(&mut A, Channels<C>),
        run_second: impl Fn(&mut B, Channels<C>),
    ) {
        let mut scratch = [[0.0; CHUNK]; C];
        channels::for_each_piece(block, CHUNK, |mut first| {
            let mut second = channels::copy(&first, &mut scratch);
            run_first(&mut self.first, channels::lend(&mut first));
            run_second(&mut self.second, channels::lend(&mut second));
            for ((first, second), delay) in first.into_iter().zip(second).zip(&mut self.delays) {
                delay.process(if self.early == 0 { first } else { second });
                block::add(first, second);
            }
        });
    }

    /// The frames that the early source has left after the delay, given what both have left.
    fn early_remaining(&self, remaining: [Option<u64>; 2]) -> Option<u64> {
        Some(match remaining[self.early]? {
            0 => self.draining,
            frames => frames.saturating_add(self.delays[0].latency_frames() as u64),
        })
    }

    fn remaining(&self, remaining: [Option<u64>; 2]) -> Option<u64> {
        Some(self.early_remaining(remaining)?.max(remaining[1 - self.early]?))
    }

    /// Counts off the `frames` that are about to be rendered.
    fn drain(&mut self, remaining: [Option<u64>; 2], frames: usize) {
        self.draining = self.early_remaining(remaining).unwrap_or(0).saturating_sub(frames as u64);
    }
}

impl<A: Processor, B: Processor, const N: usize> Processor for Parallel<A, B, N> {
    fn sample_rate(&self) -> SampleRate {
        self.first.sample_rate()
    }

    fn reset(&mut self) {
        self.first.reset();
        self.second.reset();
        self.delays.iter_mut().for_each(FrameDelay::reset);
        self.draining = 0;
    }

    fn is_idle(&self) -> bool {
        self.first.is_idle() && self.second.is_idle() && self.delays.iter().all(FrameDelay::is_idle)
    }

    fn latency_frames(&self) -> usize {
        self.first.latency_frames().max(self.second.latency_frames())
    }
}

impl<A: Effect, B: Effect, const N: usize> Effect for Parallel<A, B, N> {
    fn process(&mut self, block: &mut [f32]) {
        self.run([block], process_mono, process_mono);
    }
}

impl<A: StereoEffect, B: StereoEffect, const N: usize> StereoEffect for Parallel<A, B, N> {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.run([left, right], process_stereo, process_stereo);
    }
}

impl<A: Source, B: Source, const N: usize> Source for Parallel<A, B, N> {
    fn render(&mut self, out: &mut [f32]) {
        self.drain([self.first.remaining_frames(), self.second.remaining_frames()], out.len());
        self.run([out], render_mono, render_mono);
    }

    fn remaining_frames(&self) -> Option<u64> {
        self.remaining([self.first.remaining_frames(), self.second.remaining_frames()])
    }
}

impl<A: StereoSource, B: StereoSource, const N: usize> StereoSource for Parallel<A, B, N> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let frames = left.len().min(right.len());
        self.drain([self.first.remaining_frames(), self.second.remaining_frames()], frames);
        self.run([left, right], render_stereo, render_stereo);
    }

    fn remaining_frames(&self) -> Option<u64> {
        self.remaining([self.first.remaining_frames(), self.second.remaining_frames()])
    }
}
