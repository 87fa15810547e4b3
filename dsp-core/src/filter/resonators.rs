//! Resonances that ring with what is played into them, as a body or a sympathetic string does.
//!
//! Each is a complex one-pole filter (Mathews and Smith, 2003), which no retuning can make louder.

use crate::{Smoother, math, params, prelude::*, simd, units};
use core::f64::consts::{LN_10, TAU};

const MODES: usize = 16;
/// A ring has ended below this (-200 dB).
const SILENT: f32 = 1e-10;

type Lanes = [f32; MODES];

/// Up to 16 resonances. A sine at one of them comes out at that one's gain.
#[derive(Clone, Debug)]
pub struct ResonatorBank {
    params: ResonatorParams,
    rate: SampleRate,
    /// Each one's pitch over the bank's, and its gain.
    modes: [(f32, f32); MODES],
    /// The real and the imaginary parts.
    states: [Lanes; 2],
    /// Those of each one's turn less 1, so that a long ring's loss outlasts rounding, and its share of the input: where they glide to, and how far
    /// from there they began.
    tuning: [Lanes; 3],
    detuning: [Lanes; 3],
    glide: Smoother,
    /// The gains of the dry and the wet sound.
    gains: [Smoother; 2],
}

params! {
    impl ResonatorBank, self.params: ResonatorParams;

    /// The pitch that the resonances are multiples of.
    frequency_hz in 20.0..=8_000.0 = 220.0 => self.tune();
    /// The time in which a resonance at that pitch falls by 60 dB.
    decay_s in 0.01..=30.0 = 0.5 => self.tune();
    /// How much sooner the higher ones die.
    damping in 0.0..=1.0 = 0.5 => self.tune();
    /// The gain of the resonances. A long one takes little from a short sound.
    gain_db in -24.0..=60.0 = 0.0 => self.blend();
    /// From the input alone to the resonances alone.
    mix in 0.0..=1.0 = 1.0 => self.blend();
}

impl ResonatorBank {
    /// The first 16 harmonics of `hz`.
    pub fn new(rate: SampleRate, hz: f32) -> Self {
        let (modes, zeros) = (core::array::from_fn(|k| (k as f32 + 1.0, 1.0)), [0.0; MODES]);
        let (params, gains) =
            (ResonatorParams::default(), [Smoother::new(rate, 0.0, 0.0..=1e3); 2]);
        let (tuning, glide) = ([zeros; 3], Smoother::new(rate, 0.0, 0.0..=1.0));
        Self { params, rate, modes, states: [zeros; 2], tuning, detuning: tuning, glide, gains }
            .with_defaults()
            .with_frequency_hz(hz)
    }

    /// Takes the first 16 of these in their place: a pitch over the bank's, clamped to
    /// 0.01..=1000, and a gain, clamped to ±16. Those near or above Nyquist are left out.
    #[must_use]
    pub fn with_modes(mut self, modes: &[(f32, f32)]) -> Self {
        let clamped = |&(ratio, gain)| {
            (math::clamp(ratio, 0.01, 1e3), math::clamp_or(gain, -16.0..=16.0, 0.0))
        };
        self.modes = core::array::from_fn(|k| modes.get(k).map_or((1.0, 0.0), clamped));
        self.tune();
        self.reset();
        self
    }

    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        crate::block::of_one(input, |sample| self.process(sample))
    }

    fn tune(&mut self) {
        let ResonatorParams { frequency_hz, decay_s, damping, .. } = self.params;
        let from = self.tuning_at(self.glide.value());
        for (k, (ratio, gain)) in self.modes.into_iter().enumerate() {
            let cycles = f64::from(ratio * frequency_hz / self.rate.hz());
            let haste = math::exp2(damping * math::log2(ratio));
            let ring = libm::exp(-3.0 * LN_10 * f64::from(haste / (decay_s * self.rate.hz())));
            let (sin, cos) = libm::sincos(TAU * cycles.min(0.49));
            let feed = if cycles < 0.49 { 2.0 * (1.0 - ring) * f64::from(gain) } else { 0.0 };
            for (row, target) in
                [ring * cos - 1.0, ring * sin, feed].map(|x| x as f32).into_iter().enumerate()
            {
                (self.tuning[row][k], self.detuning[row][k]) = (target, from[row][k] - target);
            }
        }
        self.glide.jump(1.0);
        self.glide.set(0.0);
    }

    #[inline(always)]
    fn tuning_at(&self, left: f32) -> [Lanes; 3] {
        let mut tuning = self.tuning;
        for (x, detuning) in tuning.as_flattened_mut().iter_mut().zip(self.detuning.as_flattened())
        {
            *x += left * detuning;
        }
        tuning
    }

    fn blend(&mut self) {
        self.gains[0].set(1.0 - self.params.mix);
        self.gains[1].set(self.params.mix * units::db_to_gain(self.params.gain_db));
    }
}

impl Processor for ResonatorBank {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.states = [[0.0; MODES]; 2];
        self.gains.iter_mut().chain([&mut self.glide]).for_each(Smoother::reset);
    }

    fn is_idle(&self) -> bool {
        self.states == [[0.0; MODES]; 2]
    }
}

impl Effect for ResonatorBank {
    fn process(&mut self, block: &mut [f32]) {
        let ([mut cos, mut sin, mut feeds], [mut re, mut im]) = (self.tuning, self.states);
        simd::vectorize(
            #[inline(always)]
            || {
                for x in block {
                    if self.glide.is_gliding() {
                        let left = self.glide.tick();
                        [cos, sin, feeds] = self.tuning_at(left);
                    }
                    let (input, mut heard) = (math::sanitize(*x), [0.0; MODES]);
                    for k in 0..MODES {
                        let fed = feeds[k] * input;
                        let turned = [
                            re[k] + (re[k] * cos[k] - im[k] * sin[k] + fed),
                            im[k] + (re[k] * sin[k] + im[k] * cos[k]),
                        ];
                        let has_ended =
                            (input == 0.0) & (turned[0].abs() + turned[1].abs() < SILENT);
                        (re[k], im[k]) =
                            if has_ended { (0.0, 0.0) } else { (turned[0], turned[1]) };
                        // By the trapezoidal rule the newest input counts half, at any rate.
                        heard[k] = re[k] - 0.5 * fed;
                    }
                    let [a, b, c, d]: [f32; 4] = core::array::from_fn(|k| {
                        (heard[k] + heard[k + 8]) + (heard[k + 4] + heard[k + 12])
                    });
                    let wet = (a + c) + (b + d);
                    *x = math::sanitize(self.gains[0].tick() * input + self.gains[1].tick() * wet);
                }
            },
        );
        self.states = [re, im];
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn a_mode_has_its_gain_its_pitch_and_its_decay() {
        check_params(|| ResonatorBank::new(RATE, 220.0));
        let bank = ResonatorBank::new(RATE, 500.0)
            .with_modes(&[(2.0, 0.5)])
            .with_damping(0.0)
            .with_decay_s(0.1);
        assert_near(gain_db_at(&mut bank.clone(), 1_000), -6.02, 0.05);
        assert!(gain_db_at(&mut bank.clone(), 2_000) < -40.0);
        assert_near(
            decay_time_s(RATE, &process(&mut bank.with_decay_s(1.0), &impulse(96_000))),
            1.0,
            0.01,
        );
    }
}
