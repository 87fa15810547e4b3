//! Effects by name.

use super::any::{AnyEffect, IntoAnyEffect, MonoOrStereoEffect};
use super::{clips::Clips, config::EffectConfig, constructor::Constructor};
use alloc::{format, string::String, sync::Arc, vec::Vec};
use core::fmt;
use dsp_core::param::{ParamInfo, Parameters, SettingValue, Settings};
use dsp_core::{RangeError, clip::Clip, config::ConfigError, name, prelude::*};

/// An effect is built at this rate to read its table.
const TABLE_RATE_HZ: u32 = 48_000;

type BuildOnClip = Arc<dyn Fn(SampleRate, &Clip) -> Result<AnyEffect, RangeError> + Send + Sync>;

/// One effect of an [`EffectCatalog`].
#[derive(Clone)]
pub struct EffectEntry {
    name: String,
    description: String,
    build: Arc<dyn Fn(SampleRate, Seed) -> AnyEffect + Send + Sync>,
    on_clip: Option<(&'static str, BuildOnClip)>,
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

    /// The key under which a config names a clip for it, if it takes one.
    pub fn clip_key(&self) -> Option<&str> {
        self.on_clip.as_ref().map(|(key, _)| *key)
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
    clips: Clips,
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
        let entry = EffectEntry { name: name.into(), description, build, on_clip: None };
        let entries = Arc::make_mut(&mut self.entries);
        match name::position(name, &*entries) {
            Some(index) => entries[index] = entry,
            None => entries.push(entry),
        }
        self
    }

    /// Lets a config give the effect called `name` a clip under `key`, from which `build` then
    /// makes it, with the same table. An unknown name is passed over.
    #[must_use]
    pub fn with_clip_key<Layout, E: IntoAnyEffect<Layout>>(
        mut self,
        name: &str,
        key: &'static str,
        build: impl Fn(SampleRate, &Clip) -> Result<E, RangeError> + Send + Sync + 'static,
    ) -> Self {
        if let Some(index) = name::position(name, self.iter()) {
            let build: BuildOnClip =
                Arc::new(move |rate, clip| build(rate, clip).map(AnyEffect::new));
            Arc::make_mut(&mut self.entries)[index].on_clip = Some((key, build));
        }
        self
    }

    /// Lets a config name `clip` as its `file`.
    #[must_use]
    pub fn with_clip(mut self, file: &str, clip: Clip) -> Self {
        self.clips.add(file, clip);
        self
    }

    /// Has `load` find the files that were not given by [`with_clip`](Self::with_clip), or say why
    /// it cannot. It is asked for one file several times, and never on the audio thread.
    #[must_use]
    pub fn with_clip_loader(
        mut self,
        load: impl Fn(&str) -> Result<Clip, String> + Send + Sync + 'static,
    ) -> Self {
        self.clips.loader = Some(Arc::new(load));
        self
    }

    /// The clip that a config means by `file`.
    pub fn clip(&self, file: &str) -> Result<Clip, ConfigError> {
        self.clips.get(file).map_err(|problem| ConfigError::new("", problem))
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
    /// For an unknown effect, key or clip, or a value out of range.
    pub fn build(
        &self,
        rate: SampleRate,
        config: &EffectConfig,
        seed: Seed,
    ) -> Result<AnyEffect, ConfigError> {
        let entry = self.find(&config.effect)?;
        let (on_clip, settings) = self.on_clip(entry, rate, config)?;
        let mut effect = on_clip.unwrap_or_else(|| entry.build(rate, seed));
        settings.apply(&mut effect)?;
        effect.reset();
        Ok(effect)
    }

    /// Refuses what [`build`](Self::build) would, with no need of a sample rate.
    pub fn validate(&self, config: &EffectConfig) -> Result<(), ConfigError> {
        self.params_of(config).map(drop)
    }

    /// The table of the effect, with the config's values as the defaults.
    pub(super) fn params_of(&self, config: &EffectConfig) -> Result<Vec<ParamInfo>, ConfigError> {
        let entry = self.find(&config.effect)?;
        let (mut params, (_, settings)) =
            (entry.params(), self.on_clip(entry, SampleRate::MIN, config)?);
        for (index, value) in settings.resolve(&params)? {
            params[index].default = value;
        }
        Ok(params)
    }

    /// The effect on the clip that `config` names, if it names one, and the other settings.
    fn on_clip(
        &self,
        entry: &EffectEntry,
        rate: SampleRate,
        config: &EffectConfig,
    ) -> Result<(Option<AnyEffect>, Settings), ConfigError> {
        let named = entry
            .on_clip
            .as_ref()
            .and_then(|(key, build)| Some((*key, build, config.settings.get(key)?)));
        let Some((key, build, value)) = named else { return Ok((None, config.settings.clone())) };
        let SettingValue::Text(file) = value else {
            return Err(ConfigError::new(key, "give the name of an audio file"));
        };
        let clip = self.clip(file).map_err(|error| error.in_field(key))?;
        let effect = build(rate, &clip)
            .map_err(|error| ConfigError::new(key, format!("{file}: {error}")))?;
        let others = config.settings.iter().filter(|(other, _)| !name::same(other, key));
        Ok((Some(effect), others.map(|(key, value)| (key.into(), value.clone())).collect()))
    }
}
