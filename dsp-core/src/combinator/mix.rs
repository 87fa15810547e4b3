//! The sum of two sources.

use super::join::{debug_assert_same_rate, join_params};
use crate::block::{self, CHUNK};
use crate::{param::Parameters, prelude::*};

/// Two sources added together. Neither is delayed to match the other's latency.
#[derive(Clone, Debug)]
pub struct Mix<A, B> {
    /// The source that `mix` was called on.
    pub first: A,
    /// The source added to it.
    pub second: B,
}

join_params!(impl[A: Parameters, B: Parameters] Mix<A, B>, first, second);

impl<A: Processor, B: Processor> Mix<A, B> {
    #[track_caller]
    pub(crate) fn new(first: A, second: B) -> Self {
        debug_assert_same_rate(&first, &second);
        Self { first, second }
    }
}

impl<A: Processor, B: Processor> Processor for Mix<A, B> {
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
        self.first.latency_frames().max(self.second.latency_frames())
    }
}

impl<A: Source, B: Source> Source for Mix<A, B> {
    fn render(&mut self, out: &mut [f32]) {
        self.first.render(out);
        let mut scratch = [0.0; CHUNK];
        for out in out.chunks_mut(CHUNK) {
            self.second.render(&mut scratch[..out.len()]);
            block::add(out, &scratch);
        }
    }

    fn remaining_frames(&self) -> Option<u64> {
        Some(self.first.remaining_frames()?.max(self.second.remaining_frames()?))
    }
}

impl<A: StereoSource, B: StereoSource> StereoSource for Mix<A, B> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.first.render(left, right);
        let [mut scratch_left, mut scratch_right] = [[0.0; CHUNK]; 2];
        for (left, right) in block::stereo_chunks(left, right) {
            self.second.render(&mut scratch_left[..left.len()], &mut scratch_right[..left.len()]);
            block::add(left, &scratch_left);
            block::add(right, &scratch_right);
        }
    }

    fn remaining_frames(&self) -> Option<u64> {
        Some(self.first.remaining_frames()?.max(self.second.remaining_frames()?))
    }
}
