//! Turns a parameter's jumps into straight ramps.

use crate::{SampleRate, math};
use core::ops::RangeInclusive;

/// A parameter that stays in its range and glides to each new value in a fixed time.
///
/// The ramp lands exactly on its target, and is the same however it is cut into blocks.
#[derive(Clone, Copy, Debug)]
pub struct Smoother {
    target: f32,
    slope: f32,
    remaining: u32,
    ramp_frames: u32,
    rate: SampleRate,
    min: f32,
    max: f32,
}

impl Smoother {
    /// How long a glide takes unless [`with_time_s`](Self::with_time_s) says otherwise.
    pub const DEFAULT_TIME_S: f32 = 0.01;

    /// A parameter at rest at `value`, which is clamped to `range`. NaN counts as 0.
    pub fn new(rate: SampleRate, value: f32, range: RangeInclusive<f32>) -> Self {
        let (min, max) = range.into_inner();
        let (min, max) = (math::clamp(min, -math::HUGE, math::HUGE), max.min(math::HUGE));
        let target = math::clamp_or(value, min..=max, math::clamp(0.0, min, max));
        Self { target, slope: 0.0, remaining: 0, ramp_frames: 0, rate, min, max }
            .with_time_s(Self::DEFAULT_TIME_S)
    }

    /// Sets how long later glides take, clamped to 0..=60.
    #[must_use]
    pub fn with_time_s(mut self, time_s: f32) -> Self {
        self.set_time_s(time_s);
        self
    }

    /// Sets how long later glides take, clamped to 0..=60.
    pub fn set_time_s(&mut self, time_s: f32) {
        if !time_s.is_nan() {
            self.ramp_frames = self.rate.frames(time_s.min(60.0)) as u32;
        }
    }

    /// Glides from the present value to `target`. Repeating a target does not restart its glide.
    #[inline]
    pub fn set(&mut self, target: f32) {
        let target = math::clamp_or(target, self.min..=self.max, self.target);
        if target != self.target {
            self.slope = (target - self.value()) / self.ramp_frames.max(1) as f32;
            self.remaining = self.ramp_frames;
            self.target = target;
        }
    }

    /// Goes to `value` at once.
    #[inline]
    pub fn jump(&mut self, value: f32) {
        self.target = math::clamp_or(value, self.min..=self.max, self.target);
        self.remaining = 0;
    }

    /// Ends any glide at its target.
    pub fn reset(&mut self) {
        self.remaining = 0;
    }

    /// The value of the last sample given out.
    #[inline(always)]
    pub fn value(&self) -> f32 {
        self.target - self.slope * self.remaining as f32
    }

    /// Where the value is, or is going.
    #[inline(always)]
    pub fn target(&self) -> f32 {
        self.target
    }

    /// The frames left in the glide; 0 at rest.
    #[inline(always)]
    pub fn remaining_frames(&self) -> usize {
        self.remaining as usize
    }

    /// Whether a glide is under way.
    #[inline(always)]
    pub fn is_gliding(&self) -> bool {
        self.remaining > 0
    }

    /// Advances by one sample and returns its value.
    #[inline(always)]
    pub fn tick(&mut self) -> f32 {
        if self.remaining == 0 {
            return self.target;
        }
        self.remaining -= 1;
        self.value()
    }

    /// Advances by `frames` samples.
    #[inline(always)]
    pub fn skip(&mut self, frames: usize) {
        self.remaining -= frames.min(self.remaining as usize) as u32;
    }

    /// Writes the next values into `out`.
    #[inline(always)]
    pub fn fill(&mut self, out: &mut [f32]) {
        self.combine(out, |_, value| value);
    }

    /// Multiplies `block` by the next values.
    #[inline(always)]
    pub fn multiply(&mut self, block: &mut [f32]) {
        self.combine(block, |x, value| x * value);
    }

    #[inline(always)]
    fn combine(&mut self, block: &mut [f32], combine: impl Fn(f32, f32) -> f32) {
        let Self { target, slope, remaining, .. } = *self;
        self.skip(block.len());
        let (ramp, rest) = block.split_at_mut(block.len().min(remaining as usize));
        for (i, x) in ramp.iter_mut().enumerate() {
            *x = combine(*x, target - slope * (remaining as i32 - 1 - i as i32) as f32);
        }
        for x in rest {
            *x = combine(*x, target);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::RATE;

    #[test]
    fn a_glide_is_straight_takes_its_time_and_lands_exactly() {
        let mut gain = Smoother::new(RATE, 0.0, 0.0..=1.0).with_time_s(0.01);
        gain.set(0.7);
        let mut out = [0.0; 500];
        let mut ticked = gain;
        out.chunks_mut(37).for_each(|block| gain.fill(block));
        assert!((out[239] - 0.35).abs() < 1e-6);
        assert!(out[478] < 0.7 && out[479..] == [0.7; 21]);
        assert!(out.iter().all(|&x| x == ticked.tick()));
    }

    #[test]
    fn targets_are_clamped_and_nan_is_ignored() {
        let mut gain = Smoother::new(RATE, f32::NAN, 0.5..=1.0);
        assert_eq!(gain.value(), 0.5);
        gain.set(f32::INFINITY);
        gain.set(f32::NAN);
        assert_eq!(gain.target(), 1.0);
    }
}
