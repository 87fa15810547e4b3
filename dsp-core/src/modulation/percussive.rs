//! A one-shot envelope of a set length.

use super::{Adsr, adsr::one_shot};
use crate::{SampleRate, param_table};

/// A straight attack, then a curved decay that reaches exact zero on time.
#[derive(Clone, Debug)]
pub struct Percussive(Adsr);

one_shot!(Percussive);

param_table! {
    impl Percussive, self;

    /// The time to the peak.
    attack_s in 0.0001..=30.0 = 0.005 => self.0.attack_s();
    /// The time from the peak to zero.
    decay_s in 0.001..=30.0 = 0.1 => self.0.decay_s();
    /// How many time constants the decay spans; 0 is straight.
    curve in 0.0..=20.0 = 5.0 => self.0.curve();
}

impl Percussive {
    /// A silent envelope. Both times are clamped to 0.0001..=1000.
    pub fn new(rate: SampleRate, attack_s: f32, decay_s: f32) -> Self {
        Self(Adsr::new(rate).with_attack_s(attack_s).with_decay_s(decay_s).with_sustain(0.0))
    }

    /// Sets how many time constants the decay spans, clamped to 0 (straight) ..= 20. The default
    /// is 5.
    #[must_use]
    pub fn with_curve(self, curve: f32) -> Self {
        Self(self.0.with_curve(curve))
    }

    /// Sets the bend of the decay, clamped to 0..=20, from the next peak on.
    pub fn set_curve(&mut self, curve: f32) {
        self.0.set_curve(curve);
    }

    /// Sets the time from the peak to zero, clamped to 0.0001..=1000, from the next peak on.
    pub fn set_decay_s(&mut self, decay_s: f32) {
        self.0.set_decay_s(decay_s);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE, assert_near, render};

    #[test]
    fn it_keeps_the_promises() {
        Conformance::source(|rate| Percussive::new(rate, 0.002, 0.3))
            .start(|envelope| envelope.trigger(1.0))
            .control("attack", 0.001..=0.1, Percussive::set_attack_s)
            .control("decay", 0.05..=1.0, Percussive::set_decay_s)
            .event("retrigger", |envelope| envelope.trigger(1.0))
            .stop(|envelope| envelope.fade_out(0.01))
            .check();
    }

    #[test]
    fn the_curve_bends_the_decay() {
        for (curve, halfway) in [(0.0, 0.5), (4.0, 1.0 / (1.0 + 2_f64.exp()))] {
            let mut envelope = Percussive::new(RATE, 0.01, 0.2).with_curve(curve);
            envelope.trigger(1.0);
            render(&mut envelope, 0.11);
            assert_near(envelope.level(), halfway, 1e-5);
        }
    }
}
