//! The sense of time: onsets in the mix ring four resonators, and agents fall in with those.

mod flux;
mod resonator;
mod tempo;

pub use flux::Flux;
pub(crate) use flux::FluxMeter;
pub use resonator::Resonator;
pub(crate) use resonator::dip;

use crate::Laws;
use core::ops::RangeInclusive;
use tempo::TempoFinder;

/// The four bands, named for the brain's rhythms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Band {
    /// The pulse, from 0.5 to 4 Hz.
    Delta,
    /// Its subdivision, from about 4 to 8 Hz.
    Theta,
    /// Shimmer, from 8 to 12 Hz.
    Alpha,
    /// Flutter, from 15 to 30 Hz.
    Beta,
}

/// Theta has slack at its ends, so that a tempo on the edge keeps one subdivision.
const RANGES_HZ: [RangeInclusive<f32>; 4] = [0.5..=4.0, 3.6..=8.8, 8.0..=12.0, 15.0..=30.0];
const ALPHA_HZ: f32 = 10.0;
const BETA_HZ: f32 = 20.0;

/// The rhythms that an ecosystem hears in its own sound, and in any that it plays along with.
#[derive(Clone, Debug)]
pub struct Rhythms {
    resonators: [Resonator; 4],
    flux: Flux,
    tempo: TempoFinder,
    /// Theta beats in a pulse.
    beats: f32,
}

impl Rhythms {
    pub(crate) fn new(laws: &Laws) -> Self {
        let beats = subdivision(laws.pulse_hz);
        let rests_hz = [laws.pulse_hz, beats * laws.pulse_hz, ALPHA_HZ, BETA_HZ];
        let resonators = rests_hz.map(|hz| Resonator::new(hz, laws.vitality));
        Self { resonators, flux: Flux::default(), tempo: TempoFinder::new(), beats }
    }

    /// The resonator of `band`.
    #[inline]
    pub fn band(&self, band: Band) -> &Resonator {
        &self.resonators[band as usize]
    }

    /// What drives the resonators.
    pub fn flux(&self) -> Flux {
        self.flux
    }

    /// Takes in the flux of all that is heard, and the onset of the outside audio alone.
    pub(crate) fn advance(&mut self, flux: Flux, outside_onset: f32, laws: &Laws, step_s: f32) {
        self.flux = flux;
        let tempo_hz = self.tempo.advance(outside_onset, laws.pulse_hz, step_s);
        if !(3.8..=8.4).contains(&(self.beats * tempo_hz)) {
            self.beats = subdivision(tempo_hz);
        }
        let pulse = *self.band(Band::Delta);
        let rests_hz = [tempo_hz, self.beats * pulse.hz(), ALPHA_HZ, BETA_HZ];
        let bands = self.resonators.iter_mut().zip(rests_hz).zip(RANGES_HZ);
        for ((resonator, rest_hz), range_hz) in bands {
            resonator.advance(flux.onset, laws.vitality, rest_hz, range_hz, step_s);
        }
        self.resonators[Band::Theta as usize].subdivide(&pulse, self.beats, step_s);
    }
}

/// The power of two that takes the pulse into the theta band.
fn subdivision(pulse_hz: f32) -> f32 {
    [2.0, 4.0].into_iter().find(|beats| beats * pulse_hz >= 4.0).unwrap_or(8.0)
}
