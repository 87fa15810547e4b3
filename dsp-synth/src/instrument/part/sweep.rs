//! A cutoff that each note throws open.

use core::f32::consts::LN_10;
use dsp_core::{Smoother, block::CHUNK, math, modulation::Exponential, prelude::*, simd};

#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    pub(crate) cutoff_hz: Smoother,
    pub(crate) depth_octaves: Smoother,
    envelope: Exponential,
}

impl Sweep {
    pub(crate) fn new(rate: SampleRate) -> Self {
        Self {
            cutoff_hz: Smoother::new(rate, 0.0, 0.0..=math::HUGE),
            depth_octaves: Smoother::new(rate, 0.0, 0.0..=math::HUGE),
            envelope: Exponential::new(rate, 1.0),
        }
    }

    /// Opens by the depth, and closes by nine tenths of that in `decay_s`.
    pub(crate) fn trigger(&mut self, decay_s: f32) {
        self.envelope.set_time_constant_s(decay_s / LN_10);
        self.envelope.trigger(1.0);
    }

    /// Turns at most a chunk of further offsets, in octaves, into cutoffs in hertz.
    pub(crate) fn cutoffs(&mut self, offsets: &mut [f32]) {
        let envelope = &mut [0.0; CHUNK][..offsets.len()];
        self.envelope.render(envelope);
        simd::vectorize(
            #[inline(always)]
            || {
                self.depth_octaves.multiply(envelope);
                offsets.iter_mut().zip(envelope).for_each(|(x, up)| *x = math::exp2(*x + *up));
                self.cutoff_hz.multiply(offsets);
            },
        );
    }

    pub(crate) fn reset(&mut self) {
        self.cutoff_hz.reset();
        self.depth_octaves.reset();
        self.envelope.reset();
    }
}
