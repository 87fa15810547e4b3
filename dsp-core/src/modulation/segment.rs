//! One stretch of an envelope, in closed form, so that it vectorises and lands exactly.

use crate::{
    math,
    simd::{self, BANK_VOICES},
};
use core::f32::consts::LOG2_E;

/// Below this bend a curve is drawn straight, since its formula would lose all precision.
const STRAIGHT: f32 = 0.05;
const AHEAD: i32 = 8;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Segment {
    target: f32,
    scale: f32,
    /// Doublings for each frame from the end; 0 for a straight line.
    growth: f32,
    remaining: i32,
    /// Where a bank left off, so that its samples do not depend on the length of its blocks.
    recurrence: Option<Recurrence>,
    /// Single samples are worked out a vector at a time: its number from 1, and its values.
    ahead: (i32, [f32; AHEAD as usize]),
}

/// The same curve as `value × ratio + offset` each frame, which is cheaper where the lanes hold
/// voices and not time. It needs `f64` to stay on a curve that is minutes long.
#[derive(Clone, Copy, Debug)]
struct Recurrence {
    value: f64,
    ratio: f64,
    offset: f64,
}

impl Segment {
    /// Goes from `from` to `target` as e^(-`curve` × t) does for t from 0 to 1.
    pub(super) fn new(from: f32, target: f32, frames: u64, curve: f32) -> Self {
        let remaining = frames.clamp(1, i32::MAX as u64) as i32;
        let growth = if curve < STRAIGHT { 0.0 } else { curve * LOG2_E / remaining as f32 };
        let unit = Self { target: 0.0, scale: 1.0, growth, remaining, ..Self::default() };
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

    #[inline(always)]
    pub(super) fn remaining_frames(&self) -> usize {
        self.remaining as usize
    }

    /// Where it ends.
    #[inline(always)]
    pub(super) fn target(&self) -> f32 {
        self.target
    }

    /// The next value. The segment must not have ended.
    #[inline(always)]
    pub(super) fn next(&mut self) -> f32 {
        (self.remaining, self.recurrence) = (self.remaining - 1, None);
        let (group, lane) = (self.remaining / AHEAD, self.remaining % AHEAD);
        if self.ahead.0 != group + 1 {
            self.ahead =
                (group + 1, core::array::from_fn(|lane| self.at(group * AHEAD + lane as i32)));
        }
        self.ahead.1[lane as usize % AHEAD as usize]
    }

    /// Writes the next values. `out` must not outlast the segment.
    #[inline(always)]
    pub(super) fn fill(&mut self, out: &mut [f32]) {
        let segment = *self;
        for (i, x) in out.iter_mut().enumerate() {
            *x = segment.at(segment.remaining.wrapping_sub(1).wrapping_sub(i as i32));
        }
        self.remaining -= out.len() as i32;
        self.recurrence = None;
    }

    /// As [`fill`](Self::fill) for a bank. `frames` must not outlast a segment, unless it has
    /// already ended: then it holds its target.
    #[inline(always)]
    pub(super) fn fill_bank(
        mut segments: [&mut Self; BANK_VOICES],
        frames: &mut [[f32; BANK_VOICES]],
    ) {
        if segments.iter().all(|segment| segment.remaining == 0) {
            // Left in sixteen registers, the targets would be stored one by one.
            return frames.fill(core::hint::black_box(segments.map(|segment| segment.target)));
        }
        let [mut value, mut ratio, mut offset] = [[0.0; BANK_VOICES]; 3];
        for (v, segment) in segments.iter().enumerate() {
            Recurrence { value: value[v], ratio: ratio[v], offset: offset[v] } =
                segment.recurrence.unwrap_or_else(|| segment.to_recurrence());
        }
        for frame in frames.iter_mut() {
            for v in 0..BANK_VOICES {
                value[v] = value[v] * ratio[v] + offset[v];
                frame[v] = value[v] as f32;
            }
            simd::keep_frames_apart(frame);
        }
        for (v, segment) in segments.iter_mut().enumerate() {
            segment.remaining = segment.remaining_frames().saturating_sub(frames.len()) as i32;
            segment.recurrence = (segment.remaining > 0).then_some(Recurrence {
                value: value[v],
                ratio: ratio[v],
                offset: offset[v],
            });
            if let (0, Some(last)) = (segment.remaining, frames.last_mut()) {
                last[v] = segment.target;
            }
        }
    }

    fn to_recurrence(self) -> Recurrence {
        let [target, scale, growth] = [self.target, self.scale, self.growth].map(f64::from);
        let left = f64::from(self.remaining);
        if self.remaining == 0 {
            Recurrence { value: target, ratio: 1.0, offset: 0.0 }
        } else if growth == 0.0 {
            Recurrence { value: target + scale * left, ratio: 1.0, offset: -scale }
        } else {
            let (asymptote, ratio) = (target - scale, libm::exp2(-growth));
            let value = asymptote + scale * libm::exp2(growth * left);
            Recurrence { value, ratio, offset: asymptote * (1.0 - ratio) }
        }
    }
}
