//! The tempo of outside audio, from a leaky Fourier transform of its onsets.
//!
//! The agents' own onsets are left out: they follow the pulse, and it would chase them.

use dsp_core::math;

const RATES: usize = 64;
/// How far the tempo may be from the set pulse, either way.
const REACH_OCTAVES: f32 = 0.75;
const MEMORY_S: f32 = 4.0;
/// The sum of about two onsets. With less, the audio has no beat.
const LEAST_MASS: f32 = 0.15;
/// The share of the onsets that must agree with a rate. Random ones seldom reach it.
const LEAST_AGREEMENT: f32 = 0.4;

#[derive(Clone, Debug)]
pub(super) struct TempoFinder {
    phases: [f32; RATES],
    sums: [[f32; 2]; RATES],
    mass: f32,
    /// The tempo, as a ratio to the set pulse.
    found: f32,
}

impl TempoFinder {
    pub(super) fn new() -> Self {
        Self { phases: [0.0; RATES], sums: [[0.0; 2]; RATES], mass: 0.0, found: 1.0 }
    }

    /// The rate that the pulse should rest at.
    pub(super) fn advance(&mut self, onset: f32, pulse_hz: f32, step_s: f32) -> f32 {
        if onset == 0.0 && self.mass < 0.01 * LEAST_MASS {
            self.found = 1.0;
            return pulse_hz;
        }
        let (kept, added) = (1.0 - step_s / MEMORY_S, onset * step_s);
        self.mass = kept * self.mass + added;
        let mut best = (0.0, 0.0, 1.0);
        for (index, (phase, [x, y])) in self.phases.iter_mut().zip(&mut self.sums).enumerate() {
            let octaves = REACH_OCTAVES * (2.0 * index as f32 / RATES as f32 - 1.0);
            let ratio = math::exp2(octaves);
            *phase += ratio * pulse_hz * step_s;
            *phase -= math::round(*phase);
            *x = kept * *x + added * math::cos_cycles(*phase);
            *y = kept * *y + added * math::sin_cycles(*phase);
            // Of a tempo and its double, the nearer to the set pulse wins.
            let power = *x * *x + *y * *y;
            let appeal = power * (1.0 - octaves * octaves);
            if appeal > best.0 {
                best = (appeal, power, ratio);
            }
        }
        if self.mass > LEAST_MASS && libm::sqrtf(best.1) > LEAST_AGREEMENT * self.mass {
            self.found = best.2;
        }
        math::clamp(self.found * pulse_hz, 0.5, 4.0)
    }
}
