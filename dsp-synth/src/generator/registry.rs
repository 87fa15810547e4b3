//! The generators that a rack can name, in order.

use super::{Generator, MAX_CUSTOM_PARAMS, Metadata};
use alloc::{boxed::Box, format, string::String, sync::Arc, vec::Vec};
use core::fmt;
use dsp_core::{SampleRate, Seed, config::ConfigError, math};

/// Whether two names differ only in letter case and in `_`, `-` or space between words.
pub(crate) fn same_name(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|c| !"_- ".contains(*c)).flat_map(char::to_lowercase)
    }
    letters(a).eq(letters(b))
}

/// Keys of built-in DSP, and what Noise Engine's files call the same controls.
const SYNONYMS: [(&str, &str); 5] = [
    ("brightness", "excitation_color"),
    ("damping", "lowpass_coeff"),
    ("damping", "decay_shape"),
    ("motion", "amp_env_depth"),
    ("stiffness", "stretch_factor"),
];

/// Code that makes sound, and the metadata that it was written for.
struct Dsp {
    metadata: Metadata,
    build: Box<dyn Fn(SampleRate, Seed) -> Box<dyn Generator> + Send + Sync>,
}

/// A generator as a slot sees it: metadata, bound to a DSP.
pub(crate) struct Entry {
    pub(crate) metadata: Metadata,
    dsp: Arc<Dsp>,
    /// For each control of the DSP, the control of `metadata` that has its key.
    sources: [Option<usize>; MAX_CUSTOM_PARAMS],
}

impl Entry {
    fn new(metadata: Metadata, dsp: Arc<Dsp>) -> Self {
        let sources = core::array::from_fn(|index| {
            let key = &dsp.metadata.custom_params.get(index)?.key;
            let find = |key| metadata.custom_params.iter().position(|p| same_name(&p.key, key));
            let is_free = |other| !dsp.metadata.custom_params.iter().any(|p| p.key == other);
            let mut synonyms = SYNONYMS.iter().filter(|(own, other)| own == key && is_free(*other));
            find(key).or_else(|| synonyms.find_map(|(_, other)| find(other)))
        });
        Self { metadata, dsp, sources }
    }

    pub(crate) fn build(&self, rate: SampleRate, seed: Seed) -> Box<dyn Generator> {
        (self.dsp.build)(rate, seed)
    }

    /// Takes a slot's custom values to the order and ranges that the DSP expects.
    pub(crate) fn route(&self, values: [f32; MAX_CUSTOM_PARAMS]) -> [f32; MAX_CUSTOM_PARAMS] {
        core::array::from_fn(|index| {
            let Some(param) = self.dsp.metadata.custom_params.get(index) else { return 0.0 };
            let value = self.sources[index].map_or(param.default, |source| values[source]);
            math::clamp(value, param.min, param.max)
        })
    }

    /// A warning for each control that the DSP lacks, or follows over only part of its range.
    fn mismatches(&self) -> impl Iterator<Item = ConfigError> {
        let Metadata { synthdef, custom_params: known, .. } = &self.dsp.metadata;
        self.metadata.custom_params.iter().enumerate().filter_map(move |(index, param)| {
            let key = &param.key;
            let problem = match self.sources.iter().position(|&source| source == Some(index)) {
                None => {
                    let keys = list(known.iter().map(|param| param.key.as_str()));
                    format!("`{key}` has no effect; the controls of `{synthdef}` are: {keys}")
                }
                Some(own) if param.min < known[own].min || param.max > known[own].max => {
                    let (min, max) = (known[own].min, known[own].max);
                    format!("`{synthdef}` follows `{key}` only from {min} to {max}")
                }
                Some(_) => return None,
            };
            Some(ConfigError::new("key", problem).in_item("custom_params", index))
        })
    }
}

fn list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.collect();
    if names.is_empty() { "none".into() } else { names.join(", ") }
}

/// Generators by name, in the order in which they were added. A clone shares their code.
///
/// Names match in any letter case, with or without `_`, `-` or space between words. Adding a name
/// again replaces that generator in its place.
#[derive(Clone, Default)]
pub struct Registry {
    entries: Vec<Arc<Entry>>,
    dsps: Vec<Arc<Dsp>>,
}

impl Registry {
    /// A registry with no generators.
    pub fn new() -> Self {
        Self::default()
    }

    /// The generators that come with dspkit.
    pub fn built_in() -> Self {
        let mut registry = Self::new();
        super::built_in::add_all(&mut registry);
        registry
    }

    /// Adds a generator. `build` makes one voice of it, and is never called on the audio thread.
    /// Returns the warnings of [`Metadata::mend`].
    pub fn register<G: Generator + 'static>(
        &mut self,
        mut metadata: Metadata,
        build: impl Fn(SampleRate, Seed) -> G + Send + Sync + 'static,
    ) -> Result<Vec<ConfigError>, ConfigError> {
        let warnings = metadata.mend()?;
        self.add(metadata, build);
        Ok(warnings)
    }

    /// As [`register`](Self::register), for metadata that is known to be sound.
    pub(super) fn add<G: Generator + 'static>(
        &mut self,
        metadata: Metadata,
        build: impl Fn(SampleRate, Seed) -> G + Send + Sync + 'static,
    ) {
        let build = Box::new(move |rate, seed| Box::new(build(rate, seed)) as _);
        let dsp = Arc::new(Dsp { metadata: metadata.clone(), build });
        self.dsps.push(dsp.clone());
        self.insert(Entry::new(metadata, dsp));
    }

    /// Adds a generator that is only metadata, such as a JSON file, over the DSP that its
    /// `synthdef` names.
    ///
    /// Each custom control drives the DSP's control of the same key. Returns the warnings of
    /// [`Metadata::mend`], and one for each control that the DSP cannot follow.
    pub fn register_variant(
        &mut self,
        mut metadata: Metadata,
    ) -> Result<Vec<ConfigError>, ConfigError> {
        let mut warnings = metadata.mend()?;
        let wanted = &metadata.synthdef;
        let dsps = || self.dsps.iter().rev();
        let by_name = dsps().find(|dsp| same_name(&dsp.metadata.name, wanted));
        let by_synthdef = || dsps().find(|dsp| same_name(&dsp.metadata.synthdef, wanted));
        let Some(dsp) = by_name.or_else(by_synthdef) else {
            let known = list(self.dsps.iter().map(|dsp| dsp.metadata.name.as_str()));
            let problem =
                format!("there is no DSP called `{wanted}` to render; there are: {known}");
            return Err(ConfigError::new("synthdef", problem));
        };
        metadata.defaults = metadata.defaults.or(dsp.metadata.defaults);
        let entry = Entry::new(metadata, dsp.clone());
        warnings.extend(entry.mismatches());
        self.insert(entry);
        Ok(warnings)
    }

    fn insert(&mut self, entry: Entry) {
        match self.position(&entry.metadata.name) {
            Some(index) => self.entries[index] = Arc::new(entry),
            None => self.entries.push(Arc::new(entry)),
        }
    }

    /// Every generator, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Metadata> {
        self.entries.iter().map(|entry| &entry.metadata)
    }

    /// The generator called `name` or, failing that, the first whose DSP is.
    pub fn get(&self, name: &str) -> Option<&Metadata> {
        self.step(name, 0)
    }

    /// The generator after `name`; after the last comes the first.
    pub fn next(&self, name: &str) -> Option<&Metadata> {
        self.step(name, 1)
    }

    /// The generator before `name`; before the first comes the last.
    pub fn previous(&self, name: &str) -> Option<&Metadata> {
        self.step(name, self.entries.len().saturating_sub(1))
    }

    fn step(&self, name: &str, places: usize) -> Option<&Metadata> {
        Some(&self.entries[(self.find(name)? + places) % self.entries.len()].metadata)
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.iter().position(|metadata| same_name(&metadata.name, name))
    }

    fn find(&self, name: &str) -> Option<usize> {
        let by_dsp = || self.iter().position(|metadata| same_name(&metadata.synthdef, name));
        self.position(name).or_else(by_dsp)
    }

    pub(crate) fn entry(&self, name: &str) -> Result<&Arc<Entry>, ConfigError> {
        self.find(name).map(|index| &self.entries[index]).ok_or_else(|| {
            let known = list(self.iter().map(|metadata| metadata.name.as_str()));
            ConfigError::new("generator", format!("there is no `{name}`; there are: {known}"))
        })
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(|metadata| &metadata.name)).finish()
    }
}
