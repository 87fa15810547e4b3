//! The particles of one event, drawn but not yet sounded.
//!
//! Births are an inhomogeneous Poisson process, made by time rescaling: exponential gaps are laid
//! along the integral of the rate. Nothing here depends on a sample rate.

use crate::emission::CELLS;
use crate::{Grain, ParticleConfig, PitchGuide};
use alloc::{format, vec::Vec};
use dsp_core::Seed;
use dsp_core::config::{ConfigError, check_range};

/// The random streams of a swarm or a cloud.
pub(crate) const BIRTHS: u64 = 0;
pub(crate) const GRAINS: u64 = 1;
pub(crate) const GUIDE: u64 = 2;

/// A grain, and when it starts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Particle {
    /// From the start of the swarm.
    pub birth_s: f64,
    /// What it sounds like.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub grain: Grain,
}

/// The particles of one event, in order of birth. A [`Burst`](crate::Burst) plays them.
#[derive(Clone, Debug, PartialEq)]
pub struct Swarm {
    config: ParticleConfig,
    seconds: f64,
    seed: Seed,
    particles: Vec<Particle>,
}

impl Swarm {
    /// The most particles that a swarm may be expected to have.
    pub const MAX_COUNT: usize = 1_000_000;

    /// Draws the particles of an event that lasts from 0.01 to 3600 `seconds`.
    ///
    /// So that every event sounds, one that draws none gets one, where the density is highest.
    ///
    /// # Errors
    /// If `config` or `seconds` is out of range, or too many particles would be born.
    pub fn new(config: &ParticleConfig, seconds: f64, seed: Seed) -> Result<Self, ConfigError> {
        config.validate()?;
        check_range("seconds", seconds, 0.01..=3600.0)?;
        let mut swarm = Self { config: config.clone(), seconds, seed, particles: Vec::new() };
        let (count, most) = (swarm.expected_count(), Self::MAX_COUNT);
        if count > most as f64 {
            let problem = format!("gives {count:.0} particles, and {most} is the most; lower it");
            return Err(ConfigError::new("base_spawn_rate", problem));
        }

        let (mut births, mut grains) = (seed.stream(BIRTHS).rng(), seed.stream(GRAINS).rng());
        let cell_s = seconds / CELLS as f64;
        let mut add = |cells: f64| {
            let grain = config.draw(&mut grains);
            swarm.particles.push(Particle { birth_s: cells * cell_s, grain });
        };
        let (mut wait, mut densest) = (f64::from(births.exponential()), (0.0, 0));
        for (cell, density) in config.emission.cells().enumerate() {
            let expected = f64::from(config.births_per_s(density)) * cell_s;
            while wait < expected {
                add(cell as f64 + wait / expected);
                wait += f64::from(births.exponential());
            }
            wait -= expected;
            if expected > densest.0 {
                densest = (expected, cell);
            }
        }
        if swarm.particles.is_empty() && densest.0 > 0.0 {
            // Not at the very end, where it would be cut short.
            let birth_s = (densest.1 as f64 * cell_s).min(0.9 * seconds);
            swarm.particles.push(Particle { birth_s, grain: config.draw(&mut grains) });
        }
        Ok(swarm)
    }

    /// Lets `guide` choose every pitch, within the config's range. Nothing else changes.
    pub fn follow(&mut self, guide: &mut (impl PitchGuide + ?Sized)) {
        let (mut rng, reach_hz) = (self.seed.stream(GUIDE).rng(), self.config.reach_hz());
        for Particle { birth_s, grain } in &mut self.particles {
            grain.hz = guide.ask(grain.loud_span_s(*birth_s), grain.hz, reach_hz.clone(), &mut rng);
        }
    }

    /// The particles, in order of birth.
    pub fn particles(&self) -> &[Particle] {
        &self.particles
    }

    /// What they were drawn from.
    pub fn config(&self) -> &ParticleConfig {
        &self.config
    }

    /// How long the event lasts.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The mean count over all seeds.
    pub fn expected_count(&self) -> f64 {
        f64::from(self.config.births_per_s(self.config.emission.mean_density())) * self.seconds
    }

    /// How many are born in each of `bins` equal parts of the event.
    pub fn histogram(&self, bins: usize) -> Vec<usize> {
        let born_by = |bin: usize| {
            let time_s = self.seconds * bin as f64 / bins as f64;
            self.particles.partition_point(|particle| particle.birth_s < time_s)
        };
        (0..bins).map(|bin| born_by(bin + 1) - born_by(bin)).collect()
    }

    /// The spread of the particles' values, unless there are none.
    pub fn statistics(&self) -> Option<Statistics> {
        let summarise = |value: fn(&Grain) -> f32| {
            let values = self.particles.iter().map(|particle| value(&particle.grain));
            let mean_of = |f: &dyn Fn(f64) -> f64| {
                values.clone().map(|x| f(x.into())).sum::<f64>() / self.particles.len() as f64
            };
            let mean = mean_of(&|x| x);
            Some(Summary {
                min: values.clone().reduce(f32::min)?,
                max: values.clone().reduce(f32::max)?,
                mean: mean as f32,
                deviation: libm::sqrt(mean_of(&|x| (x - mean) * (x - mean))) as f32,
            })
        };
        Some(Statistics {
            pitch_hz: summarise(|grain| grain.hz)?,
            velocity: summarise(|grain| grain.velocity)?,
            lifetime_s: summarise(|grain| grain.lifetime_s)?,
        })
    }
}

/// The spread of a swarm's values.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Statistics {
    /// Of the pitches, detune included.
    pub pitch_hz: Summary,
    /// Of the amplitudes at birth.
    pub velocity: Summary,
    /// Of the lifetimes as drawn, before the end of the event cuts any short.
    pub lifetime_s: Summary,
}

/// The spread of one value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Summary {
    /// The least.
    pub min: f32,
    /// The mean.
    pub mean: f32,
    /// The greatest.
    pub max: f32,
    /// The standard deviation.
    pub deviation: f32,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Emission, NoteSet};
    use dsp_core::music::{Key, Note};
    use dsp_core::testing::assert_near;

    #[test]
    fn counts_have_the_mean_and_variance_of_a_poisson_process() {
        const SEEDS: u64 = 400;
        for (config, seconds, expected) in [
            (ParticleConfig::wind_chimes(), 4.5, 9.9),
            (ParticleConfig::collision(), 1.575, 85.0),
            (ParticleConfig::clicks(), 2.6, 303.0),
            (ParticleConfig::drift(), 3.75, 30.0),
            (ParticleConfig::dissolve(), 4.95, 243.0),
        ] {
            let swarm = |seed| Swarm::new(&config, seconds, Seed(seed)).unwrap();
            let counts: Vec<f64> = (0..SEEDS).map(|s| swarm(s).particles.len() as f64).collect();
            let mean = counts.iter().sum::<f64>() / SEEDS as f64;
            let variance = counts.iter().map(|n| (n - mean).powi(2)).sum::<f64>() / SEEDS as f64;
            assert_near(swarm(0).expected_count(), expected, 0.5);
            assert_near(mean, swarm(0).expected_count(), 3.5 * (expected / SEEDS as f64).sqrt());
            assert_near(variance / mean, 1.0, 0.25);
        }
    }

    #[test]
    fn births_follow_the_curve_and_values_fill_their_ranges() {
        let emission = Emission::custom(|t| if t < 0.5 { 0.0 } else { t });
        let config = ParticleConfig { emission, base_spawn_rate: 0.05, ..Default::default() };
        let swarm = Swarm::new(&config, 4.0, Seed(3)).unwrap();
        for (count, density) in swarm.histogram(4).into_iter().zip([0.0, 0.0, 0.625, 0.875]) {
            assert_near(count as f64, 4410.0 * density, 200.0 * density);
        }
        let Summary { min, mean, max, deviation } = swarm.statistics().unwrap().pitch_hz;
        assert!((440.0..441.0).contains(&min) && (879.0..=880.0).contains(&max));
        assert_near(mean, 660.0, 5.0);
        assert_near(deviation, 440.0 / 12_f64.sqrt(), 3.0);
    }

    #[test]
    fn a_thin_swarm_has_one_particle_and_a_zero_rate_none() {
        let swarm = |base_spawn_rate| {
            let config = ParticleConfig { base_spawn_rate, ..ParticleConfig::wind_chimes() };
            Swarm::new(&config, 1.0, Seed(0)).unwrap()
        };
        assert_eq!(swarm(1e-9).particles.len(), 1);
        assert_eq!(swarm(0.0).statistics(), None);
    }

    #[test]
    fn a_guide_changes_the_pitches_and_nothing_else() {
        let free = Swarm::new(&ParticleConfig::clicks(), 2.0, Seed(0)).unwrap();
        let (mut tuned, mut scale) = (free.clone(), NoteSet::from("Eb".parse::<Key>().unwrap()));
        tuned.follow(&mut scale);
        for (free, tuned) in free.particles.iter().zip(&tuned.particles) {
            let note = Note::from_hz(tuned.grain.hz);
            assert!(scale.contains(note.pitch_class()) && (note.0 - note.0.round()).abs() < 1e-3);
            assert_eq!(Grain { hz: free.grain.hz, ..tuned.grain }, free.grain);
        }
    }
}
