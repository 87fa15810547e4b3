//! Gives a part's parameters a prefix.

use crate::param::{ParamInfo, ParamKey, Parameters};
use crate::prelude::*;

/// A source or effect whose keys start with a name. See [`named`](super::Compose::named).
#[derive(Clone, Debug)]
pub struct Named<T> {
    /// The source or effect.
    pub part: T,
    name: ParamKey,
}

impl<T> Named<T> {
    pub(super) fn new(part: T, name: &str) -> Self {
        Self { part, name: ParamKey::new(name) }
    }

    /// What its keys start with.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl<T: Parameters> Parameters for Named<T> {
    fn param_count(&self) -> usize {
        self.part.param_count()
    }

    fn param_info(&self, index: usize) -> Option<ParamInfo> {
        Some(self.part.param_info(index)?.under(&self.name))
    }

    fn param(&self, index: usize) -> Option<f32> {
        self.part.param(index)
    }

    fn set_param(&mut self, index: usize, value: f32) {
        self.part.set_param(index, value);
    }
}

impl<T: Processor> Processor for Named<T> {
    fn sample_rate(&self) -> SampleRate {
        self.part.sample_rate()
    }

    fn reset(&mut self) {
        self.part.reset();
    }

    fn is_idle(&self) -> bool {
        self.part.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.part.latency_frames()
    }
}

impl<T: Source> Source for Named<T> {
    fn render(&mut self, out: &mut [f32]) {
        self.part.render(out);
    }

    fn remaining_frames(&self) -> Option<u64> {
        self.part.remaining_frames()
    }
}

impl<T: StereoSource> StereoSource for Named<T> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.part.render(left, right);
    }

    fn remaining_frames(&self) -> Option<u64> {
        self.part.remaining_frames()
    }
}

impl<T: Effect> Effect for Named<T> {
    fn process(&mut self, block: &mut [f32]) {
        self.part.process(block);
    }
}

impl<T: StereoEffect> StereoEffect for Named<T> {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.part.process(left, right);
    }
}
