//! Onsets, as the rise of level in three bands.

use crate::sound::MAX_STEP_FRAMES;
use dsp_core::{Processor, SampleRate, block, filter::Crossover, math};

const CROSSOVERS_HZ: [f32; 2] = [200.0, 3000.0];
/// Each band's power is smoothed over a few of its longest cycles.
const SMOOTHING_S: [f32; 3] = [0.02, 0.01, 0.005];
/// A rise is measured from a level that lags by this.
const MEMORY_S: f32 = 0.04;
/// It is compared with the level over this long.
const CONTEXT_S: f32 = 0.6;
/// A sound at -60 dB is too faint to ring anything.
const FLOOR: f32 = 1e-3;
/// Rises below this share of the level are the ripple of a steady sound.
const RIPPLE: f32 = 0.08;

/// The level of the mix in three bands, and how fast it is rising.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Flux {
    /// The mean square below 200 Hz.
    pub low_power: f32,
    /// The mean square from 200 Hz to 3 kHz.
    pub mid_power: f32,
    /// The mean square above 3 kHz.
    pub high_power: f32,
    /// The sum of the three rises, from 0 for a steady sound to 1 for a sharp onset at any level.
    pub onset: f32,
}

#[derive(Clone, Debug)]
pub(crate) struct FluxMeter {
    crossovers: [Crossover; 2],
    powers: [f32; 3],
    lagging: [f32; 3],
    context: f32,
}

impl FluxMeter {
    pub(crate) fn new(rate: SampleRate) -> Self {
        let crossovers = CROSSOVERS_HZ.map(|hz| Crossover::new(rate, hz));
        Self { crossovers, powers: [0.0; 3], lagging: [0.0; 3], context: 0.0 }
    }

    pub(crate) fn reset(&mut self) {
        self.crossovers.iter_mut().for_each(Processor::reset);
        (self.powers, self.lagging, self.context) = ([0.0; 3], [0.0; 3], 0.0);
    }

    /// Takes in one control step.
    pub(crate) fn measure(&mut self, step: &[f32], step_s: f32) -> Flux {
        if self.context == 0.0 && block::peak(step) == 0.0 {
            return Flux::default();
        }
        let mut bands = [[0.0; MAX_STEP_FRAMES]; 3];
        let [low, mid, high] = bands.each_mut().map(|band| &mut band[..step.len()]);
        low.copy_from_slice(step);
        self.crossovers[0].split(low, mid);
        self.crossovers[1].split(mid, high);

        let follow = |state: &mut f32, to: f32, time_s: f32| {
            *state = math::sanitize(math::lerp(to, *state, math::exp(-step_s / time_s)));
        };
        let (mut rise, mut total) = (0.0, 0.0);
        for (index, band) in [low, mid, high].into_iter().enumerate() {
            let power = band.iter().map(|x| x * x).sum::<f32>() / step.len() as f32;
            follow(&mut self.powers[index], power, SMOOTHING_S[index]);
            let level = libm::sqrtf(self.powers[index]);
            follow(&mut self.lagging[index], level, MEMORY_S);
            rise += (level - self.lagging[index]).max(0.0);
            total += level;
        }
        follow(&mut self.context, total, CONTEXT_S);
        let onset = math::tanh(2.0 * (rise / (self.context + FLOOR) - RIPPLE).max(0.0));
        let [low_power, mid_power, high_power] = self.powers;
        Flux { low_power, mid_power, high_power, onset }
    }
}
