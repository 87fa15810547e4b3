//! Counts down to the frame on which an instrument falls silent.

use dsp_core::SampleRate;

const HELD: usize = usize::MAX;

/// An instrument stops work on a frame known in advance, so block lengths change no bit.
#[derive(Clone, Debug)]
pub(crate) struct Life {
    pub(crate) rate: SampleRate,
    frames: usize,
}

impl Life {
    pub(crate) fn new(rate: SampleRate) -> Self {
        Self { rate, frames: 0 }
    }

    pub(crate) fn hold(&mut self) {
        self.frames = HELD;
    }

    pub(crate) fn end_in(&mut self, seconds: f32) {
        self.frames = self.rate.frames(seconds) as usize;
    }

    pub(crate) fn is_held(&self) -> bool {
        self.frames == HELD
    }

    pub(crate) fn is_over(&self) -> bool {
        self.frames == 0
    }

    pub(crate) fn reset(&mut self) {
        self.frames = 0;
    }

    /// Advances through `out`, silences what lies past the end, and returns the rest.
    pub(crate) fn spend<'a>(&mut self, out: &'a mut [f32]) -> &'a mut [f32] {
        let (alive, silent) = out.split_at_mut(self.frames.min(out.len()));
        if !self.is_held() {
            self.frames -= alive.len();
        }
        silent.fill(0.0);
        alive
    }
}

/// `velocity` up to 1, or `None` if it is NaN or too low to hear (-120 dB).
pub(crate) fn audible(velocity: f32) -> Option<f32> {
    (velocity > 1e-6).then(|| velocity.min(1.0))
}
