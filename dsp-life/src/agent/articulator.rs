//! An agent's beat, and the gain that goes with it.

use super::Moment;
use crate::species::{Articulation, Entrainment, Phonation};
use crate::{Band, Species, rhythm::dip};
use dsp_core::{Rng, math};

/// How far an agent's own rate may be from its band's.
const DETUNE: f32 = 0.08;
/// The strongest pull on a beat, as a share of the band's rate.
const PULL: f32 = 0.35;

/// One step of a beat.
pub(super) struct Beat {
    pub(super) phase: f32,
    /// The cycles that this step went on by.
    pub(super) turn: f32,
    pub(super) hz: f32,
    pub(super) gain: f32,
}

impl Beat {
    /// Whether this step went past `phase`.
    #[inline]
    pub(super) fn passed(&self, phase: f32) -> bool {
        wrap(self.phase - phase) < self.turn
    }
}

#[derive(Clone, Debug)]
pub(super) struct Articulator {
    phase: f32,
    /// From -1 to 1: how much faster than most it is.
    temper: f32,
    sway_phase: f32,
    tension: f32,
    has_begun: bool,
}

impl Articulator {
    pub(super) fn new(rng: &mut Rng) -> Self {
        let (phase, temper) = (rng.unit(), rng.uniform(-1.0..=1.0));
        Self { phase, temper, sway_phase: rng.unit(), tension: 0.0, has_begun: false }
    }

    pub(super) fn phase(&self) -> f32 {
        self.phase
    }

    #[inline]
    pub(super) fn advance(
        &mut self,
        species: &Species,
        consonance: f32,
        moment: &Moment<'_>,
    ) -> Beat {
        let sway = match &species.articulation {
            Articulation::Entrain(entrainment) => {
                let is_held = species.phonation.kind == Phonation::Hold;
                return self.entrain(entrainment, is_held, consonance, moment);
            }
            Articulation::Sequenced { .. } => 0.0,
            Articulation::Drone { sway } => *sway,
        };
        self.sway_phase = wrap(self.sway_phase + moment.step_s / (10.0 + 5.0 * self.temper));
        let theta = moment.rhythms.band(Band::Theta);
        // An onset may set the resonator back a little, which is no beat.
        let turn = wrap(theta.phase() - self.phase);
        let is_first = !core::mem::replace(&mut self.has_begun, true);
        if is_first || turn < 0.5 {
            self.phase = theta.phase();
        }
        Beat {
            phase: self.phase,
            turn: if is_first || turn >= 0.5 { 0.0 } else { turn },
            hz: theta.hz(),
            gain: 1.0 - sway * dip(self.sway_phase),
        }
    }

    /// Kuramoto's rule, with the resonator as the mean field.
    #[inline]
    fn entrain(
        &mut self,
        senses: &Entrainment,
        is_held: bool,
        consonance: f32,
        moment: &Moment<'_>,
    ) -> Beat {
        let band = |band| moment.rhythms.band(band);
        let leader = band(senses.band());
        let own_hz = senses.rhythm_hz.unwrap_or(leader.hz() * (1.0 + DETUNE * self.temper));
        let strength = moment.coupling * senses.delta.max(senses.theta) * leader.amplitude();
        let pull_hz = PULL * leader.hz() * strength * math::sin_cycles(leader.phase() - self.phase);
        let before = self.phase;
        self.phase = wrap(before + (own_hz + pull_hz).max(0.0) * moment.step_s);

        let mut gain = 1.0;
        if is_held && senses.throb > 0.0 {
            gain -= senses.throb * dip(self.phase);
        }
        if senses.delta + senses.alpha + senses.beta > 0.0 {
            let tension = math::clamp(2.5 * (0.7 - consonance), 0.0, 1.0);
            self.tension = math::sanitize(math::lerp(self.tension, tension, 5.0 * moment.step_s));
            gain *= 1.0 - 0.6 * senses.delta * band(Band::Delta).dip();
            gain *= 1.0 - senses.alpha * band(Band::Alpha).dip();
            gain *= 1.0 - senses.beta * self.tension * band(Band::Beta).dip();
        }
        Beat { phase: self.phase, turn: wrap(self.phase - before), hz: own_hz, gain }
    }
}

/// Takes a phase from -1 up to 2 into the first cycle.
#[inline]
fn wrap(phase: f32) -> f32 {
    if phase < 0.0 {
        phase + 1.0
    } else if phase >= 1.0 {
        phase - 1.0
    } else {
        phase
    }
}
