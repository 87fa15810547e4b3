//! The level of a sound, as a control signal.

use super::lag::{Lag, haste};
use crate::{math, params, prelude::*};

/// Replaces a sound by its peak level, which rises and falls at rates of their own.
#[derive(Clone, Debug)]
pub struct EnvelopeFollower {
    params: FollowerParams,
    rate: SampleRate,
    /// Those of the attack and the release.
    hastes: [f32; 2],
    peak: Lag,
    level: Lag,
}

params! {
    impl EnvelopeFollower, self.params: FollowerParams;

    /// The time in which it makes 63% of a rise.
    attack_s in 0.00001..=1.0 = 0.005 => self.hastes[0] = haste(self.rate, attack_s);
    /// The time in which it makes 63% of a fall. The attack time adds to it.
    release_s in 0.001..=5.0 = 0.1 => self.hastes[1] = haste(self.rate, release_s);
}

impl EnvelopeFollower {
    /// A follower with an attack of 5 ms and a release of 100 ms.
    pub fn new(rate: SampleRate) -> Self {
        Self {
            params: FollowerParams::default(),
            rate,
            hastes: [0.0; 2],
            peak: Lag::default(),
            level: Lag::default(),
        }
        .with_defaults()
    }

    /// The last level that it gave.
    pub fn level(&self) -> f32 {
        math::sanitize(self.level.value())
    }

    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        let peak = self.peak.hold_peak(math::sanitize(input).abs(), self.hastes[1]);
        math::sanitize(self.level.follow(peak, self.hastes[0]).abs())
    }
}

impl Processor for EnvelopeFollower {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        (self.peak, self.level) = Default::default();
    }

    fn is_idle(&self) -> bool {
        self.peak.value() < math::TINY && self.level() == 0.0
    }
}

impl Effect for EnvelopeFollower {
    #[inline]
    fn process(&mut self, block: &mut [f32]) {
        block.iter_mut().for_each(|x| *x = self.process_sample(*x));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn it_rises_and_falls_by_its_time_constants() {
        check_params(|| EnvelopeFollower::new(RATE));
        let mut follower = EnvelopeFollower::new(RATE);
        assert_near(process(&mut follower, &[-1.0; 4_800])[239], 0.632, 0.001);
        follower.set_attack_s(0.0);
        assert_near(process(&mut follower, &[0.0; 4_800])[4_799], 0.368, 0.001);
    }
}
