//! Makes up for the latency of other paths.

use super::Inserts;
use dsp_core::{compose::FrameDelay, prelude::*};

impl Inserts {
    /// Adds a delay that brings the chain's latency up to `frames`, to line it up with another
    /// path. The table stays as it is, and so does a chain that is late enough.
    #[must_use]
    pub fn padded_to(self, frames: usize) -> Self {
        match frames.saturating_sub(self.latency_frames()) {
            0 => self,
            missing => {
                let delay = FrameDelay::new(self.sample_rate(), missing);
                self.with("alignment", delay)
            }
        }
    }
}
