//! Multiplies a sound by a carrier, which turns each partial into two.

use crate::block::{self, CHUNK};
use crate::{Smoother, oscillator::Oscillator, params, prelude::*};

/// A ring modulator with a sine of its own. At a mix of 0.5 it is a tremolo.
#[derive(Clone, Debug)]
pub struct RingModulator {
    params: RingParams,
    carrier: Oscillator,
    mix: Smoother,
}

params! {
    impl RingModulator, self.params: RingParams;

    /// The pitch of the carrier.
    frequency_hz in 0.1..=8_000.0 = 300.0 => self.carrier.set_frequency_hz(frequency_hz);
    /// From the input alone to the product alone.
    mix in 0.0..=1.0 = 1.0 => self.mix.set(mix);
}

impl RingModulator {
    /// Fully wet.
    pub fn new(rate: SampleRate, hz: f32) -> Self {
        let (carrier, mix) = (Oscillator::sine(rate, 0.0), Smoother::new(rate, 0.0, 0.0..=1.0));
        Self { params: RingParams::default(), carrier, mix }.with_defaults().with_frequency_hz(hz)
    }

    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        crate::math::sanitize(input * (1.0 + (self.carrier.tick() - 1.0) * self.mix.tick()))
    }

    /// Uses `carrier` in place of the sine, for as long as it lasts.
    pub fn process_with(&mut self, block: &mut [f32], carrier: &[f32]) {
        let mut given = carrier.chunks(CHUNK);
        for chunk in block.chunks_mut(CHUNK) {
            let (gain, given) =
                (&mut [0.0; CHUNK][..chunk.len()], given.next().unwrap_or_default());
            self.carrier.render(gain);
            gain.iter_mut().zip(given).for_each(|(gain, given)| *gain = *given);
            gain.iter_mut().for_each(|gain| *gain -= 1.0);
            self.mix.multiply(gain);
            chunk.iter_mut().zip(gain).for_each(|(x, gain)| *x *= 1.0 + *gain);
            block::sanitize(chunk);
        }
    }
}

impl Processor for RingModulator {
    fn sample_rate(&self) -> SampleRate {
        self.carrier.sample_rate()
    }

    fn reset(&mut self) {
        self.carrier.reset();
        self.mix.reset();
    }

    fn is_idle(&self) -> bool {
        true
    }
}

impl Effect for RingModulator {
    fn process(&mut self, block: &mut [f32]) {
        self.process_with(block, &[]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn a_sine_becomes_the_sum_and_the_difference() {
        check_params(|| RingModulator::new(RATE, 300.0));
        let own = process(&mut RingModulator::new(RATE, 300.0), &sine(RATE, 1e3, 1.0, 0.5));
        let mut given = sine(RATE, 1e3, 1.0, 0.5);
        RingModulator::new(RATE, 5.0).process_with(&mut given, &sine(RATE, 300.0, 1.0, 0.5));
        for spectrum in [own, given].map(|out| Spectrum::new(RATE, &out)) {
            [700.0, 1_300.0]
                .into_iter()
                .for_each(|hz| assert_near(spectrum.tone_db(hz), -6.02, 0.01));
            assert!(spectrum.tone_db(1e3) < -120.0);
        }
    }
}
