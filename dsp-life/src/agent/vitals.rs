//! An agent's energy.

use crate::Species;
use crate::species::{Lifecycle, Metabolism};
use dsp_core::{Rng, math};

/// A pitch feeds only if it is more consonant than silence.
pub(super) const NOURISHING: f32 = 0.5;
const HELD_MEALS_PER_S: f32 = 2.0;
/// Below this energy a starving agent fades.
const HUNGRY: f32 = 0.3;
const WELL_FED: f32 = 0.8;
const DOWRY: f32 = 0.4;
/// Below this a decaying agent starts no more notes.
const SPENT: f32 = 0.2;

#[derive(Clone, Debug)]
pub(super) struct Vitals {
    /// A slow drain over one step is below the precision of an `f32`.
    energy: f64,
    /// The gain of a metabolism, smoothed, since meals come in jumps.
    strength: f32,
}

impl Vitals {
    pub(super) fn new(lifecycle: &Lifecycle) -> Self {
        Self::with_energy(match *lifecycle {
            Lifecycle::Endless => 1.0,
            Lifecycle::Decay { initial_energy, .. } => initial_energy,
            Lifecycle::Sustain(metabolism) => metabolism.initial_energy,
        })
    }

    fn with_energy(energy: f32) -> Self {
        Self { energy: energy.into(), strength: math::smoothstep(energy / HUNGRY) }
    }

    pub(super) fn draw_lifespan_s(species: &Species, rng: &mut Rng) -> f32 {
        let share = rng.uniform(0.7..=1.0);
        match species.lifecycle {
            Lifecycle::Sustain(Metabolism { lifespan_s: Some(seconds), .. }) => share * seconds,
            _ => f32::INFINITY,
        }
    }

    #[inline]
    pub(super) fn energy(&self) -> f32 {
        self.energy as f32
    }

    pub(super) fn is_well_fed(&self) -> bool {
        self.energy() >= WELL_FED
    }

    pub(super) fn can_sing(&self, species: &Species) -> bool {
        !matches!(species.lifecycle, Lifecycle::Decay { .. }) || self.energy() > SPENT
    }

    #[inline]
    pub(super) fn burn(
        &mut self,
        lifecycle: &Lifecycle,
        is_held: bool,
        consonance: f32,
        step_s: f32,
    ) {
        match lifecycle {
            Lifecycle::Endless => {}
            Lifecycle::Decay { half_life_s, .. } => {
                self.energy *= libm::exp2(f64::from(-step_s / half_life_s));
            }
            Lifecycle::Sustain(metabolism) => {
                let meals = if is_held { HELD_MEALS_PER_S } else { 0.0 };
                self.add((meals * meal(metabolism, consonance) - metabolism.drain_per_s) * step_s);
            }
        }
    }

    /// Pays for a note, and feeds on it.
    pub(super) fn sing(&mut self, lifecycle: &Lifecycle, consonance: f32) {
        if let Lifecycle::Sustain(metabolism) = lifecycle {
            self.add(meal(metabolism, consonance) - metabolism.action_cost);
        }
    }

    pub(super) fn give_birth(&mut self, lifecycle: &Lifecycle, child: &mut Self) {
        if let Lifecycle::Sustain(_) = lifecycle {
            self.add(-DOWRY);
            *child = Self::with_energy(DOWRY);
        }
    }

    /// The gain that the energy allows.
    #[inline]
    pub(super) fn strength(&mut self, lifecycle: &Lifecycle, glide: f32) -> f32 {
        if let Lifecycle::Sustain(_) = lifecycle {
            let goal = math::smoothstep(self.energy() / HUNGRY);
            self.strength = math::sanitize(math::lerp(self.strength, goal, glide));
            return self.strength;
        }
        math::sanitize(self.energy())
    }

    /// The starved stay dead.
    fn add(&mut self, energy: f32) {
        if self.energy > 0.0 {
            self.energy = (self.energy + f64::from(energy)).clamp(0.0, 1.0);
        }
    }
}

fn meal(metabolism: &Metabolism, consonance: f32) -> f32 {
    if consonance > NOURISHING { metabolism.recharge * consonance } else { 0.0 }
}
