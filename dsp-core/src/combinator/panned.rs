//! A mono source placed in the stereo field.

use super::join::join_params;
use crate::param::{ParamInfo, Parameters};
use crate::{Smoother, block, math, param_table, prelude::*, simd};

/// A mono source panned at equal power, so that it is 3 dB down in each channel at the centre.
///
/// Its parameters are those of the source, and then `position`.
#[derive(Clone, Debug)]
pub struct Panned<S> {
    /// The mono source.
    pub source: S,
    pan: PanGains,
}

#[derive(Clone, Debug)]
struct PanGains {
    position: f32,
    gains: [Smoother; 2],
}

impl PanGains {
    fn set_position(&mut self, position: f32) {
        self.position = math::clamp_or(position, -1.0..=1.0, self.position);
        let [left, right] = math::pan_gains(self.position);
        self.gains[0].set(left);
        self.gains[1].set(right);
    }
}

param_table! {
    impl PanGains, self;

    /// The place, from -1 (left) to 1 (right).
    position in -1.0..=1.0 = 0.0 => self.position;
}

join_params!(impl[S: Parameters] Panned<S>, source, pan);

impl Panned<()> {
    /// The parameter [`position`](Self::position).
    pub const POSITION: ParamInfo = PanGains::POSITION;
}

impl<S: Processor> Panned<S> {
    pub(crate) fn new(source: S, position: f32) -> Self {
        let (rate, position) = (source.sample_rate(), math::clamp_or(position, -1.0..=1.0, 0.0));
        let gains = math::pan_gains(position).map(|gain| Smoother::new(rate, gain, 0.0..=1.0));
        Self { source, pan: PanGains { position, gains } }
    }

    /// Glides to `position`, clamped to -1 (left) ..= 1 (right).
    pub fn set_position(&mut self, position: f32) {
        self.pan.set_position(position);
    }

    /// The place, from -1 (left) to 1 (right).
    pub fn position(&self) -> f32 {
        self.pan.position
    }
}

impl<S: Processor> Processor for Panned<S> {
    fn sample_rate(&self) -> SampleRate {
        self.source.sample_rate()
    }

    fn reset(&mut self) {
        self.source.reset();
        self.pan.gains.iter_mut().for_each(Smoother::reset);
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
                self.pan.gains[0].multiply(left);
                self.pan.gains[1].multiply(right);
            },
        );
    }

    fn remaining_frames(&self) -> Option<u64> {
        self.source.remaining_frames()
    }
}
