//! The file that holds a chain of effects.

use super::{catalog::EffectCatalog, config::EffectConfig, inserts::Inserts};
use alloc::vec::Vec;
use dsp_core::config::{ConfigError, check_version};
use dsp_core::{SampleRate, Seed};

/// A chain file: `{ "effects": […] }`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
#[non_exhaustive]
pub struct ChainConfig {
    /// The version of the format; 1 if the file states none.
    #[cfg_attr(feature = "serde", serde(default = "first_version"))]
    pub version: u32,
    /// The effects, in the order of the signal.
    pub effects: Vec<EffectConfig>,
}

#[cfg(feature = "serde")]
fn first_version() -> u32 {
    1
}

impl ChainConfig {
    /// The newest version of the format.
    pub const VERSION: u32 = 1;

    /// A chain of these effects.
    pub fn new(effects: impl IntoIterator<Item = EffectConfig>) -> Self {
        Self { version: Self::VERSION, effects: effects.into_iter().collect() }
    }

    /// Checks the version, and then as [`Inserts::validate`].
    pub fn validate(&self, catalog: &EffectCatalog) -> Result<(), ConfigError> {
        check_version(self.version, Self::VERSION)?;
        Inserts::validate(&self.effects, catalog)
    }

    /// Checks the version, and then as [`Inserts::build`].
    pub fn build(
        &self,
        rate: SampleRate,
        catalog: &EffectCatalog,
        seed: Seed,
    ) -> Result<Inserts, ConfigError> {
        check_version(self.version, Self::VERSION)?;
        Inserts::build(rate, &self.effects, catalog, seed)
    }
}
