//! Sums any number of sines over one control step, sixteen to a vector.
//!
//! A sine is Reinsch's form of the two-term recurrence, which stays exact at low frequencies. It
//! starts anew from its phase at every step, so errors never build up.

use super::{LANES, Lanes};
use alloc::{boxed::Box, vec, vec::Vec};
use core::array::from_fn;
use dsp_core::math;
use dsp_core::simd::fearless_simd::{f32x16, prelude::*};

/// The longest step, which is that of the highest sample rate.
pub(crate) const MAX_STEP_FRAMES: usize = 256;
/// Vectors that run side by side, to hide the latency of the recurrence.
const ROWS: usize = 3;
const BATCH: usize = ROWS * LANES;
/// The partials that are gathered before they are sounded. They stay in the first-level cache.
const QUEUE: usize = 8 * BATCH;

/// Partials over one step. Gains are for the left and the right.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(super) struct Partials<const N: usize> {
    /// In cycles, at the first frame.
    pub(super) phase: [f32; N],
    /// In cycles a frame, below a half.
    pub(super) speed: [f32; N],
    pub(super) start_gain: [[f32; N]; 2],
    pub(super) end_gain: [[f32; N]; 2],
}

/// One frame of each channel, before its lanes are added up.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Sums([Lanes; 2]);

#[derive(Clone, Debug)]
pub(crate) struct Bank {
    queue: Box<Partials<QUEUE>>,
    queued: usize,
    sums: Vec<Sums>,
    frames: usize,
    is_silent: bool,
}

impl Bank {
    pub(crate) fn new() -> Self {
        let zeros = [0.0; QUEUE];
        let queue =
            Partials { phase: zeros, speed: zeros, start_gain: [zeros; 2], end_gain: [zeros; 2] };
        let sums = vec![Sums::default(); MAX_STEP_FRAMES];
        Self { queue: Box::new(queue), queued: 0, sums, frames: 0, is_silent: true }
    }

    /// Begins a step.
    pub(crate) fn start(&mut self, frames: usize) {
        (self.frames, self.is_silent) = (frames, true);
    }

    pub(super) fn frames(&self) -> usize {
        self.frames
    }

    /// Adds the first `count` of `partials`.
    #[inline(always)]
    pub(super) fn add<const N: usize>(&mut self, partials: &Partials<N>, count: usize) {
        if self.queued + N > QUEUE {
            self.sound_queue();
        }
        let (queue, span) = (&mut *self.queue, self.queued..self.queued + N);
        queue.phase[span.clone()].copy_from_slice(&partials.phase);
        queue.speed[span.clone()].copy_from_slice(&partials.speed);
        for side in 0..2 {
            queue.start_gain[side][span.clone()].copy_from_slice(&partials.start_gain[side]);
            queue.end_gain[side][span.clone()].copy_from_slice(&partials.end_gain[side]);
        }
        self.queued += count;
    }

    /// Ends the step, and overwrites its frames of both channels.
    pub(crate) fn finish(&mut self, out: [&mut [f32]; 2]) {
        self.sound_queue();
        for (side, channel) in out.into_iter().enumerate() {
            if self.is_silent {
                channel.fill(0.0);
                continue;
            }
            for (sample, Sums(sums)) in channel.iter_mut().zip(&self.sums) {
                let lanes = &sums[side];
                let quarters: [f32; 4] =
                    from_fn(|i| (lanes[i] + lanes[i + 4]) + (lanes[i + 8] + lanes[i + 12]));
                *sample = (quarters[0] + quarters[2]) + (quarters[1] + quarters[3]);
            }
        }
    }

    #[inline(never)]
    fn sound_queue(&mut self) {
        if self.queued == 0 {
            return;
        }
        let (queue, sums) = (&mut *self.queue, &mut self.sums[..self.frames]);
        if core::mem::take(&mut self.is_silent) {
            sums.fill(Sums::default());
        }
        let end = self.queued.next_multiple_of(BATCH);
        for gains in queue.start_gain.iter_mut().chain(&mut queue.end_gain) {
            gains[self.queued..end].fill(0.0);
        }
        self.queued = 0;
        dsp_core::dispatch!(simd => {
            for first in (0..end).step_by(BATCH) {
                sound_batch(simd, queue, first, sums);
            }
        });
    }
}

#[derive(Clone, Copy)]
struct Row<S: Simd> {
    value: f32x16<S>,
    rise: f32x16<S>,
    spring: f32x16<S>,
    gain: [f32x16<S>; 2],
    slope: [f32x16<S>; 2],
}

impl<S: Simd> Row<S> {
    #[inline(always)]
    fn new(simd: S, queue: &Partials<QUEUE>, first: usize, per_frame: f32) -> Self {
        let span = first..first + LANES;
        let (phase, speed) = (&queue.phase[span.clone()], &queue.speed[span.clone()]);
        let [mut value, mut rise, mut spring] = [[0.0; LANES]; 3];
        for lane in 0..LANES {
            let half = 0.5 * speed[lane];
            let chord = 2.0 * math::sin_cycles(half);
            value[lane] = math::sin_cycles(phase[lane]);
            rise[lane] = chord * math::cos_cycles(phase[lane] - half);
            spring[lane] = chord * chord;
        }
        let left = f32x16::from_slice(simd, &queue.start_gain[0][span.clone()]);
        let right = f32x16::from_slice(simd, &queue.start_gain[1][span.clone()]);
        Self {
            value: f32x16::from_slice(simd, &value),
            rise: f32x16::from_slice(simd, &rise),
            spring: f32x16::from_slice(simd, &spring),
            gain: [left, right],
            slope: [
                (f32x16::from_slice(simd, &queue.end_gain[0][span.clone()]) - left) * per_frame,
                (f32x16::from_slice(simd, &queue.end_gain[1][span]) - right) * per_frame,
            ],
        }
    }

    /// Adds one frame to `sums`, and moves on.
    #[inline(always)]
    fn tick(&mut self, [left, right]: [f32x16<S>; 2]) -> [f32x16<S>; 2] {
        let sums = [left + self.value * self.gain[0], right + self.value * self.gain[1]];
        self.gain = [self.gain[0] + self.slope[0], self.gain[1] + self.slope[1]];
        self.rise -= self.spring * self.value;
        self.value += self.rise;
        sums
    }
}

#[inline(always)]
fn sound_batch<S: Simd>(simd: S, queue: &Partials<QUEUE>, first: usize, sums: &mut [Sums]) {
    let per_frame = 1.0 / sums.len() as f32;
    let mut a = Row::new(simd, queue, first, per_frame);
    let mut b = Row::new(simd, queue, first + LANES, per_frame);
    let mut c = Row::new(simd, queue, first + 2 * LANES, per_frame);
    for Sums([left, right]) in sums {
        let before = [f32x16::from_slice(simd, left), f32x16::from_slice(simd, right)];
        let after = c.tick(b.tick(a.tick(before)));
        after[0].store_slice(left);
        after[1].store_slice(right);
    }
}
