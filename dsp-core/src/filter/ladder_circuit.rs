//! One sample of the ladder, shared by the single filter and the bank.
//!
//! Four trapezoidal one-poles with their feedback solved without a delay (Zavalishin, *The Art of
//! VA Filter Design*). Saturation comes after the solution and turns no phase, so the filter
//! oscillates at its cutoff however hard it is driven.

use super::MAX_CUTOFF;
use crate::{choices, math};
use core::ops::RangeInclusive;

pub(super) const MIN_CUTOFF_HZ: f32 = 1.0;
pub(super) const DRIVE: RangeInclusive<f32> = 0.1..=16.0;
/// Frames between checks for the end of a tail.
pub(super) const FLUSH_FRAMES: usize = 16;
/// The feedback at full resonance. Oscillation starts at 4.
const MAX_FEEDBACK: f32 = 4.2;
/// The input that meets the saturator's knee at a drive of 1.
const HEADROOM: f32 = 2.0;

/// Where a ladder distorts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Saturation {
    /// Where the input meets the feedback. Exactly in tune, and the cheaper.
    #[default]
    Input,
    /// Before each of the four stages, after Huovilainen (2004). Rounder, and a few cents off.
    EveryStage,
    /// Nowhere: a linear filter, and the fastest. Its resonance ends just short of oscillation.
    Off,
}

choices!(Saturation { Input = "input", EveryStage = "every_stage", Off = "off" });

impl Saturation {
    /// The resonance that it can bear: without a saturator, oscillation would grow for ever.
    #[inline(always)]
    pub(super) fn limit(self, resonance: f32) -> f32 {
        const LINEAR: f32 = 0.95;
        if self == Self::Off && resonance > LINEAR { LINEAR } else { resonance }
    }
}

/// A tanh-like curve without a division: the quintic whose slope and curvature end where it
/// reaches ±1.
#[inline(always)]
fn saturate(x: f32) -> f32 {
    const KNEE: f32 = 15.0 / 8.0;
    const CUBIC: f32 = -2.0 / (3.0 * KNEE * KNEE);
    const QUINTIC: f32 = 1.0 / (5.0 * KNEE * KNEE * KNEE * KNEE);
    let x = math::clamp(x, -KNEE, KNEE);
    let x2 = x * x;
    (x + (CUBIC * x) * x2) + (QUINTIC * x) * (x2 * x2)
}

/// What a sample needs that does not depend on the state, and so can be computed ahead.
#[derive(Clone, Copy, Debug)]
pub(super) struct Inputs {
    /// A stage's instantaneous gain.
    pub gain: f32,
    /// The input's share of the first stage's input.
    pub input: f32,
    /// The last stage's state's share of it, negated.
    pub feedback: f32,
}

impl Inputs {
    /// The inputs for a sample of 1.
    #[inline(always)]
    pub(super) fn new(cutoff_hz: f32, per_hz: f32, resonance: f32, drive: f32) -> Self {
        let cutoff = math::clamp(cutoff_hz * per_hz, MIN_CUTOFF_HZ * per_hz, MAX_CUTOFF);
        let (sin, cos) = math::tan_pi_ratio(cutoff);
        let (gain, k) = (sin / (sin + cos), MAX_FEEDBACK * resonance);
        let solved = 1.0 / (1.0 + k * (gain * gain) * (gain * gain));
        Self { gain, input: (drive / HEADROOM) * solved, feedback: k * solved * (1.0 - gain) }
    }

    /// The same for a sample of `x`.
    #[inline(always)]
    pub(super) fn times(self, x: f32) -> Self {
        Self { input: self.input * math::sanitize(x), ..self }
    }
}

/// The gain after the last stage. It gives back half of the bass that resonance takes, and most
/// of the level that drive adds.
#[inline(always)]
pub(super) fn make_up(resonance: f32, drive: f32) -> f32 {
    HEADROOM * (1.0 + 0.5 * MAX_FEEDBACK * resonance) * undo(drive)
}

#[inline(always)]
fn undo(drive: f32) -> f32 {
    0.25 + 0.75 / drive
}

/// The factor on the state as the drive moves, so that a new make-up gain does not reach the
/// charge that came in under the old one.
#[inline(always)]
pub(super) fn recharge(last_drive: f32, drive: f32) -> f32 {
    undo(last_drive) / undo(drive)
}

/// Returns the next state, and the last stage's output.
#[inline(always)]
pub(super) fn tick(saturation: Saturation, s: [f32; 4], inputs: Inputs) -> ([f32; 4], f32) {
    let Inputs { gain: g, input, feedback: f } = inputs;
    let g2 = g * g;
    let drive = (input - f * s[3] - (f * g) * s[2]) - ((f * g2) * s[1] + (f * g2 * g) * s[0]);
    // Far above any sound, a bound keeps a linear loop finite however its cutoff moves.
    let drive =
        if saturation == Saturation::Off { math::clamp(drive, -1e6, 1e6) } else { saturate(drive) };
    match saturation {
        Saturation::Input | Saturation::Off => {
            // The stages' response to silence is found while the saturator is still at work.
            let v0 = -g * s[0];
            let v1 = g * ((s[0] - s[1]) + v0);
            let v2 = g * ((s[1] - s[2]) + v1);
            let v3 = g * ((s[2] - s[3]) + v2);
            let next = |s: f32, v: f32, gain: f32| (s + 2.0 * v) + (2.0 * gain) * drive;
            let state = [
                next(s[0], v0, g),
                next(s[1], v1, g2),
                next(s[2], v2, g2 * g),
                next(s[3], v3, g2 * g2),
            ];
            (state, 0.5 * (s[3] + state[3]))
        }
        Saturation::EveryStage => {
            let v0 = g * (drive - s[0]);
            let v1 = g * (saturate(s[0] + v0) - s[1]);
            let v2 = g * (saturate(s[1] + v1) - s[2]);
            let v3 = g * (saturate(s[2] + v2) - s[3]);
            ([s[0] + 2.0 * v0, s[1] + 2.0 * v1, s[2] + 2.0 * v2, s[3] + 2.0 * v3], s[3] + v3)
        }
    }
}

/// Ends a tail once all four stages have died away.
#[inline(always)]
pub(super) fn flush(s: [f32; 4]) -> [f32; 4] {
    if s[0].abs() + s[1].abs() + s[2].abs() + s[3].abs() < math::TINY { [0.0; 4] } else { s }
}
