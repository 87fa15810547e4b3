//! Where signals are summed.

use dsp_core::block;

/// Room for `FRAMES` of stereo, aligned for vectors: the left side and the right.
#[derive(Clone, Debug, PartialEq)]
#[repr(align(64))]
pub struct StereoBuffer<const FRAMES: usize>(pub [[f32; FRAMES]; 2]);

impl<const FRAMES: usize> StereoBuffer<FRAMES> {
    /// All zeros.
    pub const SILENT: Self = Self([[0.0; FRAMES]; 2]);

    /// The first `frames` of each side, or all if there are fewer.
    #[inline(always)]
    pub fn first(&mut self, frames: usize) -> [&mut [f32]; 2] {
        let [left, right] = &mut self.0;
        [&mut left[..frames.min(FRAMES)], &mut right[..frames.min(FRAMES)]]
    }

    /// Silences the first `frames`.
    #[inline(always)]
    pub fn clear(&mut self, frames: usize) {
        let [left, right] = self.first(frames);
        left.fill(0.0);
        right.fill(0.0);
    }

    /// Adds a block, from the first frame on.
    #[inline(always)]
    pub fn add(&mut self, left: &[f32], right: &[f32]) {
        block::add(&mut self.0[0], left);
        block::add(&mut self.0[1], right);
    }
}

impl<const FRAMES: usize> Default for StereoBuffer<FRAMES> {
    fn default() -> Self {
        Self::SILENT
    }
}
