//! Endless tones. They have no envelope, and are played through the one of a rack's slot.

pub(crate) mod additive;
pub(crate) mod chaos;
pub(crate) mod comb;
pub(crate) mod fm;
pub(crate) mod plain;

use dsp_core::{SampleRate, math};

/// Makes a `Voice` of a type with the fields `rate` and `hz`, and the methods `tune`, `fill` and
/// `clear`. The second argument is what else a note does.
macro_rules! tone {
    (@voice $name:ty, $start:expr) => {
        impl dsp_core::Processor for $name {
            fn sample_rate(&self) -> dsp_core::SampleRate {
                self.rate
            }

            fn reset(&mut self) {
                self.clear();
            }

            fn is_idle(&self) -> bool {
                false
            }
        }

        impl $crate::instrument::Voice for $name {
            fn note_on(&mut self, hz: f32, velocity: f32) {
                self.set_frequency_hz(hz);
                $start(self, velocity);
            }

            fn note_off(&mut self) {}

            fn set_frequency_hz(&mut self, hz: f32) {
                if hz != self.hz {
                    self.hz = hz;
                    self.tune();
                }
            }
        }
    };
    (stereo $name:ty) => {
        tone!(@voice $name, |_, _| ());

        impl dsp_core::StereoSource for $name {
            fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
                self.fill(left, right);
            }
        }
    };
    ($name:ty) => {
        tone!($name, |_, _| ());
    };
    ($name:ty, $start:expr) => {
        tone!(@voice $name, $start);

        impl dsp_core::Source for $name {
            fn render(&mut self, out: &mut [f32]) {
                self.fill(out);
            }
        }
    };
}

use tone;

/// How far an integer phase moves in a frame, for a pitch below the rate.
fn step(rate: SampleRate, hz: f32) -> u32 {
    (hz / rate.hz() * math::CYCLE) as u32
}
