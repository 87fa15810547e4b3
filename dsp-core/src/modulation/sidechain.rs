//! Ducks a signal on each kick.

use super::Percussive;
use crate::block::{self, CHUNK};
use crate::{Smoother, param_table, prelude::*, simd};

/// A gain that dips when triggered and recovers exponentially.
///
/// A trigger during recovery dips from the present gain, so fast kicks never click.
#[derive(Clone, Debug)]
pub struct Sidechain {
    dip: Percussive,
    floor: Smoother,
}

param_table! {
    impl Sidechain, self;

    /// The gain at the bottom of the dip.
    floor in 0.0..=1.0 = 0.4 => self.floor.target();
    /// The time to the bottom.
    attack_s in 0.0001..=1.0 = 0.005 => self.dip.attack_s();
    /// The time from the bottom back to 1.
    release_s in 0.001..=5.0 = 0.22 => self.dip.decay_s();
}

impl Sidechain {
    /// Dips to 0.4 in 5 ms, and is back after another 220 ms.
    pub fn new(rate: SampleRate) -> Self {
        Self { dip: Percussive::new(rate, 0.005, 0.22), floor: Smoother::new(rate, 0.4, 0.0..=1.0) }
    }

    /// Sets the gain at the bottom of the dip, clamped to 0..=1.
    #[must_use]
    pub fn with_floor(mut self, floor: f32) -> Self {
        self.floor.jump(floor);
        self
    }

    /// Sets the time to the bottom, clamped to 0.0001..=1000. Up to 5 ms is tight; 20 ms breathes.
    #[must_use]
    pub fn with_attack_s(mut self, attack_s: f32) -> Self {
        self.set_attack_s(attack_s);
        self
    }

    /// Sets the time from the bottom back to 1, clamped to 0.0001..=1000.
    #[must_use]
    pub fn with_release_s(mut self, release_s: f32) -> Self {
        self.set_release_s(release_s);
        self
    }

    /// Glides over 10 ms to another floor, clamped to 0..=1.
    pub fn set_floor(&mut self, floor: f32) {
        self.floor.set(floor);
    }

    /// Sets the time to the bottom, clamped to 0.0001..=1000, from the next dip on.
    pub fn set_attack_s(&mut self, attack_s: f32) {
        self.dip.set_attack_s(attack_s);
    }

    /// Sets the time back to 1, clamped to 0.0001..=1000, from the next bottom on.
    pub fn set_release_s(&mut self, release_s: f32) {
        self.dip.set_decay_s(release_s);
    }

    /// Starts a dip.
    pub fn trigger(&mut self) {
        self.dip.trigger(1.0);
    }

    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        input * (1.0 - (1.0 - self.floor.tick()) * self.dip.tick())
    }

    /// Writes the gain itself in place of applying it, to share it between channels.
    pub fn render_gain(&mut self, out: &mut [f32]) {
        self.dip.render(out);
        simd::vectorize(
            #[inline(always)]
            || {
                let mut floors = [0.0; CHUNK];
                for chunk in out.chunks_mut(CHUNK) {
                    self.floor.fill(&mut floors[..chunk.len()]);
                    chunk
                        .iter_mut()
                        .zip(&floors)
                        .for_each(|(x, floor)| *x = 1.0 - (1.0 - floor) * *x);
                }
            },
        );
    }
}

impl Processor for Sidechain {
    fn sample_rate(&self) -> SampleRate {
        self.dip.sample_rate()
    }

    fn reset(&mut self) {
        self.dip.reset();
        self.floor.reset();
    }

    fn is_idle(&self) -> bool {
        true
    }
}

impl Effect for Sidechain {
    fn process(&mut self, block: &mut [f32]) {
        if let [sample] = block {
            return *sample = self.process_sample(*sample);
        }
        let mut gain = [0.0; CHUNK];
        for chunk in block.chunks_mut(CHUNK) {
            self.render_gain(&mut gain[..chunk.len()]);
            block::multiply(chunk, &gain);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE, assert_near, process};

    #[test]
    fn it_keeps_the_promises() {
        Conformance::effect(Sidechain::new)
            .start(Sidechain::trigger)
            .control("floor", 0.0..=1.0, Sidechain::set_floor)
            .event("kick", Sidechain::trigger)
            .check();
    }

    /// The figures are from Matt Suiche's "Seeing Sound" (2026).
    #[test]
    fn the_default_dip_has_the_published_shape() {
        let mut duck = Sidechain::new(RATE);
        duck.trigger();
        let gain = process(&mut duck, &[1.0; 24_000]);
        for (seconds, expected) in
            [(0.001, 0.879), (0.01, 0.465), (0.05, 0.784), (0.1, 0.931), (0.25, 1.0)]
        {
            assert_near(gain[RATE.frames(seconds) as usize], expected, 0.005);
        }
    }

    #[test]
    fn a_trigger_during_recovery_never_raises_the_gain() {
        let mut duck = Sidechain::new(RATE);
        duck.trigger();
        let before = process(&mut duck, &[1.0; 2400])[2399];
        duck.trigger();
        assert!(process(&mut duck, &[1.0; 240]).iter().all(|&gain| gain < before));
    }
}
