//! How an agent gets from one pitch to the next, and how it wavers on the way.

use crate::species::Genotype;
use dsp_core::{Rng, math};

/// Ten cents. A smaller move is a glide, and a larger one a hop made in silence.
pub(super) const HOP_RATIO: f32 = 1.005_793;
/// How long a ringing note takes to make way for one on a new pitch.
const CUT_S: f32 = 0.008;
/// Three noises whose corners lie a factor of five apart sum to nearly 1/f.
const JITTER_TIMES_S: [f32; 3] = [0.01, 0.05, 0.25];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Hop {
    None,
    /// It waits for the next note.
    Planned,
    Leaving,
}

#[derive(Clone, Debug)]
pub(super) struct Pitch {
    hz: f32,
    goal_hz: f32,
    hop: Hop,
    /// From 0 (shut) to 1.
    opening: f32,
    fade_s: f32,
}

impl Pitch {
    pub(super) fn new(hz: f32) -> Self {
        Self { hz, goal_hz: hz, hop: Hop::None, opening: 1.0, fade_s: CUT_S }
    }

    pub(super) fn hz(&self) -> f32 {
        self.hz
    }

    pub(super) fn goal_hz(&self) -> f32 {
        self.goal_hz
    }

    #[inline]
    pub(super) fn gate(&self) -> f32 {
        math::smoothstep(self.opening)
    }

    pub(super) fn is_leaving(&self) -> bool {
        self.hop == Hop::Leaving
    }

    pub(super) fn glide_to(&mut self, hz: f32) {
        self.goal_hz = hz;
        // A note that waits for the gate to shut must still get its turn.
        if self.hop == Hop::Planned {
            self.hop = Hop::None;
        }
    }

    /// A held note, whose attack is given, leaves at once. Others move with their next note.
    pub(super) fn plan(&mut self, hz: f32, held_attack_s: Option<f32>) {
        self.glide_to(hz);
        if self.hop == Hop::None && (hz / self.hz).max(self.hz / hz) > HOP_RATIO {
            (self.hop, self.fade_s) = match held_attack_s {
                Some(attack_s) => (Hop::Leaving, math::clamp(attack_s, 0.04, 1.0)),
                None => (Hop::Planned, CUT_S),
            };
        }
    }

    /// Starts a planned hop, and says whether the note has to wait for it.
    pub(super) fn hop_before_note(&mut self) -> bool {
        if self.hop == Hop::Planned {
            self.hop = Hop::Leaving;
        }
        self.is_leaving()
    }

    /// Says whether it has just landed on a new pitch.
    #[inline]
    pub(super) fn advance(&mut self, step_s: f32, glide: f32) -> bool {
        match self.hop {
            // The gate shut a step ago, so the old pitch has faded to the last sample.
            Hop::Leaving if self.opening == 0.0 => {
                (self.hz, self.hop) = (self.goal_hz, Hop::None);
                return true;
            }
            Hop::Leaving => self.opening = (self.opening - step_s / self.fade_s).max(0.0),
            _ if self.opening < 1.0 => {
                self.opening = (self.opening + step_s / self.fade_s).min(1.0)
            }
            _ => {}
        }
        if self.hop == Hop::None && self.hz != self.goal_hz {
            let octaves = math::log2(self.goal_hz / self.hz);
            let has_arrived = octaves.abs() < 1e-5;
            self.hz =
                if has_arrived { self.goal_hz } else { self.hz * math::exp2(glide * octaves) };
        }
        false
    }
}

/// Vibrato and jitter.
#[derive(Clone, Debug)]
pub(super) struct Waver {
    vibrato_phase: f32,
    noises: [f32; 3],
    ease: f32,
}

impl Waver {
    pub(super) fn new(rng: &mut Rng) -> Self {
        Self { vibrato_phase: rng.unit(), noises: [0.0; 3], ease: 1.0 }
    }

    /// Follows the consonance, from 0.75 to 1.25. Vibrato and unison grow with it, and jitter shrinks.
    #[inline]
    pub(super) fn ease(&mut self, consonance: f32, step_s: f32) -> f32 {
        self.ease = math::lerp(self.ease, 0.75 + 0.5 * consonance, 2.0 * step_s);
        self.ease
    }

    /// The ratio by which the pitch is off.
    #[inline]
    pub(super) fn advance(&mut self, genes: &Genotype, step_s: f32, rng: &mut Rng) -> f32 {
        let mut ratio = 1.0;
        if genes.vibrato_depth > 0.0 {
            let phase = self.vibrato_phase + genes.vibrato_hz * step_s;
            self.vibrato_phase = phase - math::round(phase);
            ratio += genes.vibrato_depth * self.ease * math::sin_cycles(phase);
        }
        if genes.jitter > 0.0 {
            for (noise, time_s) in self.noises.iter_mut().zip(JITTER_TIMES_S) {
                // Each has a variance of a third, at any step length.
                let share = step_s / time_s;
                *noise += libm::sqrtf(2.0 * share) * rng.uniform(-1.0..=1.0) - share * *noise;
            }
            let depth = genes.jitter * (0.005 + 0.025 * genes.jitter) * (2.0 - self.ease);
            ratio += depth * self.noises.iter().sum::<f32>();
        }
        ratio
    }
}
