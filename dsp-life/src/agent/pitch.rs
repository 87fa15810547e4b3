//! How an agent gets from one pitch to the next.

use dsp_core::math;

/// Ten cents. A smaller move is a glide, and a larger one a hop made in silence.
pub(super) const HOP_RATIO: f32 = 1.005_793;
/// How long a ringing note takes to make way for one on a new pitch.
const CUT_S: f32 = 0.008;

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
