//! Harmonicity by sibling projection (Takahashi's Conchordal), a relative of Terhardt's virtual
//! pitch.
//!
//! The overtone path projects each partial down to its possible roots, and the roots up to their
//! harmonics. The undertone path is its mirror image. Two projections in a row commute, so the
//! paths differ only because the strengths between them are raised to a power, which favours the
//! roots that several partials share.

use crate::{
    Field, Grid, PartialSet, field, loudness,
    projection::{Direction, MAX_HARMONICS, Projector},
};
use alloc::{vec, vec::Vec};
use dsp_core::{
    config::{ConfigError, check_range},
    math, simd,
};

/// How [`Harmonicity`] relates pitches.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[non_exhaustive]
pub struct HarmonicityConfig {
    /// The highest harmonic that relates two pitches, from 1 to 32. 16 by default.
    pub harmonic_limit: u32,
    /// Harmonic n weighs n^-`rolloff`. From 0 to 4; 0.4 by default.
    pub rolloff: f32,
    /// The deviation of a partial's bell, from 1 to 100 cents; 12 by default. It is never under
    /// 0.9 bins, so strict intonation needs a fine grid.
    pub tolerance_cents: f32,
    /// The power to which roots are raised, from 1 to 4; 3 by default. At 1 both paths are equal.
    /// At 2 they differ for sines, but a rich timbre blurs major and minor.
    pub root_exponent: f32,
    /// From 0 (overtones, major) to 1 (undertones, minor). 0.3 by default.
    pub mirror_weight: f32,
}

impl Default for HarmonicityConfig {
    fn default() -> Self {
        Self {
            harmonic_limit: 16,
            rolloff: 0.4,
            tolerance_cents: 12.0,
            root_exponent: 3.0,
            mirror_weight: 0.3,
        }
    }
}

/// Finds how well each frequency belongs to the harmonic series that a sound implies.
///
/// ```
/// use dsp_psychoacoustics::{Grid, Harmonicity, HarmonicityConfig, PartialSet, Timbre};
///
/// let mut sound = PartialSet::new(Grid::default());
/// let mut harmonicity = Harmonicity::new(Grid::default(), &HarmonicityConfig::default())?;
/// sound.fill(Timbre::sine().note(200.0));
/// harmonicity.measure(&sound);
/// let (fifth, tritone) = (harmonicity.field().at(300.0), harmonicity.field().at(283.0));
/// assert!(fifth > 3.0 * tritone);
/// # Ok::<(), dsp_core::config::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Harmonicity {
    grid: Grid,
    projector: Projector,
    root_exponent: f32,
    mirror_weight: f32,
    overtone: Vec<f32>,
    undertone: Vec<f32>,
    blend: Vec<f32>,
}

impl Harmonicity {
    /// Prepares to measure over `grid`.
    ///
    /// # Errors
    /// If a field of `config` is out of range.
    pub fn new(grid: Grid, config: &HarmonicityConfig) -> Result<Self, ConfigError> {
        check_range("harmonic_limit", config.harmonic_limit, 1..=MAX_HARMONICS)?;
        check_range("rolloff", config.rolloff, 0.0..=4.0)?;
        check_range("tolerance_cents", config.tolerance_cents, 1.0..=100.0)?;
        check_range("root_exponent", config.root_exponent, 1.0..=4.0)?;
        check_range("mirror_weight", config.mirror_weight, 0.0..=1.0)?;
        let HarmonicityConfig { harmonic_limit, rolloff, tolerance_cents, .. } = *config;
        Ok(Self {
            grid,
            projector: Projector::new(grid, harmonic_limit, rolloff, tolerance_cents),
            root_exponent: config.root_exponent,
            mirror_weight: config.mirror_weight,
            overtone: vec![0.0; Projector::padded(grid)],
            undertone: vec![0.0; Projector::padded(grid)],
            blend: vec![0.0; grid.bins()],
        })
    }

    /// Blends the paths anew, from 0 (overtones) to 1 (undertones).
    pub fn set_mirror_weight(&mut self, weight: f32) {
        self.mirror_weight = math::clamp_or(weight, 0.0..=1.0, self.mirror_weight);
        mix(&self.overtone, &self.undertone, self.mirror_weight, &mut self.blend);
    }

    /// Projects anew with harmonics up to `limit`, from 1 to 32.
    pub fn set_harmonic_limit(&mut self, limit: u32) {
        self.projector.set_harmonics(limit.clamp(1, MAX_HARMONICS));
        self.project();
    }

    /// Measures `sound`. Its level does not matter.
    pub fn measure(&mut self, sound: &PartialSet) {
        // Not the A-weighted intensity, which would let upper harmonics outvote their own bass.
        let scale = 1.0 / sound.strongest(|h| h.loudness).max(math::TINY);
        self.projector.draw(sound.heard().iter().map(|h| (h.log2_hz, scale * h.loudness)));
        self.project();
    }

    /// The two paths blended by the mirror weight, from 0 to 1.
    pub fn field(&self) -> Field<'_> {
        Field::new(&self.grid, &self.blend)
    }

    /// The overtone path alone, whose peak is 1 unless there is silence.
    pub fn overtone(&self) -> Field<'_> {
        Field::new(&self.grid, &self.overtone)
    }

    /// The undertone path alone, whose peak is 1 unless there is silence.
    pub fn undertone(&self) -> Field<'_> {
        Field::new(&self.grid, &self.undertone)
    }

    fn project(&mut self) {
        let paths = [(Direction::Down, &mut self.overtone), (Direction::Up, &mut self.undertone)];
        for (direction, path) in paths {
            sharpen(self.projector.project(direction), self.root_exponent);
            self.projector.return_to_grid(direction, path);
            normalize(&mut path[..self.grid.bins()]);
        }
        mix(&self.overtone, &self.undertone, self.mirror_weight, &mut self.blend);
    }
}

fn sharpen(roots: &mut [f32], exponent: f32) {
    simd::vectorize(
        #[inline(always)]
        || {
            if exponent == 3.0 {
                for root in roots {
                    let square = *root * *root;
                    *root *= square;
                }
            } else {
                for root in roots {
                    *root = loudness::raise(*root, exponent);
                }
            }
        },
    );
}

fn normalize(path: &mut [f32]) {
    let scale = 1.0 / field::largest(path).max(math::TINY);
    simd::vectorize(
        #[inline(always)]
        || path.iter_mut().for_each(|value| *value *= scale),
    );
}

pub(crate) fn mix(overtone: &[f32], undertone: &[f32], mirror_weight: f32, out: &mut [f32]) {
    simd::vectorize(
        #[inline(always)]
        || {
            for ((out, &over), &under) in out.iter_mut().zip(overtone).zip(undertone) {
                *out = math::clamp(math::lerp(over, under, mirror_weight), 0.0, 1.0);
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Timbre;
    use dsp_core::testing::assert_near;

    fn measured(notes_hz: &[f32], root_exponent: f32) -> Harmonicity {
        let config = HarmonicityConfig { root_exponent, ..HarmonicityConfig::default() };
        let mut harmonicity = Harmonicity::new(Grid::default(), &config).unwrap();
        let mut sound = PartialSet::new(Grid::default());
        sound.fill(Timbre::sine().chord(notes_hz));
        harmonicity.measure(&sound);
        harmonicity
    }

    #[test]
    fn with_an_exponent_of_one_the_paths_are_equal_and_follow_the_closed_form() {
        let linear = measured(&[440.0], 1.0);
        for (over, under) in linear.overtone().iter().zip(linear.undertone().values()) {
            assert_near(*over, f64::from(*under), 1e-4);
        }
        // The octave is reached through harmonics n and 2n, the unison through n and n.
        let sum = |count: u8| (1..=count).map(|n| f64::from(n).powf(-0.8)).sum::<f64>();
        assert_near(linear.field().at(880.0), 2_f64.powf(-0.4) * sum(8) / sum(16), 0.02);
    }

    #[test]
    fn over_a_fifth_overtones_prefer_the_major_third_and_undertones_the_minor() {
        for step in 0..40 {
            let c = 130.0 * 1.053_f32.powi(step);
            let fifth = measured(&[c, 1.5 * c], 2.0);
            let major_over_minor = |field: Field| field.at(1.25 * c) / field.at(1.2 * c);
            assert!(major_over_minor(fifth.overtone()) > 1.2, "{c} Hz");
            assert!(major_over_minor(fifth.undertone()) < 1.0 / 1.2, "{c} Hz");
        }
    }

    #[test]
    fn the_limit_decides_which_intervals_count() {
        let mut harmonicity = measured(&[440.0], 2.0);
        let mut fifth_and_third = |limit| {
            harmonicity.set_harmonic_limit(limit);
            [660.0, 550.0].map(|hz| harmonicity.field().at(hz) > 0.01)
        };
        assert_eq!(fifth_and_third(0), [false, false]);
        assert_eq!(fifth_and_third(4), [true, false]);
        assert_eq!(fifth_and_third(5), [true, true]);
        assert_eq!(fifth_and_third(u32::MAX), [true, true]);
    }
}
