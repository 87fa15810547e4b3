//! The sense of time: onsets in the mix ring four resonators, and agents fall in with those.

mod flux;
mod resonator;

pub use flux::Flux;
pub(crate) use flux::FluxMeter;
pub use resonator::Resonator;

use crate::Laws;
use core::ops::RangeInclusive;

/// The four bands, named for the brain's rhythms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Band {
    /// The pulse, from 0.5 to 4 Hz.
    Delta,
    /// Its subdivision, from 4 to 8 Hz.
    Theta,
    /// Shimmer, from 8 to 12 Hz.
    Alpha,
    /// Flutter, from 15 to 30 Hz.
    Beta,
}

const RANGES_HZ: [RangeInclusive<f32>; 4] = [0.5..=4.0, 4.0..=8.0, 8.0..=12.0, 15.0..=30.0];

/// The rhythms that an ecosystem hears in its own sound, and in any that it plays along with.
#[derive(Clone, Debug)]
pub struct Rhythms {
    resonators: [Resonator; 4],
    flux: Flux,
}

impl Rhythms {
    pub(crate) fn new(laws: &Laws) -> Self {
        let rest_hz = rest_hz(laws.pulse_hz, laws.pulse_hz);
        Self {
            resonators: rest_hz.map(|hz| Resonator::new(hz, laws.vitality)),
            flux: Flux::default(),
        }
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

    pub(crate) fn advance(&mut self, flux: Flux, laws: &Laws, step_s: f32) {
        self.flux = flux;
        let pulse = *self.band(Band::Delta);
        let rests_hz = rest_hz(laws.pulse_hz, pulse.hz());
        for ((resonator, rest_hz), range_hz) in
            self.resonators.iter_mut().zip(rests_hz).zip(RANGES_HZ)
        {
            resonator.advance(flux.onset, laws.vitality, rest_hz, range_hz, step_s);
        }
        let beats = subdivision(laws.pulse_hz);
        self.resonators[Band::Theta as usize].subdivide(&pulse, beats, step_s);
    }
}

/// The power of two that takes the pulse into the theta band.
fn subdivision(pulse_hz: f32) -> f32 {
    [2.0, 4.0].into_iter().find(|beats| beats * pulse_hz >= 4.0).unwrap_or(8.0)
}

fn rest_hz(set_pulse_hz: f32, pulse_hz: f32) -> [f32; 4] {
    [set_pulse_hz, subdivision(set_pulse_hz) * pulse_hz, 10.0, 20.0]
}
