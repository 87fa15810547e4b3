//! A waveshaper with a drive and a choice of anti-aliasing.

use super::blend::Blend;
use super::burst_guard::BurstGuard;
use super::curve::ClipShape;
use super::oversampler::Oversampler;
use crate::block::{self, CHUNK};
use crate::polyphase::{LANES, LATENCY_FRAMES};
use crate::{Smoother, filter::DcBlocker, math, param_table, prelude::*, simd, units};
use core::ops::RangeInclusive;

/// ±60 dB.
const GAIN: RangeInclusive<f32> = 0.001..=1000.0;

/// How a [`Clipper`] keeps its harmonics from folding back below Nyquist.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Antialiasing {
    /// The plain curve, with no latency.
    Off,
    /// The curve's mean between samples, for basses and kicks. It lags by half a frame and dulls
    /// the treble, by 3 dB at a quarter of the rate.
    Antiderivative,
    /// That mean at twice the rate: flat to 0.42 of the rate, with a latency of 31 frames.
    #[default]
    Oversample2x,
    /// That mean at four times the rate, as flat and with the same latency.
    Oversample4x,
}

/// Drives a signal into a clipping curve.
///
/// Band-limiting and the asymmetric shape's high-pass both ring, so peaks may pass ±1. For a
/// ceiling, use a [`Limiter`](crate::dynamics::Limiter).
///
/// ```
/// use dsp_core::distortion::{Antialiasing, ClipShape, Clipper};
/// use dsp_core::prelude::*;
///
/// let rate = SampleRate::new(48_000)?;
/// let mut fuzz = Clipper::new(rate, ClipShape::Hard, 24.0)
///     .with_antialiasing(Antialiasing::Oversample4x)
///     .with_output_db(-6.0);
/// fuzz.process(&mut [0.5; 64]);
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Clipper {
    rate: SampleRate,
    shape: Blend,
    antialiasing: Antialiasing,
    drive_db: f32,
    output_db: f32,
    drive: Smoother,
    output: Smoother,
    guard: BurstGuard,
    /// The last driven sample, for the mean at the plain rate.
    last: f32,
    oversampler: Option<Oversampler>,
    /// For the asymmetric shape alone.
    dc_blocker: DcBlocker,
}

param_table! {
    impl Clipper, self;

    /// The curve.
    shape: ClipShape = ClipShape::Soft => self.shape.shape();
    /// The gain before the curve.
    drive_db in -60.0..=60.0 = 12.0 => self.drive_db;
    /// The gain after the curve.
    output_db in -60.0..=60.0 = 0.0 => self.output_db;
}

impl Clipper {
    /// A clipper with a drive clamped to ±60 dB, oversampled twice.
    pub fn new(rate: SampleRate, shape: ClipShape, drive_db: f32) -> Self {
        let unity = Smoother::new(rate, 1.0, GAIN);
        let mut clipper = Self {
            rate,
            shape: Blend::new(rate, shape),
            antialiasing: Antialiasing::Off,
            drive_db: 0.0,
            output_db: 0.0,
            drive: unity,
            output: unity,
            guard: BurstGuard::new(rate),
            last: 0.0,
            oversampler: None,
            dc_blocker: DcBlocker::new(rate),
        };
        clipper.set_drive_db(drive_db);
        clipper.drive.reset();
        clipper.with_antialiasing(Antialiasing::default())
    }

    /// Chooses the anti-aliasing. It has no setter, as it changes the latency.
    #[must_use]
    pub fn with_antialiasing(mut self, antialiasing: Antialiasing) -> Self {
        self.antialiasing = antialiasing;
        self.oversampler = match antialiasing {
            Antialiasing::Off | Antialiasing::Antiderivative => None,
            Antialiasing::Oversample2x => Some(Oversampler::new(2)),
            Antialiasing::Oversample4x => Some(Oversampler::new(4)),
        };
        self.last = 0.0;
        self
    }

    /// As [`set_output_db`](Self::set_output_db), at once.
    #[must_use]
    pub fn with_output_db(mut self, output_db: f32) -> Self {
        self.set_output_db(output_db);
        self.output.reset();
        self.guard.reset();
        self
    }

    /// Fades over 10 ms into another curve.
    pub fn set_shape(&mut self, shape: ClipShape) {
        self.shape.set(shape);
    }

    /// Sets the gain before the curve, clamped to ±60.
    pub fn set_drive_db(&mut self, drive_db: f32) {
        self.drive_db = Self::DRIVE_DB.nearest(drive_db).unwrap_or(self.drive_db);
        self.drive.set(units::db_to_gain(drive_db));
        self.guard.follow(&self.drive, &self.output);
    }

    /// Sets the gain after the curve, clamped to ±60. At minus the drive, quiet signals keep their
    /// level.
    pub fn set_output_db(&mut self, output_db: f32) {
        self.output_db = Self::OUTPUT_DB.nearest(output_db).unwrap_or(self.output_db);
        self.output.set(units::db_to_gain(output_db));
        self.guard.follow(&self.drive, &self.output);
    }

    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    ///
    /// Oversampling is made for blocks, and costs many times as much this way.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        if self.oversampler.is_some() || self.shape.remaining_frames() > 0 || self.guard.is_active()
        {
            return block::of_one(input, |sample| self.process(sample));
        }
        let (shape, driven) = (self.shape.shape(), math::sanitize(input * self.drive.tick()));
        let mean = match self.antialiasing {
            Antialiasing::Antiderivative => {
                shape.mean(core::mem::replace(&mut self.last, driven), driven)
            }
            _ => shape.mean(driven, driven),
        };
        let shaped = if shape == ClipShape::Asymmetric {
            self.dc_blocker.process_sample(mean)
        } else {
            mean
        };
        math::sanitize(shaped * self.output.tick())
    }

    fn shape_at_the_plain_rate(&mut self, chunk: &mut [f32]) {
        let frames = chunk.len();
        let (mut input, mut out) = ([0.0; 1 + CHUNK], [0.0; CHUNK]);
        input[1..=frames].copy_from_slice(chunk);
        let mut from = 1;
        if self.antialiasing == Antialiasing::Antiderivative {
            (from, input[0], self.last) = (0, self.last, input[frames]);
        }
        self.shape.means(&input[from..], &input[1..], &mut out[..frames.next_multiple_of(LANES)]);
        chunk.copy_from_slice(&out[..frames]);
    }

    /// Brings the blocker in and out with the asymmetric shape, and moves the fade on.
    fn block_dc_in_a_fade(&mut self, chunk: &mut [f32]) {
        let blocked = &mut [0.0; CHUNK][..chunk.len()];
        blocked.copy_from_slice(chunk);
        self.dc_blocker.process(blocked);
        let mut weight = self.shape.weight(ClipShape::Asymmetric);
        for (x, blocked) in chunk.iter_mut().zip(blocked) {
            *x = math::lerp(*x, *blocked, weight.tick());
        }
        self.shape.skip(chunk.len());
        if self.shape.remaining_frames() == 0 && self.shape() != ClipShape::Asymmetric {
            self.dc_blocker.reset();
        }
    }
}

/// Applies a gain, and removes garbage.
fn amplify(chunk: &mut [f32], gain: &mut Smoother) {
    simd::vectorize(
        #[inline(always)]
        || {
            gain.multiply(chunk);
            block::sanitize(chunk);
        },
    );
}

impl Processor for Clipper {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.shape = Blend::new(self.rate, self.shape());
        self.drive.reset();
        self.output.reset();
        self.guard.reset();
        self.oversampler.iter_mut().for_each(Oversampler::reset);
        self.dc_blocker.reset();
        self.last = 0.0;
    }

    fn is_idle(&self) -> bool {
        self.last == 0.0
            && self.dc_blocker.is_idle()
            && self.oversampler.as_ref().is_none_or(Oversampler::is_idle)
    }

    fn latency_frames(&self) -> usize {
        if self.oversampler.is_some() { LATENCY_FRAMES } else { 0 }
    }
}

impl Effect for Clipper {
    fn process(&mut self, block: &mut [f32]) {
        let (fading, rest) = block.split_at_mut(self.shape.remaining_frames().min(block.len()));
        for chunk in fading.chunks_mut(CHUNK).chain(rest.chunks_mut(CHUNK)) {
            let mut drive = self.drive;
            amplify(chunk, &mut self.drive);
            match &mut self.oversampler {
                Some(oversampler) => oversampler.process(&self.shape, chunk),
                None => self.shape_at_the_plain_rate(chunk),
            }
            if self.shape.remaining_frames() > 0 {
                self.block_dc_in_a_fade(chunk);
            } else if self.shape() == ClipShape::Asymmetric {
                self.dc_blocker.process(chunk);
            }
            if self.guard.is_active() {
                let latency = self.latency_frames();
                // The antiderivative's mean is over two samples, each with its own drive.
                let lag = if self.antialiasing == Antialiasing::Antiderivative { 0.5 } else { 0.0 };
                for x in chunk {
                    let before = drive.value();
                    let drive = math::lerp(drive.tick(), before, lag);
                    let gain = self.guard.next(drive, self.output.tick(), latency);
                    *x = math::sanitize(*x * gain);
                }
            } else {
                amplify(chunk, &mut self.output);
            }
        }
    }
}

#[cfg(test)]
mod tests;
