//! A level in decibels, and a mute.

use core::ops::RangeInclusive;
use dsp_core::{SampleRate, Smoother, block, math, units};

/// A gain in decibels and a mute, which both glide over 10 ms. The gain is kept while it is muted.
#[derive(Clone, Copy, Debug)]
pub struct Fader {
    gain: Smoother,
    gain_db: f32,
    min_db: f32,
    max_db: f32,
    is_min_silent: bool,
    is_muted: bool,
}

impl Fader {
    /// A fader at 0 dB, or as near to that as `range_db` lets it be.
    pub fn new(rate: SampleRate, range_db: RangeInclusive<f32>) -> Self {
        let (gain, (min_db, max_db)) =
            (Smoother::new(rate, 1.0, 0.0..=math::HUGE), range_db.into_inner());
        Self { gain, gain_db: 0.0, min_db, max_db, is_min_silent: false, is_muted: false }
            .with_gain_db(0.0)
    }

    /// Makes the bottom of the range silence.
    #[must_use]
    pub fn with_silent_min(self) -> Self {
        Self { is_min_silent: true, ..self }.with_gain_db(self.gain_db)
    }

    /// As [`set_gain_db`](Self::set_gain_db), at once.
    #[must_use]
    pub fn with_gain_db(mut self, gain_db: f32) -> Self {
        self.set_gain_db(gain_db);
        self.reset();
        self
    }

    /// Sets the gain, clamped to the fader's range.
    pub fn set_gain_db(&mut self, gain_db: f32) {
        self.gain_db = math::clamp_or(gain_db, self.min_db..=self.max_db, self.gain_db);
        self.set_muted(self.is_muted);
    }

    /// Fades to silence, or back to the gain.
    pub fn set_muted(&mut self, is_muted: bool) {
        self.is_muted = is_muted;
        let is_silent = is_muted || (self.is_min_silent && self.gain_db <= self.min_db);
        self.gain.set(if is_silent { 0.0 } else { units::db_to_gain(self.gain_db) });
    }

    /// The gain that it has, or is gliding to, when it is not muted.
    pub fn gain_db(&self) -> f32 {
        self.gain_db
    }

    /// Whether it is muted, or on its way there.
    pub fn is_muted(&self) -> bool {
        self.is_muted
    }

    /// Ends any glide.
    pub fn reset(&mut self) {
        self.gain.reset();
    }

    /// Lets `frames` of silence go by.
    #[inline(always)]
    pub fn skip(&mut self, frames: usize) {
        self.gain.skip(frames);
    }

    /// Multiplies the next frames of one buffer.
    #[inline(always)]
    pub fn multiply(&mut self, block: &mut [f32]) {
        self.gain.multiply(block);
    }

    /// Multiplies the next frames of both sides.
    #[inline(always)]
    pub fn multiply_stereo(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        { self.gain }.multiply(left);
        self.gain.multiply(right);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::RATE;

    fn settled(mut fader: Fader) -> f32 {
        let mut one = [1.0];
        fader.skip(480);
        fader.multiply(&mut one);
        one[0]
    }

    #[test]
    fn the_gain_is_held_to_the_range_whose_bottom_may_be_silence() {
        let fader = Fader::new(RATE, -80.0..=20.0);
        let gains = [99.0, f32::NAN, -99.0].map(|db| settled(fader.with_gain_db(db)));
        assert_eq!(gains, [10.0, 1.0, 1e-4]);
        assert_eq!(settled(fader.with_silent_min().with_gain_db(-80.0)), 0.0);
    }

    #[test]
    fn a_mute_is_a_ramp_on_both_sides_and_keeps_the_gain() {
        let mut fader = Fader::new(RATE, -80.0..=20.0);
        fader.set_muted(true);
        fader.set_gain_db(20.0);
        let (mut left, mut right) = ([1.0; 480], [1.0; 480]);
        fader.multiply_stereo(&mut left, &mut right);
        assert!((left[239] - 0.5).abs() < 1e-6 && left[479] == 0.0 && left == right);
        fader.set_muted(false);
        assert_eq!(settled(fader), 10.0);
    }
}
