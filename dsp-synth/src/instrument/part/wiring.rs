//! What is the same in every instrument, written once.

/// Implements `Processor`, and a private `wake` to call before each note.
///
/// Waking from silence clears the parts under `clear`, so that a note starts the same way each
/// time and on the latest settings. Those under `keep`, such as noise, go on where they stopped.
macro_rules! processor {
    ($name:ty, $($life:ident).+,
     clear: [$($part:ident $([$i:literal])?),*], keep: [$($kept:ident $([$k:literal])?),*]) => {
        impl $name {
            fn wake(&mut self) {
                if self.is_idle() {
                    $(self.$part$([$i])?.reset();)*
                }
            }
        }

        impl dsp_core::Processor for $name {
            fn sample_rate(&self) -> dsp_core::SampleRate {
                self.$($life).+.rate
            }

            fn reset(&mut self) {
                self.$($life).+.reset();
                self.wake();
                $(self.$kept$([$k])?.reset();)*
            }

            fn is_idle(&self) -> bool {
                self.$($life).+.is_over()
            }
        }
    };
}

/// As [`processor`], and implements `Source` by calling `render_chunk` while there is life.
macro_rules! mono {
    ($name:ty, $($life:ident).+, $($parts:tt)*) => {
        $crate::instrument::part::processor!($name, $($life).+, $($parts)*);

        impl dsp_core::Source for $name {
            fn render(&mut self, out: &mut [f32]) {
                for chunk in self.$($life).+.spend(out).chunks_mut(dsp_core::block::CHUNK) {
                    self.render_chunk(chunk);
                }
            }
        }
    };
}

/// As [`mono`], for a `StereoSource`.
macro_rules! stereo {
    ($name:ty, $($life:ident).+, $($parts:tt)*) => {
        $crate::instrument::part::processor!($name, $($life).+, $($parts)*);

        impl dsp_core::StereoSource for $name {
            fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
                let (left, right) = dsp_core::block::same_length(left, right);
                let left = self.$($life).+.spend(left);
                right[left.len()..].fill(0.0);
                for (left, right) in dsp_core::block::stereo_chunks(left, right) {
                    self.render_chunk(left, right);
                }
            }
        }
    };
}

/// Implements `Voice` for a type with a field `key` and a method `start(hz, velocity)`. The second
/// argument is what a note off does, if that is more than to release the key.
macro_rules! voice {
    ($name:ty) => {
        voice!($name, |voice: &mut Self| voice.key.release());
    };
    ($name:ty, $stop:expr) => {
        impl $crate::instrument::Voice for $name {
            fn note_on(&mut self, hz: f32, velocity: f32) {
                let Some(velocity) = $crate::instrument::part::audible(velocity) else {
                    return self.note_off();
                };
                self.wake();
                self.start(hz, velocity);
            }

            fn note_off(&mut self) {
                $stop(self);
            }

            fn set_frequency_hz(&mut self, hz: f32) {
                self.key.set_hz(hz);
            }
        }
    };
}

pub(crate) use {mono, processor, stereo, voice};

/// Adds `share` of each channel to the other, which gives two unrelated channels a centre.
pub(crate) fn bleed(left: &mut [f32], right: &mut [f32], share: f32) {
    for (left, right) in left.iter_mut().zip(right) {
        (*left, *right) = (*left + share * *right, *right + share * *left);
    }
}
