//! Lowers the bit depth and the sample rate. The aliasing is the point.

use crate::block::{self, CHUNK};
use crate::{Smoother, math, param_table, prelude::*, simd};

/// The units of the hold's integer phase in one period.
const PERIOD: u32 = 1 << 30;

/// Rounds a signal to fewer levels, and holds each sample for longer.
///
/// Zero is one of the levels, so silence stays silent. Nothing is clipped.
///
/// ```
/// use dsp_core::{distortion::BitCrusher, prelude::*};
///
/// let mut crusher = BitCrusher::new(SampleRate::new(48_000)?, 3.0).with_hold_hz(24_000.0);
/// let mut block = [0.3, 0.4, 0.7, 0.8];
/// crusher.process(&mut block);
/// assert_eq!(block, [0.25, 0.25, 0.75, 0.75]);
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct BitCrusher {
    rate: SampleRate,
    bits: Smoother,
    hold_hz: Smoother,
    /// Not held to the rate, so that a saved "every sample" means the same at a higher one.
    asked_hold_hz: f32,
    /// A sample is taken when this has reached [`PERIOD`].
    phase: u32,
    held: f32,
}

param_table! {
    impl BitCrusher, self;

    /// The depth, which may be fractional.
    bits in 1.0..=22.0 = 8.0 => self.bits.target();
    /// How often a new sample is taken. From the sample rate up, every one is.
    hold_hz in 20.0..=384_000.0 = 384_000.0 => self.asked_hold_hz;
}

impl BitCrusher {
    /// A crusher to `bits`, clamped to 1..=22, that takes every sample.
    pub fn new(rate: SampleRate, bits: f32) -> Self {
        let mut depth = Smoother::new(rate, f32::INFINITY, 1.0..=22.0);
        depth.jump(bits);
        let hold_hz = Smoother::new(rate, rate.hz(), 20.0..=rate.hz());
        let asked_hold_hz = Self::HOLD_HZ.default;
        Self { rate, bits: depth, hold_hz, asked_hold_hz, phase: PERIOD, held: 0.0 }
    }

    /// As [`set_hold_hz`](Self::set_hold_hz), at once.
    #[must_use]
    pub fn with_hold_hz(mut self, hold_hz: f32) -> Self {
        self.set_hold_hz(hold_hz);
        self.hold_hz.reset();
        self
    }

    /// Sets the depth, clamped to 1..=22. It may be fractional: levels lie 2^(1 - `bits`) apart.
    pub fn set_bits(&mut self, bits: f32) {
        self.bits.set(bits);
    }

    /// Sets how often a new sample is taken, clamped from 20 to the sample rate.
    pub fn set_hold_hz(&mut self, hold_hz: f32) {
        self.asked_hold_hz = Self::HOLD_HZ.nearest(hold_hz).unwrap_or(self.asked_hold_hz);
        self.hold_hz.set(hold_hz);
    }

    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        let held = if self.takes_every_sample() {
            input
        } else {
            block::of_one(input, |sample| self.hold(sample))
        };
        quantize(held, self.bits.tick())
    }

    #[inline]
    fn hold(&mut self, block: &mut [f32]) {
        for x in block {
            if self.phase >= PERIOD {
                (self.phase, self.held) = (self.phase - PERIOD, *x);
            }
            *x = self.held;
            let share = (self.hold_hz.tick() / self.rate.hz()).min(1.0);
            self.phase += (share * PERIOD as f32) as u32;
        }
    }

    #[inline]
    fn takes_every_sample(&self) -> bool {
        self.phase >= PERIOD
            && !self.hold_hz.is_gliding()
            && self.hold_hz.target() == self.rate.hz()
    }
}

#[inline(always)]
fn quantize(sample: f32, bits: f32) -> f32 {
    let levels = math::exp2(bits - 1.0);
    math::round(math::sanitize(sample) * levels) / levels
}

impl Processor for BitCrusher {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.bits.reset();
        self.hold_hz.reset();
        (self.phase, self.held) = (PERIOD, 0.0);
    }

    fn is_idle(&self) -> bool {
        self.phase >= PERIOD || math::sanitize(self.held) == 0.0
    }
}

impl Effect for BitCrusher {
    fn process(&mut self, block: &mut [f32]) {
        if let [sample] = block {
            return *sample = self.process_sample(*sample);
        }
        if !self.takes_every_sample() {
            self.hold(block);
        }
        simd::vectorize(
            #[inline(always)]
            || {
                for chunk in block.chunks_mut(CHUNK) {
                    let bits = &mut [0.0; CHUNK][..chunk.len()];
                    self.bits.fill(bits);
                    for (x, bits) in chunk.iter_mut().zip(bits) {
                        *x = quantize(*x, *bits);
                    }
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE, Spectrum, assert_near, process, rms, sine};
    use crate::{block, units};

    #[test]
    fn the_bit_crusher_conforms() {
        Conformance::effect(|rate| BitCrusher::new(rate, 12.0).with_hold_hz(8_000.0))
            .control("bits", 6.0..=16.0, BitCrusher::set_bits)
            .control("hold", 24_000.0..=48_000.0, BitCrusher::set_hold_hz)
            .check();
    }

    #[test]
    fn the_noise_is_six_decibels_a_bit_below_a_full_sine() {
        let input = sine(RATE, 997.0, 1.0, 1.0);
        for bits in [8.0, 10.5, 16.0] {
            let mut noise = process(&mut BitCrusher::new(RATE, bits), &input);
            block::add_scaled(&mut noise, &input, -1.0);
            let snr_db = units::gain_to_db(rms(&input) / rms(&noise));
            assert_near(snr_db, 6.02 * f64::from(bits) + 1.76, 0.3);
        }
    }

    #[test]
    fn holding_mirrors_a_tone_about_the_hold_rate() {
        let mut crusher = BitCrusher::new(RATE, 22.0).with_hold_hz(4_410.0);
        let spectrum = Spectrum::new(RATE, &process(&mut crusher, &sine(RATE, 1_000.0, 1.0, 0.5)));
        assert_near(spectrum.peak_hz(2_000.0..20_000.0), 3_410.0, 0.01);
    }
}
