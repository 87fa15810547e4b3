//! A fourth-order Linkwitz-Riley crossover.

use super::{Biquad, BiquadShape};
use crate::{block, param_table, prelude::*};

/// Splits a signal into two bands, 24 dB an octave apart, that sum to a flat response.
///
/// For three bands, split the high one again, and pass the low one through a
/// [`BiquadShape::AllPass`] at the upper frequency.
#[derive(Clone, Debug)]
pub struct Crossover {
    low_passes: [Biquad; 2],
    /// The sum of both bands.
    all_pass: Biquad,
}

param_table! {
    impl Crossover, self;

    /// Where the bands meet.
    cutoff_hz in 10.0..=22_000.0 = 1000.0 => self.all_pass.cutoff_hz();
}

impl Crossover {
    /// Both bands are 6 dB down at `cutoff_hz`, which is clamped as a [`Biquad`]'s.
    pub fn new(rate: SampleRate, cutoff_hz: f32) -> Self {
        let low_passes = [(); 2].map(|()| Biquad::low_pass(rate, cutoff_hz));
        Self { low_passes, all_pass: Biquad::new(rate, BiquadShape::AllPass, cutoff_hz) }
    }

    /// Glides over 10 ms to another frequency.
    pub fn set_cutoff_hz(&mut self, cutoff_hz: f32) {
        self.filters().for_each(|filter| filter.set_cutoff_hz(cutoff_hz));
    }

    /// Leaves the low band in `block`, and writes the high band to `high`.
    pub fn split(&mut self, block: &mut [f32], high: &mut [f32]) {
        let (low, high) = block::same_length(block, high);
        high.copy_from_slice(low);
        self.all_pass.process(high);
        self.low_passes.iter_mut().for_each(|filter| filter.process(low));
        block::add_scaled(high, low, -1.0);
    }

    /// The low and the high band of one sample.
    #[inline(always)]
    pub fn split_sample(&mut self, input: f32) -> [f32; 2] {
        let low = self.low_passes.iter_mut().fold(input, |x, filter| filter.process_sample(x));
        [low, self.all_pass.process_sample(input) - low]
    }

    fn filters(&mut self) -> impl Iterator<Item = &mut Biquad> {
        self.low_passes.iter_mut().chain([&mut self.all_pass])
    }
}

impl Processor for Crossover {
    fn sample_rate(&self) -> SampleRate {
        self.all_pass.sample_rate()
    }

    fn reset(&mut self) {
        self.filters().for_each(Biquad::reset);
    }

    fn is_idle(&self) -> bool {
        self.all_pass.is_idle() && self.low_passes.iter().all(Biquad::is_idle)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{RATE, Spectrum, assert_near, sine};

    #[test]
    fn the_bands_are_linkwitz_riley_and_sum_flat() {
        for hz in [50.0, 200.0, 800.0] {
            let mut low = sine(RATE, hz, 1.0, 1.0);
            let mut high = low.clone();
            Crossover::new(RATE, 200.0).split(&mut low, &mut high);
            let db = |band: &[f32]| Spectrum::new(RATE, band).tone_db(hz);
            let fourth = (hz / 200.0).powi(4);
            assert_near(db(&low), -20.0 * (1.0 + fourth).log10(), 0.05);
            assert_near(db(&high), -20.0 * (1.0 + 1.0 / fourth).log10(), 0.05);
            block::add(&mut low, &high);
            assert_near(db(&low), 0.0, 0.001);
        }
    }
}
