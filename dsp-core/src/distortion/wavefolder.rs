//! Folds a wave back on itself, as the synthesisers of Buchla and Serge do.
//!
//! The curve is a sine. Each output is the curve's mean between two inputs (Parker, Zavalishin and
//! Le Bivic, 2016), at four times the rate.

use crate::block::{self, CHUNK};
use crate::compose::Oversampled;
use crate::{Smoother, filter::DcBlocker, math, params, prelude::*, simd, units};
use core::f32::consts::TAU;

/// A wavefolder whose output stays near ±1. A full-scale input first folds at a drive of 0 dB.
///
/// Folding a sine of 2.5 kHz eight times, its aliases stay under -75 dB.
#[derive(Clone, Debug)]
pub struct Wavefolder {
    params: WavefolderParams,
    curve: Oversampled<Curve>,
    dc_blocker: DcBlocker,
}

params! {
    impl Wavefolder, self.params: WavefolderParams;

    /// The gain into the curve.
    drive_db in -12.0..=30.0 = 9.0 => self.curve.effect.drive.set(0.25 * units::db_to_gain(drive_db));
    /// Moves the wave off the curve's centre, which adds even harmonics.
    bias in -1.0..=1.0 = 0.0 => self.curve.effect.bias.set(0.25 * bias);
}

impl Wavefolder {
    /// A folder with odd harmonics only.
    pub fn new(rate: SampleRate, drive_db: f32) -> Self {
        let curve = Oversampled::new(rate, 4, |rate| {
            let glide = Smoother::new(rate, 0.0, -16.0..=16.0).with_time_s(0.03);
            Curve { rate, drive: glide, bias: glide, last: 0.0 }
        });
        let curve = curve.expect("4 is a factor, and the curve takes the rate");
        Self { params: WavefolderParams::default(), curve, dc_blocker: DcBlocker::new(rate) }
            .with_defaults()
            .with_drive_db(drive_db)
    }
}

impl Wavefolder {
    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    ///
    /// Oversampling is made for blocks, and costs many times as much this way.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        block::of_one(input, |sample| self.process(sample))
    }
}

/// Its controls are in cycles of the curve.
#[derive(Clone, Debug)]
struct Curve {
    rate: SampleRate,
    drive: Smoother,
    bias: Smoother,
    last: f32,
}

impl Processor for Curve {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.drive.reset();
        self.bias.reset();
        self.last = 0.0;
    }

    fn is_idle(&self) -> bool {
        self.last == 0.0
    }
}

impl Effect for Curve {
    fn process(&mut self, block: &mut [f32]) {
        simd::vectorize(
            #[inline(always)]
            || {
                for chunk in block.chunks_mut(CHUNK) {
                    block::sanitize(chunk);
                    self.drive.multiply(chunk);
                    let mut inputs = [self.last; 1 + CHUNK];
                    inputs[1..=chunk.len()]
                        .iter_mut()
                        .zip(&*chunk)
                        .for_each(|(input, &x)| *input = math::clamp(x, -1e3, 1e3));
                    self.last = inputs[chunk.len()];
                    self.bias.fill(chunk);
                    for ((x, before), now) in chunk.iter_mut().zip(inputs).zip(&inputs[1..]) {
                        let half = 0.5 * (now - before).abs();
                        let spread =
                            if half < 1e-5 { 1.0 } else { math::sin_cycles(half) / (TAU * half) };
                        *x = math::sin_cycles(0.5 * (now + before) + *x) * spread
                            - math::sin_cycles(*x);
                    }
                }
            },
        );
    }
}

impl Processor for Wavefolder {
    fn sample_rate(&self) -> SampleRate {
        self.curve.sample_rate()
    }

    fn reset(&mut self) {
        self.curve.reset();
        self.dc_blocker.reset();
    }

    fn is_idle(&self) -> bool {
        self.curve.is_idle() && self.dc_blocker.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.curve.latency_frames()
    }
}

impl Effect for Wavefolder {
    fn process(&mut self, block: &mut [f32]) {
        self.curve.process(block);
        self.dc_blocker.process(block);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn its_harmonics_are_the_bessel_functions_and_its_aliases_stay_under_75_db() {
        check_params(|| Wavefolder::new(RATE, 9.0));
        let folded = |hz, drive_db| {
            Spectrum::new(
                RATE,
                &process(&mut Wavefolder::new(RATE, drive_db), &sine(RATE, hz, 1.0, 0.5)),
            )
        };
        let at_pi = folded(200.0, 6.020_6);
        for (hz, bessel) in [(200.0, 0.284_615_f64), (600.0, 0.333_458), (1e3, 0.052_141)] {
            assert_near(at_pi.tone_db(hz), 20.0 * (2.0 * bessel).log10(), 0.02);
        }
        let alias_db = folded(2_489.0, 24.0).worst_alias_db(&[2_489.0], 20e3);
        assert!(alias_db < -75.0, "{alias_db}");
    }
}
