//! One stretch of an envelope, in closed form, so that it vectorises and lands exactly.

use crate::{
    math,
    simd::{self, BANK_VOICES},
};
use core::f32::consts::LOG2_E;

/// Below this bend a curve is drawn straight, since its formula would lose all precision.
const STRAIGHT: f32 = 0.05;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Segment {
    target: f32,
    scale: f32,
    /// Doublings for each frame from the end; 0 for a straight line.
    growth: f32,
    remaining: i32,
}

impl Segment {
    /// Goes from `from` to `target` as e^(-`curve` × t) does for t from 0 to 1.
    pub(super) fn new(from: f32, target: f32, frames: u64, curve: f32) -> Self {
        let remaining = frames.clamp(1, i32::MAX as u64) as i32;
        let growth = if curve < STRAIGHT { 0.0 } else { curve * LOG2_E / remaining as f32 };
        let unit = Self { target: 0.0, scale: 1.0, growth, remaining };
        Self { target, scale: (from - target) / unit.value(), ..unit }
    }

    #[inline(always)]
    fn at(&self, remaining: i32) -> f32 {
        let left = remaining as f32;
        self.target
            + self.scale
                * if self.growth == 0.0 { left } else { math::exp2(self.growth * left) - 1.0 }
    }

    /// The value of the last sample given out.
    #[inline(always)]
    pub(super) fn value(&self) -> f32 {
        self.at(self.remaining)
    }

    pub(super) fn remaining_frames(&self) -> usize {
        self.remaining as usize
    }

    /// Writes the next values. `out` must not outlast the segment.
    #[inline(always)]
    pub(super) fn fill(&mut self, out: &mut [f32]) {
        let segment = *self;
        for (i, x) in out.iter_mut().enumerate() {
            *x = segment.at(segment.remaining.wrapping_sub(1).wrapping_sub(i as i32));
        }
        self.remaining -= out.len() as i32;
    }

    /// As [`fill`](Self::fill) for a bank. A segment that has ended holds its target.
    #[inline(always)]
    pub(super) fn fill_bank(segments: [&mut Self; BANK_VOICES], frames: &mut [[f32; BANK_VOICES]]) {
        let [mut target, mut scale, mut growth] = [[0.0; BANK_VOICES]; 3];
        let mut remaining = [0; BANK_VOICES];
        for (v, segment) in segments.into_iter().enumerate() {
            Self {
                target: target[v],
                scale: scale[v],
                growth: growth[v],
                remaining: remaining[v],
            } = *segment;
            segment.remaining = segment.remaining_frames().saturating_sub(frames.len()) as i32;
        }
        if remaining == [0; BANK_VOICES] {
            return frames.fill(target);
        }
        // Three short passes keep the CPU fuller than one long one.
        let left = |v: usize, i: usize| remaining[v].wrapping_sub(i as i32 + 1).max(0) as f32;
        for (i, frame) in frames.iter_mut().enumerate() {
            for v in 0..BANK_VOICES {
                frame[v] = growth[v] * left(v, i);
            }
            simd::keep_frames_apart(frame);
        }
        frames.as_flattened_mut().iter_mut().for_each(|x| *x = math::exp2(*x));
        for (i, frame) in frames.iter_mut().enumerate() {
            for v in 0..BANK_VOICES {
                let shape = if growth[v] == 0.0 { left(v, i) } else { frame[v] - 1.0 };
                frame[v] = target[v] + scale[v] * shape;
            }
            simd::keep_frames_apart(frame);
        }
    }
}
