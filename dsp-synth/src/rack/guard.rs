//! The limiter after each generator, which acts only when that misbehaves.
//!
//! It has no look-ahead, since a delay here would put transients behind the envelope that follows.

use super::CEILING;
use dsp_core::{SampleRate, block, math};

const RELEASE_S: f32 = 0.15;
/// Half a cycle of 20 Hz, so that the gain is steady over the lowest note.
const HOLD_S: f32 = 0.025;

#[derive(Clone, Debug)]
pub(super) struct Guard {
    /// The peak that the gain allows for; never below the ceiling.
    peak: f32,
    hold: u32,
    hold_frames: u32,
    release: f32,
}

impl Guard {
    /// A blow-up leaves the gain no lower than -40 dB; the rest is clipped.
    const MAX_PEAK: f32 = 100.0;

    pub(super) fn new(rate: SampleRate) -> Self {
        let release = libm::expf(-1.0 / (RELEASE_S * rate.hz()));
        Self { peak: CEILING, hold: 0, hold_frames: rate.frames(HOLD_S) as u32, release }
    }

    pub(super) fn reset(&mut self) {
        (self.peak, self.hold) = (CEILING, 0);
    }

    pub(super) fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.peak == CEILING && block::peak(left).max(block::peak(right)) <= CEILING {
            return;
        }
        for (left, right) in left.iter_mut().zip(right) {
            let level = left.abs().max(right.abs()).min(Self::MAX_PEAK);
            if level > self.peak {
                (self.peak, self.hold) = (level, self.hold_frames);
            } else if self.hold > 0 {
                self.hold -= 1;
            } else {
                self.peak = (self.peak * self.release).max(CEILING);
            }
            for x in [left, right] {
                *x = math::clamp(*x * (CEILING / self.peak), -CEILING, CEILING);
            }
        }
    }
}
