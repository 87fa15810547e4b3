//! Keeps modulation from pumping the string.
//!
//! A delay or an all-pass that moves in step with the loop adds energy on every pass, as a child
//! does on a swing. A free string has no more power than its plucks gave it, so the loop's gain is
//! lowered whenever it has. At steady settings that never happens, and the gain is exactly 1.

/// By how much a period's power may exceed a pluck's. A stiff string can show a pulse twice in one.
const HEADROOM: f32 = 3.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Governor {
    /// The most power that the string may have.
    allowed: f32,
    /// The sum of squares in this pass, and its frames so far.
    energy: f32,
    frames: u32,
    /// The share of the loop's gain that is taken away, at the start and the end of this pass.
    cuts: [f32; 2],
    /// One over the frames of the last pass.
    step: f32,
}

impl Governor {
    /// Allows for a pluck of this mean square.
    pub(super) fn pluck(&mut self, power: f32) {
        self.allowed = self.allowed.max(HEADROOM * power);
    }

    /// The factor on the loop's gain.
    #[inline(always)]
    pub(super) fn gain(&self) -> f32 {
        let [from, to] = self.cuts;
        1.0 - (from + (to - from) * (self.frames as f32 * self.step).min(1.0))
    }

    /// Takes a sample of a loop of `period` frames, which keeps at most `gain` on each pass.
    #[inline(always)]
    pub(super) fn observe(&mut self, sample: f32, period: f32, gain: f32) {
        self.energy += sample * sample;
        self.frames += 1;
        if self.frames as f32 >= period {
            self.end_pass(gain);
        }
    }

    fn end_pass(&mut self, gain: f32) {
        let step = 1.0 / self.frames as f32;
        let power = self.energy * step;
        // Half of the excess in decibels, as a cut shows a pass late and all of it would ring.
        let kept = if power > self.allowed { self.allowed / power } else { 1.0 };
        let cuts = [1.0 - self.gain(), 1.0 - libm::sqrtf(libm::sqrtf(kept))];
        // This falls half as fast as the string's slowest mode.
        *self = Self { allowed: self.allowed * gain, energy: 0.0, frames: 0, cuts, step };
    }
}
