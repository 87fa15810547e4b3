//! The path of the level.

use super::{Canvas, Curve, Custom, SHARE, SLOW_HZ, progress};
use alloc::vec::Vec;
use core::ops::RangeInclusive;
use dsp_core::config::ConfigError;
use dsp_core::math;
use dsp_particles::breakpoints;

const TIME_MS: RangeInclusive<f32> = 0.0..=30_000.0;
const COEFFICIENT: RangeInclusive<f32> = -50.0..=0.0;
const STRIKE_ATTACK_S: f32 = 0.003;
/// Attack and sustain are cut short at this share of the gesture, so that a decay always follows.
const LATEST_DECAY: f32 = 0.95;

/// The level of a gesture, from 0 to 1. The built-in types start and end at 0.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)
)]
#[non_exhaustive]
pub enum Envelope {
    /// A straight attack, a plateau, and a decay.
    SuddenShortTail {
        /// The attack.
        attack_ms_base: f32,
        /// Added at full entropy.
        #[cfg_attr(feature = "serde", serde(default))]
        attack_ms_entropy_scale: f32,
        /// The plateau's share of the gesture.
        sustain_phase_ratio: f32,
        /// The shape of the decay.
        #[cfg_attr(feature = "serde", serde(default))]
        decay_curve: DecayCurve,
        /// The exponent of an exponential decay at its end, from -50 to 0; -4 by default.
        #[cfg_attr(feature = "serde", serde(default = "default_coefficient"))]
        decay_coefficient: f32,
    },
    /// An S-shaped attack, a plateau, and a decay.
    GradualSustained {
        /// The attack.
        attack_ms: f32,
        /// The plateau's share of the gesture.
        sustain_phase_ratio: f32,
        /// The shape of the decay.
        #[cfg_attr(feature = "serde", serde(default))]
        decay_curve: DecayCurve,
        /// The exponent of an exponential decay at its end, from -50 to 0; -4 by default.
        #[cfg_attr(feature = "serde", serde(default = "default_coefficient"))]
        decay_coefficient: f32,
    },
    /// Even pulses, each with an attack and a release. The last is released by the end.
    GatedPulse {
        /// The attack, which is part of the gate.
        attack_ms: f32,
        /// How long the gate is open, from 1.
        gate_duration_ms: f32,
        /// The release, which follows the gate.
        release_ms: f32,
        /// Pulses a second, up to 100.
        pulse_rate_hz: f32,
    },
    /// Strikes that each die away, the last over the rest of the gesture. It suits a melody.
    Struck {
        /// From 1 to 256.
        num_strikes: u32,
        /// From one to the next, from 10.
        strike_ms: f32,
        /// The exponent that each reaches, from -50 to 0; -4 by default.
        #[cfg_attr(feature = "serde", serde(default = "default_coefficient"))]
        decay_coefficient: f32,
    },
    /// Straight lines through points of your own.
    Breakpoints {
        /// Pairs of a share of the duration and a level, in order.
        points: Vec<[f32; 2]>,
    },
    /// A function of your own.
    #[cfg_attr(feature = "serde", serde(skip))]
    Custom(Custom<Curve>),
}

/// The shape of a decay.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum DecayCurve {
    /// An exponential, lowered and stretched so that it ends at 0.
    #[default]
    Exponential,
    /// A straight line.
    Linear,
}

#[cfg(feature = "serde")]
fn default_coefficient() -> f32 {
    -4.0
}

impl Default for Envelope {
    /// One strike.
    fn default() -> Self {
        Self::Struck { num_strikes: 1, strike_ms: 100.0, decay_coefficient: -4.0 }
    }
}

impl DecayCurve {
    /// From 1 at 0 to 0 at 1.
    fn shape(self, coefficient: f32) -> impl Fn(f32) -> f32 + Copy {
        // Nearer 0 the exponential is a line, but its formula is 0 / 0.
        let is_line = self == Self::Linear || coefficient > -0.01;
        let floor = math::exp(coefficient);
        move |x| {
            if is_line { 1.0 - x } else { (math::exp(coefficient * x) - floor) / (1.0 - floor) }
        }
    }
}

/// Pulses from 0 to 1 with S-shaped edges. A release that runs into the next attack joins it.
pub(super) fn gate(rate_hz: f32, [attack_s, open_s, release_s]: [f32; 3]) -> impl Fn(f32) -> f32 {
    // Only the pulse before is kept, so each must have risen by the time that the next starts.
    let attack_s = attack_s.min(1.0 / rate_hz);
    let pulse = move |age: f32| {
        let released = progress(&(open_s..open_s + release_s), age);
        math::smoothstep(progress(&(0.0..attack_s), age.min(open_s)) * (1.0 - released))
    };
    move |t| {
        let count = libm::floorf(t * rate_hz);
        let age = t - count / rate_hz;
        pulse(age).max(if count > 0.0 { pulse(age + 1.0 / rate_hz) } else { 0.0 })
    }
}

impl Envelope {
    /// The level, from 0 to 1.
    pub fn draw(&self, canvas: &mut Canvas) -> Curve {
        let seconds = canvas.seconds();
        let plateau =
            |attack_ms: f32, rise: fn(f32) -> f32, sustain: f32, curve: DecayCurve, coefficient| {
                let attack = 0.0..(attack_ms / 1000.0).min(LATEST_DECAY * seconds);
                let decay = (attack.end + sustain * seconds).min(LATEST_DECAY * seconds)..seconds;
                let fall = curve.shape(coefficient);
                Curve::new(move |t| rise(progress(&attack, t)) * fall(progress(&decay, t)))
            };
        match *self {
            Self::SuddenShortTail {
                attack_ms_base,
                attack_ms_entropy_scale,
                sustain_phase_ratio,
                decay_curve,
                decay_coefficient,
            } => {
                let attack_ms = attack_ms_base + canvas.entropy * attack_ms_entropy_scale;
                plateau(attack_ms, |x| x, sustain_phase_ratio, decay_curve, decay_coefficient)
            }
            Self::GradualSustained {
                attack_ms,
                sustain_phase_ratio,
                decay_curve,
                decay_coefficient,
            } => plateau(
                attack_ms,
                math::smoothstep,
                sustain_phase_ratio,
                decay_curve,
                decay_coefficient,
            ),
            Self::GatedPulse { attack_ms, gate_duration_ms, release_ms, pulse_rate_hz } => {
                let pulses = gate(
                    pulse_rate_hz,
                    [attack_ms, gate_duration_ms, release_ms].map(|ms| ms / 1000.0),
                );
                let closing = seconds - (release_ms / 1000.0).clamp(0.001, 0.5 * seconds)..seconds;
                Curve::new(move |t| pulses(t) * math::smoothstep(1.0 - progress(&closing, t)))
            }
            Self::Struck { num_strikes, strike_ms, decay_coefficient } => {
                let gap_s = strike_ms / 1000.0;
                let last =
                    (num_strikes as f32 - 1.0).min(libm::floorf(LATEST_DECAY * seconds / gap_s));
                let fall = DecayCurve::Exponential.shape(decay_coefficient);
                Curve::new(move |t| {
                    let strike = libm::floorf(t / gap_s).min(last);
                    let start_s = strike * gap_s;
                    let end_s = if strike < last { start_s + gap_s } else { seconds };
                    let rise = math::smoothstep((t - start_s) / STRIKE_ATTACK_S);
                    rise * fall(progress(&(start_s..end_s), t))
                })
            }
            Self::Breakpoints { ref points } => Curve::through(points, seconds),
            Self::Custom(Custom(ref draw)) => draw(canvas),
        }
    }

    pub(crate) fn validate(&self) -> Result<(), ConfigError> {
        match self {
            Self::SuddenShortTail {
                attack_ms_base,
                attack_ms_entropy_scale,
                sustain_phase_ratio,
                decay_coefficient,
                ..
            } => {
                check!(attack_ms_base + attack_ms_entropy_scale in TIME_MS);
                check!(sustain_phase_ratio in SHARE, decay_coefficient in COEFFICIENT);
            }
            Self::GradualSustained {
                attack_ms, sustain_phase_ratio, decay_coefficient, ..
            } => {
                check!(attack_ms in TIME_MS, sustain_phase_ratio in SHARE);
                check!(decay_coefficient in COEFFICIENT);
            }
            Self::GatedPulse { attack_ms, gate_duration_ms, release_ms, pulse_rate_hz } => {
                check!(attack_ms in TIME_MS, gate_duration_ms in 1.0..=*TIME_MS.end());
                check!(pulse_rate_hz in SLOW_HZ, release_ms in TIME_MS);
            }
            Self::Struck { num_strikes, strike_ms, decay_coefficient } => {
                check!(num_strikes in 1..=256, strike_ms in 10.0..=*TIME_MS.end());
                check!(decay_coefficient in COEFFICIENT);
            }
            Self::Breakpoints { points } => breakpoints::check("points", points, SHARE)?,
            Self::Custom(_) => {}
        }
        Ok(())
    }
}
