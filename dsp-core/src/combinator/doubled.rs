//! A mono source on both channels.

use crate::{block, forward_params, param::Parameters, prelude::*};

/// A mono source copied to the left and the right.
#[derive(Clone, Debug)]
pub struct Doubled<S> {
    /// The mono source.
    pub source: S,
}

forward_params!(impl[S: Parameters] Doubled<S>, self => self.source);

impl<S> Doubled<S> {
    pub(crate) fn new(source: S) -> Self {
        Self { source }
    }
}

impl<S: Processor> Processor for Doubled<S> {
    fn sample_rate(&self) -> SampleRate {
        self.source.sample_rate()
    }

    fn reset(&mut self) {
        self.source.reset();
    }

    fn is_idle(&self) -> bool {
        self.source.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.source.latency_frames()
    }
}

impl<S: Source> StereoSource for Doubled<S> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        self.source.render(left);
        right.copy_from_slice(left);
    }

    fn remaining_frames(&self) -> Option<u64> {
        self.source.remaining_frames()
    }
}
