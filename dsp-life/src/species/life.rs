//! What an agent lives on, and what it passes on.

use super::{LIFE_S, UNIT};
use crate::Scenario;
use dsp_core::config::{ConfigError, check_range};

/// After this many, a decaying agent is 60 dB down, and dies.
const HALF_LIVES: f32 = 10.0;

/// What becomes of an agent's energy. It is fixed at birth.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Lifecycle {
    /// It stays full, so the agent lives until it is released.
    #[default]
    Endless,
    /// It dies away, and the level with it, as in a plucked string.
    Decay {
        /// From 0 to 1.
        initial_energy: f32,
        /// The time in which it halves, from 0.001 s to a day.
        half_life_s: f32,
    },
    /// It drains, and consonance refills it.
    Sustain(Metabolism),
}

impl Lifecycle {
    pub(super) fn validate(&self) -> Result<(), ConfigError> {
        match *self {
            Self::Endless => Ok(()),
            Self::Decay { initial_energy, half_life_s } => {
                check_range("initial_energy", initial_energy, UNIT)?;
                check_range("half_life_s", half_life_s, LIFE_S)
            }
            Self::Sustain(metabolism) => metabolism.validate(),
        }
    }

    pub(super) fn longest_s(&self) -> f32 {
        match *self {
            Self::Decay { half_life_s, .. } => HALF_LIVES * half_life_s,
            Self::Sustain(Metabolism { lifespan_s: Some(lifespan_s), .. }) => lifespan_s,
            _ => f32::INFINITY,
        }
    }
}

/// A budget of energy, which is at most 1. An agent fades as it runs low, and dies at 0.
///
/// Each note is a meal, and a held note is two a second.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Metabolism {
    /// From 0 to 1, the default.
    pub initial_energy: f32,
    /// From 0 to 100; 0.5 by default.
    pub drain_per_s: f32,
    /// A meal earns this times the consonance, if that is over 0.5. From 0 to 10; 0.5 by default.
    pub recharge: f32,
    /// What a note costs, from 0 to 1; 0.02 by default.
    pub action_cost: f32,
    /// If given, each agent dies of age at 70 to 100% of this, from 0.001 s to a day.
    pub lifespan_s: Option<f32>,
}

impl Default for Metabolism {
    fn default() -> Self {
        Self::draining(0.5)
    }
}

impl Metabolism {
    /// The default budget, with a drain of your own.
    pub const fn draining(drain_per_s: f32) -> Self {
        Self {
            initial_energy: 1.0,
            drain_per_s,
            recharge: 0.5,
            action_cost: 0.02,
            lifespan_s: None,
        }
    }

    fn validate(&self) -> Result<(), ConfigError> {
        check_range("initial_energy", self.initial_energy, UNIT)?;
        check_range("drain_per_s", self.drain_per_s, 0.0..=100.0)?;
        check_range("recharge", self.recharge, 0.0..=10.0)?;
        check_range("action_cost", self.action_cost, UNIT)?;
        self.lifespan_s.map_or(Ok(()), |seconds| check_range("lifespan_s", seconds, LIFE_S))
    }
}

/// How well-fed agents have children, which join their group.
///
/// A child is born on a consonant pitch, near its parent in the stereo field, with the parent's
/// genotype mutated. It takes 0.4 of the parent's energy.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Heredity {
    /// No child is born while the group has this many agents, from 1 to 4096.
    pub max_population: u32,
    /// The mean time that a well-fed agent takes to have a child, from 0.1 s to a day; 4 by default.
    pub interval_s: f32,
    /// How far a child's genes stray, from 0 to 1; 0.3 by default.
    pub mutation: f32,
}

impl Heredity {
    /// Breeding until the group has `max_population` agents.
    pub const fn up_to(max_population: u32) -> Self {
        Self { max_population, interval_s: 4.0, mutation: 0.3 }
    }

    pub(super) fn validate(&self) -> Result<(), ConfigError> {
        check_range("max_population", self.max_population, 1..=Scenario::MAX_AGENTS)?;
        check_range("interval_s", self.interval_s, 0.1..=86_400.0)?;
        check_range("mutation", self.mutation, UNIT)
    }
}
