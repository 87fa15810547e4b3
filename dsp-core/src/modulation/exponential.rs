//! A one-shot envelope that dies away as a struck thing does.

use super::{Adsr, adsr::one_shot};
use crate::{SampleRate, math, param_table};

/// Time constants until the decay is at -120 dB, where it lands on zero.
const SPAN: f32 = 13.8;

/// A short straight attack, then peak × e^(-t / time constant), within a millionth of the peak.
#[derive(Clone, Debug)]
pub struct Exponential(
    Adsr,
    /// The time constant as it was set, which a division would not give back exactly.
    f32,
);

one_shot!(Exponential);

param_table! {
    impl Exponential, self;

    /// The time to the peak.
    attack_s in 0.0001..=30.0 = 0.001 => self.0.attack_s();
    /// The time to fall to 1/e.
    time_constant_s in 0.0001..=10.0 = 0.1 => self.1;
}

impl Exponential {
    /// A silent envelope with an attack of 1 ms. It falls to 1/e in `time_constant_s`, which is
    /// clamped to 0.00001..=72, and by 60 dB in 6.9 times that.
    pub fn new(rate: SampleRate, time_constant_s: f32) -> Self {
        let adsr = Adsr::new(rate).with_attack_s(0.001).with_sustain(0.0).with_curve(SPAN);
        let unset_s = adsr.decay_s() / SPAN;
        let mut envelope = Self(adsr, unset_s);
        envelope.set_time_constant_s(time_constant_s);
        envelope
    }

    /// Sets the time to the peak, clamped to 0.0001..=1000.
    #[must_use]
    pub fn with_attack_s(self, attack_s: f32) -> Self {
        Self(self.0.with_attack_s(attack_s), self.1)
    }

    /// Sets the time to fall to 1/e, clamped to 0.00001..=72, from the next peak on.
    pub fn set_time_constant_s(&mut self, time_constant_s: f32) {
        self.0.set_decay_s(SPAN * time_constant_s);
        self.1 = math::clamp_or(time_constant_s, 0.00001..=72.0, self.1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE, assert_near, render};

    #[test]
    fn it_keeps_the_promises() {
        Conformance::source(|rate| Exponential::new(rate, 0.05))
            .start(|envelope| envelope.trigger(1.0))
            .control("time constant", 0.01..=0.2, Exponential::set_time_constant_s)
            .event("retrigger", |envelope| envelope.trigger(1.0))
            .stop(|_| ())
            .check();
    }

    #[test]
    fn the_decay_is_exponential() {
        let mut envelope = Exponential::new(RATE, 0.05);
        envelope.trigger(1.0);
        for (frame, &level) in render(&mut envelope, 1.0)[47..].iter().enumerate() {
            assert_near(level, (frame as f64 / -2400.0).exp(), 3e-6);
        }
    }
}
