//! The settings of the whole model.

use crate::{Grid, HarmonicityConfig, NsgtConfig, roughness};
use core::ops::RangeInclusive;
use dsp_core::config::{ConfigError, check_range, check_version};

pub(super) const ROUGHNESS_K: RangeInclusive<f32> = 1e-6..=100.0;
pub(super) const ROUGHNESS_WEIGHT: RangeInclusive<f32> = 0.0..=10.0;

/// How a [`Listener`](crate::Listener) or a [`Surveyor`](crate::Surveyor) hears.
///
/// ```
/// let mut config = dsp_psychoacoustics::HearingConfig::default();
/// config.max_hz = 16_000.0;
/// config.harmonicity.mirror_weight = 1.0;
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[non_exhaustive]
pub struct HearingConfig {
    /// The version of this format, which is 1.
    pub version: u32,
    /// The lowest frequency, from 20 Hz; 55 by default.
    pub min_hz: f32,
    /// The highest frequency, up to 20 kHz; 8000 by default.
    pub max_hz: f32,
    /// From 12 to 384; 96 by default.
    pub bins_per_octave: u32,
    /// How audio becomes a spectrum.
    pub nsgt: NsgtConfig,
    /// How pitches are related.
    pub harmonicity: HarmonicityConfig,
    /// The tolerance of [`roughness::saturate`], from 1e-6 to 100; 3/7 by default.
    pub roughness_k: f32,
    /// How much roughness takes from consonance, from 0 to 10; 1 by default.
    pub roughness_weight: f32,
}

impl Default for HearingConfig {
    fn default() -> Self {
        let grid = Grid::default();
        Self {
            version: 1,
            min_hz: *grid.range_hz().start(),
            max_hz: *grid.range_hz().end(),
            bins_per_octave: grid.bins_per_octave(),
            nsgt: NsgtConfig::default(),
            harmonicity: HarmonicityConfig::default(),
            roughness_k: roughness::DEFAULT_K,
            roughness_weight: 1.0,
        }
    }
}

impl HearingConfig {
    /// Checks the fields at this level, and gives their grid.
    pub(super) fn checked_grid(&self) -> Result<Grid, ConfigError> {
        check_version(self.version, 1)?;
        check_range("roughness_k", self.roughness_k, ROUGHNESS_K)?;
        check_range("roughness_weight", self.roughness_weight, ROUGHNESS_WEIGHT)?;
        Grid::new(self.min_hz..=self.max_hz, self.bins_per_octave)
    }
}
