//! The level of a sound, as a control signal.

use crate::{math, params, prelude::*};

/// The share of a distance that is left after a frame. In `f32` a slow one would stall.
pub(super) fn pole(rate: SampleRate, time_s: f32) -> f64 {
    libm::exp(-1.0 / f64::from(time_s * rate.hz()))
}

/// Replaces a sound by its peak level, which rises and falls at rates of their own.
#[derive(Clone, Debug)]
pub struct EnvelopeFollower {
    params: FollowerParams,
    rate: SampleRate,
    /// Those of the attack and the release.
    poles: [f64; 2],
    peak: f64,
    level: f64,
}

params! {
    impl EnvelopeFollower, self.params: FollowerParams;

    /// The time in which it makes 63% of a rise.
    attack_s in 0.00001..=1.0 = 0.005 => self.poles[0] = pole(self.rate, attack_s);
    /// The time in which it makes 63% of a fall. The attack time adds to it.
    release_s in 0.001..=5.0 = 0.1 => self.poles[1] = pole(self.rate, release_s);
}

impl EnvelopeFollower {
    /// A follower with an attack of 5 ms and a release of 100 ms.
    pub fn new(rate: SampleRate) -> Self {
        Self { params: FollowerParams::default(), rate, poles: [0.0; 2], peak: 0.0, level: 0.0 }
            .with_defaults()
    }

    /// The last level that it gave.
    pub fn level(&self) -> f32 {
        self.level as f32
    }
}

impl Processor for EnvelopeFollower {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        (self.peak, self.level) = (0.0, 0.0);
    }

    fn is_idle(&self) -> bool {
        self.peak == 0.0 && self.level == 0.0
    }
}

impl Effect for EnvelopeFollower {
    fn process(&mut self, block: &mut [f32]) {
        let ([attack, release], mut peak, mut level) = (self.poles, self.peak, self.level);
        let flushed = |x: f64| if x < math::TINY.into() { 0.0 } else { x };
        for x in block {
            peak = flushed(f64::from(math::sanitize(*x).abs()).max(release * peak));
            level = flushed(attack * level + (1.0 - attack) * peak);
            *x = level as f32;
        }
        (self.peak, self.level) = (peak, level);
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
