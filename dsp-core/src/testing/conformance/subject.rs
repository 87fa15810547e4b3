//! The processor under test, with its type hidden so that the checks are compiled only once.

use crate::{Processor, SampleRate, param::ParamInfo};
use core::any::Any;
use std::{boxed::Box, vec::Vec};

pub(super) type Action = Box<dyn Fn(&mut Subject)>;
pub(super) type Setter = Box<dyn Fn(&mut Subject, f32)>;
/// Renders or processes one block, by whichever of the four traits the subject has.
pub(super) type Run = fn(&mut Subject, &mut [f32], &mut [f32]);

trait AnyProcessor: Processor + Any {}
impl<T: Processor + Any> AnyProcessor for T {}

pub(super) struct Subject {
    processor: Box<dyn AnyProcessor>,
    run: Run,
}

impl Subject {
    pub(super) fn new(processor: impl Processor + 'static, run: Run) -> Self {
        Self { processor: Box::new(processor), run }
    }

    pub(super) fn get<T: 'static>(&mut self) -> &mut T {
        (&mut *self.processor as &mut dyn Any).downcast_mut().expect("it was built as a `T`")
    }

    pub(super) fn run(&mut self, left: &mut [f32], right: &mut [f32]) {
        (self.run)(self, left, right);
    }
}

impl Processor for Subject {
    fn sample_rate(&self) -> SampleRate {
        self.processor.sample_rate()
    }

    fn reset(&mut self) {
        self.processor.reset();
    }

    fn is_idle(&self) -> bool {
        self.processor.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.processor.latency_frames()
    }
}

pub(super) struct Control {
    pub(super) info: ParamInfo,
    pub(super) set: Setter,
}

impl Control {
    pub(super) fn name(&self) -> &str {
        &self.info.key
    }

    pub(super) fn ends(&self) -> [f32; 2] {
        [self.info.min, self.info.max]
    }

    /// The value that lies a `share` of the way from one end to the other.
    pub(super) fn at(&self, share: f32) -> f32 {
        self.info.value_at(share)
    }

    /// The pairs of values to change between: the ends, or each choice and the next.
    pub(super) fn changes(&self) -> Vec<[f32; 2]> {
        let values = self.info.choices.iter().filter_map(|name| self.info.value_of(name));
        match self.info.choices.len() {
            0..=2 => Vec::from([self.ends()]),
            _ => values.clone().zip(values.skip(1)).map(<[f32; 2]>::from).collect(),
        }
    }
}
