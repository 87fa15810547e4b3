//! What every combinator of two parts needs.

use crate::Processor;

#[track_caller]
pub(super) fn debug_assert_same_rate(first: &impl Processor, second: &impl Processor) {
    debug_assert!(
        first.sample_rate() == second.sample_rate(),
        "one part was built for {} Hz and the other for {} Hz; build both for one sample rate",
        first.sample_rate().get(),
        second.sample_rate().get(),
    );
}

/// Implements `Parameters` as the table of one field, followed by that of another.
macro_rules! join_params {
    (impl[$($generics:tt)*] $type:ty, $first:ident, $second:ident) => {
        impl<$($generics)*> $crate::param::Parameters for $type {
            fn param_count(&self) -> usize {
                self.$first.param_count() + self.$second.param_count()
            }

            fn param_info(&self, index: usize) -> Option<$crate::param::ParamInfo> {
                match index.checked_sub(self.$first.param_count()) {
                    None => self.$first.param_info(index),
                    Some(index) => self.$second.param_info(index),
                }
            }

            fn param(&self, index: usize) -> Option<f32> {
                match index.checked_sub(self.$first.param_count()) {
                    None => self.$first.param(index),
                    Some(index) => self.$second.param(index),
                }
            }

            fn set_param(&mut self, index: usize, value: f32) {
                match index.checked_sub(self.$first.param_count()) {
                    None => self.$first.set_param(index, value),
                    Some(index) => self.$second.set_param(index, value),
                }
            }
        }
    };
}

pub(crate) use join_params;
