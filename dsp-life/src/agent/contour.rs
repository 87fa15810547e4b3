//! An envelope that moves once a control step. The bank draws lines between its values.

use crate::species::Envelope;
use dsp_core::math;

/// A fall aims this far past its goal, so that it arrives.
const OVERSHOOT: f32 = 0.01;
/// ln(1 + 1 / `OVERSHOOT`): the time constants in a full fall.
const FALL: f32 = 4.615;
const SHORTEST_ATTACK_S: f32 = 0.003;
const SHORTEST_FALL_S: f32 = 0.015;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    Attack,
    Decay,
    Release,
}

#[derive(Clone, Debug)]
pub(super) struct Contour {
    shape: Envelope,
    stage: Stage,
    level: f32,
    /// Where the attack began, and how much of it is done.
    from: f32,
    progress: f32,
}

impl Contour {
    pub(super) fn new(shape: Envelope) -> Self {
        Self { shape, stage: Stage::Release, level: 0.0, from: 0.0, progress: 0.0 }
    }

    pub(super) fn level(&self) -> f32 {
        self.level
    }

    /// Rises from the present level.
    pub(super) fn open(&mut self) {
        (self.stage, self.from, self.progress) = (Stage::Attack, self.level, 0.0);
    }

    /// Falls from the present level.
    pub(super) fn close(&mut self) {
        self.stage = Stage::Release;
    }

    /// Jumps to 0, for when another gain has already silenced the note.
    pub(super) fn silence(&mut self) {
        (self.stage, self.level) = (Stage::Release, 0.0);
    }

    #[inline]
    pub(super) fn advance(&mut self, step_s: f32) {
        let (goal, time_s) = match self.stage {
            Stage::Attack => {
                self.progress += step_s / self.shape.attack_s.max(SHORTEST_ATTACK_S);
                self.level = math::lerp(self.from, 1.0, math::smoothstep(self.progress));
                if self.progress >= 1.0 {
                    self.stage = Stage::Decay;
                }
                return;
            }
            Stage::Decay => (self.shape.sustain, self.shape.decay_s),
            Stage::Release => (0.0, self.shape.release_s),
        };
        if self.level > goal {
            let aim = goal - OVERSHOOT * (1.0 - goal);
            let kept = math::exp(-FALL * step_s / time_s.max(SHORTEST_FALL_S));
            self.level = math::lerp(aim, self.level, kept).max(goal);
        }
    }
}
