//! One processor feeding another.

use super::join::{debug_assert_same_rate, join_params};
use crate::{param::Parameters, prelude::*};

/// A source or effect, followed by an effect.
#[derive(Clone, Debug)]
pub struct Chain<A, B> {
    /// What runs first.
    pub first: A,
    /// The effect that follows.
    pub second: B,
}

join_params!(impl[A: Parameters, B: Parameters] Chain<A, B>, first, second);

impl<A: Processor, B: Processor> Chain<A, B> {
    #[track_caller]
    pub(crate) fn new(first: A, second: B) -> Self {
        debug_assert_same_rate(&first, &second);
        Self { first, second }
    }
}

impl<A: Processor, B: Processor> Processor for Chain<A, B> {
    fn sample_rate(&self) -> SampleRate {
        self.first.sample_rate()
    }

    fn reset(&mut self) {
        self.first.reset();
        self.second.reset();
    }

    fn is_idle(&self) -> bool {
        self.first.is_idle() && self.second.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.first.latency_frames() + self.second.latency_frames()
    }
}

impl<A: Source, B: Effect> Source for Chain<A, B> {
    fn render(&mut self, out: &mut [f32]) {
        self.first.render(out);
        self.second.process(out);
    }

    fn remaining_frames(&self) -> Option<u64> {
        self.first.remaining_frames()
    }
}

impl<A: StereoSource, B: StereoEffect> StereoSource for Chain<A, B> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.first.render(left, right);
        self.second.process(left, right);
    }

    fn remaining_frames(&self) -> Option<u64> {
        self.first.remaining_frames()
    }
}

impl<A: Effect, B: Effect> Effect for Chain<A, B> {
    fn process(&mut self, block: &mut [f32]) {
        self.first.process(block);
        self.second.process(block);
    }
}

impl<A: StereoEffect, B: StereoEffect> StereoEffect for Chain<A, B> {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.first.process(left, right);
        self.second.process(left, right);
    }
}
