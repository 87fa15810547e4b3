//! A mono effect on each channel.

use crate::{block, prelude::*};

/// Two mono effects that make a stereo one.
#[derive(Clone, Debug)]
pub struct DualMono<E> {
    /// The effect on the left channel.
    pub left: E,
    /// The effect on the right channel.
    pub right: E,
}

impl<E> DualMono<E> {
    /// Pairs two effects, which may be set differently.
    pub fn new(left: E, right: E) -> Self {
        Self { left, right }
    }

    /// Makes the same change to both.
    pub fn each(&mut self, mut change: impl FnMut(&mut E)) {
        change(&mut self.left);
        change(&mut self.right);
    }
}

impl<E: Processor> Processor for DualMono<E> {
    fn sample_rate(&self) -> SampleRate {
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
        let (left, right) = block::same_length(left, right);
        self.left.process(left);
        self.right.process(right);
    }
}
