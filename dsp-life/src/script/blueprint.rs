//! A species as a script sees it.

use crate::species::{Lifecycle, Metabolism, PitchMode};
use crate::{Placement, Species, Update};

type Preset = fn() -> Species;

/// The species that every script knows by name.
pub(super) const PRESETS: [(&str, Preset); 5] = [
    ("sine", Species::sine),
    ("harmonic", Species::harmonic),
    ("saw", Species::saw),
    ("square", Species::square),
    ("noise", Species::noise),
];

/// A species, and what must be kept apart from it so that the order of calls does not matter.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Blueprint {
    pub(super) species: Species,
    pub(super) placement: Placement,
    /// `free()` was called, which outranks the lock of `freq` and `place`.
    is_free: bool,
    /// The phonation is "decay", which brings a lifecycle unless another is given.
    pub(super) dies_away: bool,
    pub(super) initial_energy: Option<f32>,
    /// `pan` was called, which gathers the group in one place unless a spread is given.
    is_panned: bool,
    pub(super) spread: Option<f32>,
}

impl Blueprint {
    pub(super) fn new(species: Species) -> Self {
        Self { species, ..Self::default() }
    }

    /// The species that comes of it all.
    pub(super) fn resolve(&self) -> Species {
        let mut species = self.species;
        let usual_spread = if self.is_panned { 0.0 } else { species.body.spread };
        species.body.spread = self.spread.unwrap_or(usual_spread);
        if self.is_free {
            species.pitch.mode = PitchMode::Free;
        }
        if self.dies_away && species.lifecycle == Lifecycle::Endless {
            let half_life_s = species.note_shape().decay_s.max(0.05);
            species.lifecycle = Lifecycle::Decay { initial_energy: 1.0, half_life_s };
        }
        if let Lifecycle::Decay { initial_energy, .. }
        | Lifecycle::Sustain(Metabolism { initial_energy, .. }) = &mut species.lifecycle
        {
            *initial_energy = self.initial_energy.unwrap_or(1.0);
        }
        species
    }

    pub(super) fn place(&mut self, placement: Placement) {
        (self.placement, self.species) = (placement, self.species.locked());
    }

    pub(super) fn update(&mut self, update: Update) {
        update.apply(&mut self.species);
        match update {
            Update::Hz(_) => self.placement = Placement::home(),
            Update::Free => self.is_free = true,
            Update::Pan(_) => self.is_panned = true,
            _ => {}
        }
    }
}
