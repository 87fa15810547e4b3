//! A mono effect on each channel.

use super::join::debug_assert_same_rate;
use crate::param::{ParamInfo, Parameters};
use crate::{block, prelude::*};

/// Two mono effects that make a stereo one.
///
/// It has one table of parameters, which reads the left effect and sets both.
#[derive(Clone, Debug)]
pub struct DualMono<E> {
    /// The effect on the left channel.
    pub left: E,
    /// The effect on the right channel.
    pub right: E,
}

impl<E> DualMono<E> {
    /// Pairs two effects, which may be set differently. If their sample rates differ, a debug
    /// build panics when the pair is chained or run.
    pub fn new(left: E, right: E) -> Self {
        Self { left, right }
    }

    /// Makes the same change to both.
    pub fn each(&mut self, mut change: impl FnMut(&mut E)) {
        change(&mut self.left);
        change(&mut self.right);
    }
}

impl<E: Parameters> Parameters for DualMono<E> {
    fn param_count(&self) -> usize {
        self.left.param_count()
    }

    fn param_info(&self, index: usize) -> Option<ParamInfo> {
        self.left.param_info(index)
    }

    fn param(&self, index: usize) -> Option<f32> {
        self.left.param(index)
    }

    fn set_param(&mut self, index: usize, value: f32) {
        self.each(|effect| effect.set_param(index, value));
    }
}

impl<E: Processor> Processor for DualMono<E> {
    fn sample_rate(&self) -> SampleRate {
        // Not in `new`, which takes any type.
        debug_assert_same_rate(&self.left, &self.right);
        self.left.sample_rate()
    }

    fn reset(&mut self) {
        self.each(E::reset);
    }

    fn is_idle(&self) -> bool {
        self.left.is_idle() && self.right.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.left.latency_frames().max(self.right.latency_frames())
    }
}

impl<E: Effect> StereoEffect for DualMono<E> {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        debug_assert_same_rate(&self.left, &self.right);
        let (left, right) = block::same_length(left, right);
        self.left.process(left);
        self.right.process(right);
    }
}
