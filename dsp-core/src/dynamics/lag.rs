//! A value that follows a target at a steady rate, in `f32`.
//!
//! A slow recursion on the value itself would stall short of its target, in rounding. So this one
//! runs on their distance.

use crate::SampleRate;

/// Keeps the distance clear of slow subnormal floats.
const REST: f32 = 1e-25;

/// The share of a distance that is made in a frame.
pub(super) fn haste(rate: SampleRate, time_s: f32) -> f32 {
    -libm::expm1(-1.0 / f64::from(time_s * rate.hz())) as f32
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lag {
    target: f32,
    distance: f32,
}

impl Lag {
    #[inline(always)]
    pub(super) fn value(self) -> f32 {
        self.target + self.distance
    }

    #[inline(always)]
    pub(super) fn follow(&mut self, target: f32, haste: f32) -> f32 {
        // Summed so, only two operations wait for the last frame.
        let moved = self.target - target;
        self.distance = (self.distance + (moved - haste * moved + REST)) - haste * self.distance;
        self.target = target;
        self.value()
    }

    /// As [`follow`](Self::follow), but it rises at once.
    #[inline(always)]
    pub(super) fn hold_peak(&mut self, target: f32, haste: f32) -> f32 {
        self.follow(target, haste);
        self.distance = if self.distance > 0.0 { self.distance } else { 0.0 };
        self.value()
    }
}
