//! The five phases of every gesture.

use alloc::format;
use core::{fmt, ops::Range};
use dsp_core::Rng;
use dsp_core::config::{ConfigError, check_range};

/// Each phase's length is varied by up to this share.
const JITTER: f32 = 0.05;
/// How far from 1 the ratios may sum.
const TOLERANCE: f32 = 0.051;

/// A part of a gesture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Phase {
    /// The hint of what is coming.
    PreShadow,
    /// The onset.
    Impact,
    /// The main movement.
    Bloom,
    /// The settling.
    Decay,
    /// What lingers.
    Residue,
}

impl Phase {
    /// All five, in order.
    pub const ALL: [Self; 5] =
        [Self::PreShadow, Self::Impact, Self::Bloom, Self::Decay, Self::Residue];

    /// Its key in a config, such as `pre_shadow`.
    pub const fn name(self) -> &'static str {
        ["pre_shadow", "impact", "bloom", "decay", "residue"][self as usize]
    }
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Each phase's share of a gesture. They must sum to 1, give or take 0.05.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
#[non_exhaustive]
pub struct PhaseRatios {
    /// The share of [`Phase::PreShadow`].
    pub pre_shadow: f32,
    /// The share of [`Phase::Impact`].
    pub impact: f32,
    /// The share of [`Phase::Bloom`].
    pub bloom: f32,
    /// The share of [`Phase::Decay`].
    pub decay: f32,
    /// The share of [`Phase::Residue`].
    pub residue: f32,
}

impl Default for PhaseRatios {
    fn default() -> Self {
        Self::new([0.1, 0.1, 0.35, 0.3, 0.15])
    }
}

impl PhaseRatios {
    /// The five shares, in order.
    pub const fn new([pre_shadow, impact, bloom, decay, residue]: [f32; 5]) -> Self {
        Self { pre_shadow, impact, bloom, decay, residue }
    }

    fn to_array(self) -> [f32; 5] {
        [self.pre_shadow, self.impact, self.bloom, self.decay, self.residue]
    }

    pub(crate) fn validate(&self) -> Result<(), ConfigError> {
        for (phase, ratio) in Phase::ALL.into_iter().zip(self.to_array()) {
            check_range(phase.name(), ratio, 0.0..=1.0)?;
        }
        let sum: f32 = self.to_array().iter().sum();
        if (sum - 1.0).abs() > TOLERANCE {
            return Err(ConfigError::new("", format!("they sum to {sum:.2}; make them sum to 1")));
        }
        Ok(())
    }

    pub(crate) fn draw(&self, seconds: f32, rng: &mut Rng) -> Phases {
        let mut ends = [0.0; 6];
        for (index, ratio) in self.to_array().into_iter().enumerate() {
            ends[index + 1] = ends[index] + ratio * rng.uniform(1.0 - JITTER..=1.0 + JITTER);
        }
        Phases { bounds_s: ends.map(|end| seconds * (end / ends[5])) }
    }
}

/// When each phase of one gesture starts and ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Phases {
    bounds_s: [f32; 6],
}

impl Phases {
    /// The start and end of `phase`, in seconds.
    pub fn span_s(&self, phase: Phase) -> Range<f32> {
        self.across_s(&[phase])
    }

    /// From the start of the earliest of `phases` to the end of the latest; the whole, for none.
    pub fn across_s(&self, phases: &[Phase]) -> Range<f32> {
        let first = phases.iter().min().map_or(0, |&phase| phase as usize);
        let last = phases.iter().max().map_or(4, |&phase| phase as usize);
        self.bounds_s[first]..self.bounds_s[last + 1]
    }

    /// The length of the whole gesture.
    pub fn seconds(&self) -> f32 {
        self.bounds_s[5]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::{Seed, testing::assert_near};

    #[test]
    fn phases_fill_the_gesture_and_stay_near_their_ratios() {
        let ratios = PhaseRatios::new([0.15, 0.0, 0.3, 0.35, 0.2]);
        for seed in 0..100 {
            let phases = ratios.draw(2.0, &mut Seed(seed).rng());
            assert_eq!(phases.across_s(&[Phase::Residue, Phase::PreShadow]), 0.0..2.0);
            for (phase, ratio) in Phase::ALL.into_iter().zip(ratios.to_array().map(f64::from)) {
                let Range { start, end } = phases.span_s(phase);
                assert_near(end - start, 2.0 * ratio, 0.2 * ratio);
            }
        }
    }
}
