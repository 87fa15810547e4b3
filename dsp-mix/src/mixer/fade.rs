//! A fade on a quarter of a sine, so that one in and one out keep the power of their sum.

use super::cell::MAX_CELL;
use dsp_core::{SampleRate, Smoother, block, math};

#[derive(Clone, Copy, Debug)]
pub(super) struct Fade {
    /// From 0 for silence to 1 for the full level.
    openness: Smoother,
    /// The frames for which it holds still before it glides.
    wait: u64,
}

impl Fade {
    pub(super) fn new(rate: SampleRate, is_open: bool) -> Self {
        Self { openness: Smoother::new(rate, f32::from(is_open), 0.0..=1.0), wait: 0 }
    }

    /// Opens or closes from where it is, over `time_s`, after `wait` frames.
    #[must_use]
    pub(super) fn turned(mut self, is_open: bool, time_s: f32, wait: u64) -> Self {
        self.openness.jump(self.openness.value());
        self.openness.set_time_s(time_s);
        self.openness.set(f32::from(is_open));
        Self { wait, ..self }
    }

    /// The frames until it has closed; `u64::MAX` if it is not closing.
    pub(super) fn frames_left(&self) -> u64 {
        let left = self.wait.saturating_add(self.openness.remaining_frames() as u64);
        if self.openness.target() == 0.0 { left.min(u64::MAX - 1) } else { u64::MAX }
    }

    pub(super) fn is_closing(&self) -> bool {
        self.frames_left() < u64::MAX
    }

    pub(super) fn finish(&mut self) {
        self.openness.reset();
        self.wait = 0;
    }

    pub(super) fn skip(&mut self, frames: usize) {
        let held = self.wait.min(frames as u64);
        self.wait -= held;
        self.openness.skip(frames - held as usize);
    }

    /// Multiplies at most a cell.
    #[inline(always)]
    pub(super) fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        if !self.openness.is_gliding() && !self.is_closing() {
            return;
        }
        let gains = &mut [0.0; MAX_CELL][..left.len()];
        let (held, gliding) = gains.split_at_mut(self.wait.min(left.len() as u64) as usize);
        self.wait -= held.len() as u64;
        held.fill(self.openness.value());
        self.openness.fill(gliding);
        for gain in &mut *gains {
            *gain = if *gain < 1.0 { math::sin_cycles(0.25 * *gain) } else { 1.0 };
        }
        block::multiply(left, gains);
        block::multiply(right, gains);
    }
}
