//! Shuts out what is quieter than a threshold.

use super::keyed::keyed;
use crate::{Smoother, math, params, prelude::*, units};

/// A noise gate, with hysteresis and a hold time so that it does not chatter. It has no latency.
#[derive(Clone, Debug)]
pub struct Gate {
    params: GateParams,
    rate: SampleRate,
    floor: Smoother,
    /// The frames for which it stays open; 0 if it is shut or closing.
    holding: u32,
    /// From 0 to 1, along which the gain is an S-curve.
    openness: f32,
    /// The levels at which it opens and closes, and its openness's steps up and down.
    limits: [f32; 4],
    hold_frames: u32,
}

params! {
    impl Gate, self.params: GateParams;

    /// The peak level at which it opens.
    threshold_db in -96.0..=0.0 = -40.0 => self.tune();
    /// How far under the threshold the level must fall for it to close.
    hysteresis_db in 0.0..=24.0 = 4.0 => self.tune();
    /// The time that it takes to open.
    attack_s in 0.0001..=0.5 = 0.001 => self.tune();
    /// How long it stays open after the level has fallen.
    hold_s in 0.001..=2.0 = 0.03 => self.tune();
    /// The time that it takes to close.
    release_s in 0.002..=4.0 = 0.1 => self.tune();
    /// The gain when it is shut. At the bottom of its range that is silence.
    floor_db in -96.0..=0.0 = -96.0
        => self.floor.set(if floor_db > Self::FLOOR_DB.min { units::db_to_gain(floor_db) } else { 0.0 });
}

impl Gate {
    /// A gate at -40 dB that closes to silence.
    pub fn new(rate: SampleRate) -> Self {
        let floor = Smoother::new(rate, 0.0, 0.0..=1.0);
        Self {
            params: GateParams::default(),
            rate,
            floor,
            holding: 0,
            openness: 0.0,
            limits: [0.0; 4],
            hold_frames: 0,
        }
        .with_defaults()
    }

    /// Whether it is open or opening.
    pub fn is_open(&self) -> bool {
        self.holding > 0
    }

    fn tune(&mut self) {
        let GateParams { threshold_db, hysteresis_db, attack_s, hold_s, release_s, .. } =
            self.params;
        let [opening, closing] =
            [threshold_db, threshold_db - hysteresis_db].map(units::db_to_gain);
        let [rise, fall] = [attack_s, -release_s].map(|time_s| 1.0 / (time_s * self.rate.hz()));
        (self.limits, self.hold_frames) =
            ([opening, closing, rise, fall], self.rate.frames(hold_s) as u32);
    }

    #[inline(always)]
    fn levels_to_gains(&mut self, levels: &mut [f32]) {
        let ([opening, closing, rise, fall], hold) = (self.limits, self.hold_frames);
        for level in levels {
            let is_loud = *level > if self.is_open() { closing } else { opening };
            self.holding = if is_loud { hold } else { self.holding.saturating_sub(1) };
            self.openness =
                math::clamp(self.openness + if self.is_open() { rise } else { fall }, 0.0, 1.0);
            *level = math::lerp(math::smoothstep(self.openness), 1.0, self.floor.tick());
        }
    }
}

keyed!(Gate);

impl Processor for Gate {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        (self.holding, self.openness) = (0, 0.0);
        self.floor.reset();
    }

    fn is_idle(&self) -> bool {
        self.openness == 0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn it_opens_holds_within_its_hysteresis_and_closes_to_silence() {
        check_params(|| Gate::new(RATE));
        let mut gate = Gate::new(RATE);
        let mut gain_after =
            |level: f32, frames| process(&mut gate, &[level; 9_600][..frames])[frames - 1] / level;
        let gains = [(0.009, 9_600), (0.011, 49), (0.007, 9_600), (0.005, 1_430)]
            .map(|(level, frames)| gain_after(level, frames));
        assert_eq!(gains, [0.0, 1.0, 1.0, 1.0]);
        assert_near(gain_after(0.005, 2_410), 0.5, 0.001);
        assert_eq!(gain_after(0.005, 2_410), 0.0);
    }

    #[test]
    fn a_key_opens_it_and_the_louder_side_opens_both() {
        let (mut quiet, mut left, mut right) = ([0.001; 200], [0.001; 200], [0.5; 200]);
        Gate::new(RATE).process_keyed(&mut quiet, &[1.0; 200]);
        Gate::new(RATE).linked().process(&mut left, &mut right);
        assert_eq!([quiet[199], left[199]], [0.001; 2]);
        Gate::new(RATE).linked().process_keyed(&mut left, &mut right, [&[0.0; 200]; 2]);
        assert_eq!(right[199], 0.0);
    }
}
