//! Phase modulation, which is what FM synthesisers do (Chowning, 1973).

use super::phase::{Tuning, coarse};
use crate::block::CHUNK;
use crate::{Smoother, math, params, prelude::*, simd};
use core::f32::consts::TAU;

/// A sine whose phase is moved by a second sine, and by any signal of yours.
///
/// It is not band-limited: sidebands reach about `index + 2` times the modulator's pitch.
#[derive(Clone, Debug)]
pub struct PmOscillator {
    params: PmParams,
    rate: SampleRate,
    /// In cycles.
    depth: Smoother,
    /// The carrier and the modulator.
    phases: [u64; 2],
    steps: [u64; 2],
}

params! {
    impl PmOscillator, self.params: PmParams;

    /// The carrier's pitch.
    frequency_hz in 0.01..=20_000.0 = 220.0 => self.tune();
    /// The modulator's pitch over the carrier's.
    ratio in 0.125..=16.0 = 1.0, exp(), with_unit("x") => self.tune();
    /// How far the modulator moves the phase, in radians.
    index in 0.0..=20.0 = 0.0 => self.depth.set(index / TAU);
}

impl PmOscillator {
    /// A plain sine, until it is modulated.
    pub fn new(rate: SampleRate, hz: f32) -> Self {
        let depth = Smoother::new(rate, 0.0, 0.0..=4.0);
        Self { params: PmParams::default(), rate, depth, phases: [0; 2], steps: [0; 2] }
            .with_defaults()
            .with_frequency_hz(hz)
    }

    /// Renders with `phase`, in cycles, added to each sample's own. Past its end that is 0.
    pub fn render_modulated(&mut self, out: &mut [f32], phase: &[f32]) {
        let steps = self.steps;
        let mut phase = phase.chunks(CHUNK);
        for out in out.chunks_mut(CHUNK) {
            let (mut shifts, given) = ([0.0; CHUNK], phase.next().unwrap_or_default());
            shifts[..given.len()].copy_from_slice(given);
            self.depth.fill(out);
            let (frames, [carrier, modulator]) = (out.len() as u64, self.phases);
            simd::vectorize(
                #[inline(always)]
                || {
                    let mut phases = [[0; CHUNK]; 2];
                    for (row, (mut phase, step)) in
                        phases.iter_mut().zip([carrier, modulator].into_iter().zip(steps))
                    {
                        for each in &mut row[..out.len()] {
                            (*each, phase) = (coarse(phase), phase.wrapping_add(step));
                        }
                    }
                    for (i, x) in out.iter_mut().enumerate().take(CHUNK) {
                        *x = sample([phases[0][i], phases[1][i]], *x, shifts[i]);
                    }
                },
            );
            self.phases =
                [0, 1].map(|k| self.phases[k].wrapping_add(steps[k].wrapping_mul(frames)));
        }
    }

    /// The next sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn tick(&mut self) -> f32 {
        self.tick_modulated(0.0)
    }

    /// The next sample, with `phase`, in cycles, added to its own.
    #[inline(always)]
    pub fn tick_modulated(&mut self, phase: f32) -> f32 {
        let phases = self.phases.map(coarse);
        self.phases = [0, 1].map(|k| self.phases[k].wrapping_add(self.steps[k]));
        sample(phases, self.depth.tick(), phase)
    }

    fn tune(&mut self) {
        let PmParams { frequency_hz: hz, ratio, .. } = self.params;
        self.steps = [hz, hz * ratio].map(|hz| Tuning::new(self.rate).fine_step(hz) as u64);
    }
}

#[inline(always)]
fn sample([carrier, modulator]: [u32; 2], depth: f32, shift: f32) -> f32 {
    let shift = math::clamp(math::sanitize(shift), -1e6, 1e6) + depth * math::sin_phase(modulator);
    math::sin_cycles(math::phase_to_cycles(carrier) + shift)
}

impl Processor for PmOscillator {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.phases = [0; 2];
        self.depth.reset();
    }

    fn is_idle(&self) -> bool {
        false
    }
}

impl Source for PmOscillator {
    fn render(&mut self, out: &mut [f32]) {
        match out {
            [sample] => *sample = self.tick(),
            out => self.render_modulated(out, &[]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn it_keeps_the_promises() {
        check_params(|| PmOscillator::new(RATE, 220.0));
        let check =
            Conformance::source(|rate| PmOscillator::new(rate, 220.0).with_index(1.0)).params();
        check
            .range("frequency_hz", 110.0..=440.0)
            .range("ratio", 0.5..=3.0)
            .range("index", 0.0..=4.0)
            .check();
    }

    #[test]
    fn its_sidebands_are_the_bessel_functions_from_either_modulator() {
        let own = render(&mut PmOscillator::new(RATE, 4e3).with_ratio(0.125).with_index(1.0), 0.5);
        let mut given = own.clone();
        PmOscillator::new(RATE, 4e3)
            .render_modulated(&mut given, &sine(RATE, 500.0, 0.5 / core::f64::consts::PI, 0.5));
        for spectrum in [own, given].map(|out| Spectrum::new(RATE, &out)) {
            for (hz, bessel) in [(4e3, 0.765_198_f64), (4.5e3, 0.440_051), (3e3, 0.114_903)] {
                assert_near(spectrum.tone_db(hz), 20.0 * bessel.log10(), 0.001);
            }
        }
    }
}
