//! What a wrapper leaves to the processor inside it.

/// Implements `Processor` by one of a type's fields. Without generics, it adds `Parameters`.
macro_rules! wraps {
    (impl[$($generics:tt)*] $type:ty, $field:tt) => {
        impl<$($generics)*> dsp_core::Processor for $type {
            fn sample_rate(&self) -> dsp_core::SampleRate {
                self.$field.sample_rate()
            }

            fn reset(&mut self) {
                self.$field.reset();
            }

            fn is_idle(&self) -> bool {
                self.$field.is_idle()
            }

            fn latency_frames(&self) -> usize {
                self.$field.latency_frames()
            }
        }
    };
    ($type:ident, $field:tt) => {
        $crate::wraps::wraps!(impl[] $type, $field);
        dsp_core::forward_params!(impl $type, self => self.$field);
    };
}

pub(crate) use wraps;
