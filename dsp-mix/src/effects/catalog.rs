//! Effects by name.

use super::any::{AnyEffect, MonoOrStereoEffect};
use super::{config::EffectConfig, constructor::Constructor};
use alloc::{string::String, sync::Arc, vec::Vec};
use core::fmt;
use dsp_core::param::{ParamInfo, Parameters};
use dsp_core::{config::ConfigError, name, prelude::*};

/// An effect is built at this rate to read its table.
const TABLE_RATE_HZ: u32 = 48_000;

/// One effect of an [`EffectCatalog`].
#[derive(Clone)]
pub struct EffectEntry {
    name: String,
    description: String,
    build: Arc<dyn Fn(SampleRate, Seed) -> AnyEffect + Send + Sync>,
}

impl EffectEntry {
    /// What a config calls it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it does, or nothing.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Its table, with the values of a new one as the defaults. This builds one, at 48 kHz.
    pub fn params(&self) -> Vec<ParamInfo> {
        let rate = SampleRate::new(TABLE_RATE_HZ).unwrap_or(SampleRate::MAX);
        let effect = self.build(rate, Seed(0));
        let as_built = |(index, mut info): (usize, ParamInfo)| {
            info.default = effect.param(index).unwrap_or(info.default);
            info
        };
        effect.params().enumerate().map(as_built).collect()
    }

    /// A new one, at its defaults. Both sides of a mono effect get the same seed.
    pub fn build(&self, rate: SampleRate, seed: Seed) -> AnyEffect {
        (self.build)(rate, seed)
    }
}

/// An entry stands in for its name.
impl AsRef<str> for EffectEntry {
    fn as_ref(&self) -> &str {
        &self.name
    }
}

impl fmt::Debug for EffectEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("EffectEntry").field(&self.name).finish()
    }
}

/// The effects that a config may name, ours and yours. Clones share their entries.
///
/// ```
/// use dsp_core::{combinator::Gain, prelude::*};
/// use dsp_mix::{EffectCatalog, EffectConfig};
///
/// let catalog = EffectCatalog::built_in().with_effect("pad", |rate| Gain::new(rate, 0.1));
/// let pad = catalog.build(SampleRate::new(48_000)?, &EffectConfig::new("Pad"), Seed(1))?;
///
/// let error = catalog.validate(&EffectConfig::new("gian")).unwrap_err();
/// assert_eq!(error.to_string(), "effect: unknown effect `gian`; did you mean `gain`?");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct EffectCatalog {
    entries: Arc<Vec<EffectEntry>>,
}

impl EffectCatalog {
    /// No effects.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a mono or stereo effect, in place of any of the [same](name::same) name. `build` takes
    /// the sample rate, and may take a seed too.
    #[must_use]
    pub fn with_effect<Args, Layout>(
        self,
        name: &str,
        build: impl Constructor<Args, Output: MonoOrStereoEffect<Layout>>,
    ) -> Self {
        self.with_described_effect(name, "", build)
    }

    /// As [`with_effect`](Self::with_effect), with a sentence for lists and menus.
    #[must_use]
    pub fn with_described_effect<Args, Layout>(
        mut self,
        name: &str,
        description: &str,
        build: impl Constructor<Args, Output: MonoOrStereoEffect<Layout>>,
    ) -> Self {
        let build = move |rate, seed| MonoOrStereoEffect::build_any(|| build.construct(rate, seed));
        let (description, build) = (description.into(), Arc::new(build));
        let entry = EffectEntry { name: name.into(), description, build };
        let entries = Arc::make_mut(&mut self.entries);
        match name::position(name, &*entries) {
            Some(index) => entries[index] = entry,
            None => entries.push(entry),
        }
        self
    }

    /// The effects, in the order in which they were added.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &EffectEntry> + Clone {
        self.entries.iter()
    }

    /// The effect of this name, however it is [spelt](name::same).
    pub fn get(&self, name: &str) -> Option<&EffectEntry> {
        name::find(name, self.iter())
    }

    /// As [`get`](Self::get), with an error in the field `effect` that gives the nearest name.
    pub fn find(&self, name: &str) -> Result<&EffectEntry, ConfigError> {
        let unknown = || ConfigError::new("effect", name::unknown("effect", name, self.iter()));
        self.get(name).ok_or_else(unknown)
    }

    /// Builds the effect that `config` describes. Its settings hold from the first sample.
    ///
    /// # Errors
    /// For an unknown effect or key, or a value out of range.
    pub fn build(
        &self,
        rate: SampleRate,
        config: &EffectConfig,
        seed: Seed,
    ) -> Result<AnyEffect, ConfigError> {
        let mut effect = self.find(&config.effect)?.build(rate, seed);
        config.settings.apply(&mut effect)?;
        effect.reset();
        Ok(effect)
    }

    /// Refuses what [`build`](Self::build) would, with no need of a sample rate.
    pub fn validate(&self, config: &EffectConfig) -> Result<(), ConfigError> {
        config.settings.resolve(&self.find(&config.effect)?.params()).map(drop)
    }
}
