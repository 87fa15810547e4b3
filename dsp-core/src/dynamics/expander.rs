//! Turns down what is quieter than a threshold, the more the quieter it is.

use super::{DB_PER_DOUBLING, EnvelopeFollower, keyed::keyed};
use crate::block::CHUNK;
use crate::{Smoother, math, params, prelude::*};

/// A downward expander, which is a gentler [`Gate`](super::Gate). It has no latency.
#[derive(Clone, Debug)]
pub struct Expander {
    params: ExpanderParams,
    follower: EnvelopeFollower,
    /// The threshold and the floor in doublings, and the ratio less one.
    glides: [Smoother; 3],
}

params! {
    impl Expander, self.params: ExpanderParams;

    /// The peak level under which it turns down.
    threshold_db in -96.0..=0.0 = -30.0 => self.glides[0].set(threshold_db / DB_PER_DOUBLING);
    /// How many decibels each one under the threshold becomes.
    ratio in 1.0..=20.0 = 2.0, exp() => self.glides[2].set(ratio - 1.0);
    /// The least gain.
    floor_db in -96.0..=0.0 = -40.0 => self.glides[1].set(floor_db / DB_PER_DOUBLING);
    /// The time in which the level that it follows makes 63% of a rise.
    attack_s in 0.0001..=0.5 = 0.002 => self.follower.set_attack_s(attack_s);
    /// The time in which that level falls by 8.7 dB.
    release_s in 0.002..=4.0 = 0.1 => self.follower.set_release_s(release_s);
}

impl Expander {
    /// An expander of 1:2 under -30 dB.
    pub fn new(rate: SampleRate) -> Self {
        let glides = [Smoother::new(rate, 0.0, -20.0..=20.0).with_time_s(0.05); 3];
        Self { params: ExpanderParams::default(), follower: EnvelopeFollower::new(rate), glides }
            .with_defaults()
    }

    #[inline(always)]
    fn levels_to_gains(&mut self, levels: &mut [f32]) {
        self.follower.process(levels);
        let mut controls = [[0.0; CHUNK]; 3];
        self.glides
            .iter_mut()
            .zip(&mut controls)
            .for_each(|(glide, out)| glide.fill(&mut out[..levels.len()]));
        let [threshold, floor, slope] = &controls;
        for (i, level) in levels.iter_mut().enumerate().take(CHUNK) {
            *level = math::exp2(math::clamp(
                slope[i] * (math::log2(*level) - threshold[i]),
                floor[i],
                0.0,
            ));
        }
    }
}

keyed!(Expander);

impl Processor for Expander {
    fn sample_rate(&self) -> SampleRate {
        self.follower.sample_rate()
    }

    fn reset(&mut self) {
        self.follower.reset();
        self.glides.iter_mut().for_each(Smoother::reset);
    }

    fn is_idle(&self) -> bool {
        self.follower.is_idle()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{testing::*, units};

    #[test]
    fn steady_levels_lie_on_its_curve() {
        check_params(|| Expander::new(RATE));
        for (input_db, output_db) in
            [(-10.0, -10.0), (-30.0, -30.0), (-40.0, -60.0), (-80.0, -120.0)]
        {
            let out = process(
                &mut Expander::new(RATE).with_ratio(3.0),
                &[units::db_to_gain(input_db); 4_800],
            );
            assert_near(units::gain_to_db(out[4_799]), output_db, 0.001);
        }
    }
}
