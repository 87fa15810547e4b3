//! Endless tones. They have no envelope, and are played through the one of a rack's slot.

pub(crate) mod additive;
pub(crate) mod c64_sid;
pub(crate) mod capsense;
pub(crate) mod chaos;
pub(crate) mod comb;
pub(crate) mod diode_ring;
pub(crate) mod dual_morph;
pub(crate) mod fm;
pub(crate) mod geiger;
pub(crate) mod granular;
pub(crate) mod ms20;
pub(crate) mod plain;
pub(crate) mod pt2399;
pub(crate) mod subtractive;
pub(crate) mod wavetable;

use dsp_core::block::{self, CHUNK};
use dsp_core::{SampleRate, Smoother, Source, distortion::Clipper, math, units};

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
        tone!(stereo $name, |_, _| ());
    };
    (stereo $name:ty, $start:expr) => {
        tone!(@voice $name, $start);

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

/// Gives a type the methods `fill`, which calls its `render_chunk`, and `clear`, which resets these
/// fields and every item of those arrays.
macro_rules! parts {
    ($name:ty: $($part:ident),*; $($array:ident),*) => {
        impl $name {
            fn clear(&mut self) {
                $(self.$part.reset();)*
                $(self.$array.iter_mut().for_each(|part| part.reset());)*
            }

            fn fill(&mut self, out: &mut [f32]) {
                out.chunks_mut(dsp_core::block::CHUNK).for_each(|chunk| self.render_chunk(chunk));
            }
        }
    };
}

use {parts, tone};

fn glides<const N: usize>(rate: SampleRate) -> [Smoother; N] {
    [Smoother::new(rate, 0.0, -math::HUGE..=math::HUGE); N]
}

/// The next `frames` of `source`, which are at most a chunk.
fn chunk_of(source: &mut impl Source, frames: usize) -> [f32; CHUNK] {
    let mut chunk = [0.0; CHUNK];
    source.render(&mut chunk[..frames]);
    chunk
}

/// Fills `out` with the sum of `layers`, each at its level.
fn mix<const N: usize>(out: &mut [f32], layers: [[f32; CHUNK]; N], levels: &mut [Smoother; N]) {
    out.fill(0.0);
    for (mut layer, level) in layers.into_iter().zip(levels) {
        level.multiply(&mut layer[..out.len()]);
        block::add(out, &layer);
    }
}

/// Drives a soft clipper so that an input of `peak` keeps its height.
fn drive(clipper: &mut Clipper, drive_db: f32, peak: f32) {
    clipper.set_drive_db(drive_db);
    clipper.set_output_db(units::gain_to_db(peak / math::tanh(peak * units::db_to_gain(drive_db))));
}

/// How far an integer phase moves in a frame, for a pitch below the rate.
fn step(rate: SampleRate, hz: f32) -> u32 {
    (hz / rate.hz() * math::CYCLE) as u32
}
