//! A mono source placed in the stereo field.

use crate::{Smoother, block, math, prelude::*, simd};

/// A mono source panned at equal power, so that it is 3 dB down in each channel at the centre.
#[derive(Clone, Debug)]
pub struct Panned<S> {
    /// The mono source.
    pub source: S,
    gains: [Smoother; 2],
}

impl<S: Processor> Panned<S> {
    pub(crate) fn new(source: S, position: f32) -> Self {
        let rate = source.sample_rate();
        let gains = math::pan_gains(position).map(|gain| Smoother::new(rate, gain, 0.0..=1.0));
        Self { source, gains }
    }

    /// Glides to `position`, clamped to -1 (left) ..= 1 (right).
    pub fn set_position(&mut self, position: f32) {
        if !position.is_nan() {
            let [left, right] = math::pan_gains(position);
            self.gains[0].set(left);
            self.gains[1].set(right);
        }
    }
}

impl<S: Processor> Processor for Panned<S> {
    fn sample_rate(&self) -> SampleRate {
        self.source.sample_rate()
    }

    fn reset(&mut self) {
        self.source.reset();
        self.gains.iter_mut().for_each(Smoother::reset);
    }

    fn is_idle(&self) -> bool {
        self.source.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.source.latency_frames()
    }
}

impl<S: Source> StereoSource for Panned<S> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        self.source.render(left);
        right.copy_from_slice(left);
        simd::vectorize(
            #[inline(always)]
            || {
                self.gains[0].multiply(left);
                self.gains[1].multiply(right);
            },
        );
    }

    fn remaining_frames(&self) -> Option<u64> {
        self.source.remaining_frames()
    }
}
