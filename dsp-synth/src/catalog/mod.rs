//! The one catalogue of instruments and effects, ours and yours. What is in it plays in a track
//! and in a rack, by name.
//!
//! ```
//! use dsp_core::{event::NoteEvent, param::Parameters, prelude::*};
//! use dsp_synth::{catalog::Catalog, play::Playable, poly::PolySynth};
//!
//! let catalog = Catalog::built_in().with_instrument("strings", PolySynth::new);
//! let mut harp = catalog.build("karplus", SampleRate::new(48_000)?, Seed(1))?;
//! harp.set_param_by_key("brightness", 0.8)?;
//! harp.handle(NoteEvent::note_on(57.0, 0.9));
//! harp.render(&mut [0.0; 256], &mut [0.0; 256]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod built_in;
mod entry;
mod instrument;
mod kinds;
mod listing;
mod played;
#[cfg(test)]
mod tests;

pub use entry::InstrumentEntry;
pub use instrument::AnyInstrument;
pub use kinds::IntoInstrument;
pub(crate) use {kinds::Struck, listing::Listing, played::SlotSource};

use crate::generator::{Generator, Metadata};
use crate::sampler::{self, ZoneConfig};
use alloc::{format, string::String, sync::Arc, vec::Vec};
use core::fmt;
use dsp_core::{SampleRate, Seed, clip::Clip, config::ConfigError, name, param::ParamInfo};
use dsp_mix::{Constructor, EffectCatalog, MonoOrStereoEffect};

/// Instruments and effects by name, in the order in which they were added. A clone shares their
/// code.
///
/// Names match [however they are spelt](name::same). Adding a name again replaces what had it, in
/// its place.
#[derive(Clone, Default)]
pub struct Catalog {
    listings: Vec<Arc<Listing>>,
    /// Every DSP that was added, for variants to name.
    entries: Vec<Arc<InstrumentEntry>>,
    effects: EffectCatalog,
}

impl Catalog {
    /// No instruments and no effects.
    pub fn new() -> Self {
        Self::default()
    }

    /// The instruments and effects that come with dspkit.
    pub fn built_in() -> Self {
        let mut catalog = Self { effects: EffectCatalog::built_in(), ..Self::new() };
        built_in::ALL.iter().for_each(|entry| catalog.insert(entry()));
        catalog
    }

    /// Adds a [`Voice`](crate::instrument::Voice), a [`Drum`](crate::instrument::Drum) or a
    /// [`Playable`](crate::play::Playable) that has parameters. `build` takes the sample rate, and
    /// may take a seed too. To say more about it, [`add`](Self::add) an entry.
    #[must_use]
    pub fn with_instrument<Args, Kind>(
        mut self,
        name: &str,
        build: impl Constructor<Args, Output: IntoInstrument<Kind>>,
    ) -> Self {
        self.insert(InstrumentEntry::new(name, build));
        self
    }

    /// Adds a mono or stereo effect that has parameters, as [`EffectCatalog::with_effect`] does.
    #[must_use]
    pub fn with_effect<Args, Layout>(
        self,
        name: &str,
        build: impl Constructor<Args, Output: MonoOrStereoEffect<Layout>>,
    ) -> Self {
        Self { effects: self.effects.with_effect(name, build), ..self }
    }

    /// Lets an instrument or an effect name `clip` as its `file`.
    #[must_use]
    pub fn with_clip(self, file: &str, clip: Clip) -> Self {
        Self { effects: self.effects.with_clip(file, clip), ..self }
    }

    /// As [`EffectCatalog::with_clip_loader`], for instruments too.
    #[must_use]
    pub fn with_clip_loader(
        self,
        load: impl Fn(&str) -> Result<Clip, String> + Send + Sync + 'static,
    ) -> Self {
        Self { effects: self.effects.with_clip_loader(load), ..self }
    }

    /// A catalogue in which the instrument `name` plays `file` and `zones`, if any are given.
    ///
    /// # Errors
    /// If it takes no recordings, a clip cannot be had, or a zone is out of range.
    pub fn playing(
        &self,
        name: &str,
        file: Option<&str>,
        zones: &[ZoneConfig],
    ) -> Result<Self, ConfigError> {
        let mut catalog = self.clone();
        let Some(index) = self.find(name).filter(|_| file.is_some() || !zones.is_empty()) else {
            return Ok(catalog);
        };
        if !self.listings[index].takes_zones() {
            let problem = format!("`{name}` plays no recordings; use `sampler` or `granular`");
            return Err(ConfigError::new(if file.is_some() { "file" } else { "zones" }, problem));
        }
        catalog.listings[index] =
            self.listings[index].playing(sampler::load(file, zones, &self.effects)?).into();
        Ok(catalog)
    }

    /// Replaces all the effects, and the clips with theirs.
    #[must_use]
    pub fn with_effects(self, effects: EffectCatalog) -> Self {
        Self { effects, ..self }
    }

    /// The effects.
    pub fn effects(&self) -> &EffectCatalog {
        &self.effects
    }

    /// Adds an instrument, unless its entry names a parameter that it lacks or is out of range.
    pub fn add(&mut self, entry: InstrumentEntry) -> Result<(), ConfigError> {
        entry.validate().map(|()| self.insert(entry))
    }

    /// Adds a generator. `build` makes one voice of it, and is never called on the audio thread.
    /// Returns the warnings of [`Metadata::mend`].
    pub fn register<G: Generator + 'static>(
        &mut self,
        mut metadata: Metadata,
        build: impl Fn(SampleRate, Seed) -> G + Send + Sync + 'static,
    ) -> Result<Vec<ConfigError>, ConfigError> {
        let warnings = metadata.mend()?;
        self.insert(InstrumentEntry::of_generator(metadata, build));
        Ok(warnings)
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
        let entries = || self.entries.iter().rev();
        let by_name = entries().find(|entry| name::same(&entry.metadata.name, wanted));
        let by_synthdef = || entries().find(|entry| name::same(&entry.metadata.synthdef, wanted));
        let Some(entry) = by_name.or_else(by_synthdef) else {
            let known =
                name::suggest(wanted, self.entries.iter().map(|entry| &entry.metadata.name));
            let problem = format!("there is no DSP called `{wanted}` to render; {known}");
            return Err(ConfigError::new("synthdef", problem));
        };
        metadata.defaults = metadata.defaults.or(entry.metadata.defaults);
        let listing = Listing::variant(metadata, entry.clone());
        warnings.extend(listing.mismatches());
        self.list(listing);
        Ok(warnings)
    }

    fn insert(&mut self, entry: InstrumentEntry) {
        let entry = Arc::new(entry.with_usual_knobs());
        self.entries.push(entry.clone());
        self.list(Listing::new(entry));
    }

    fn list(&mut self, listing: Listing) {
        match self.position(&listing.metadata().name) {
            Some(index) => self.listings[index] = Arc::new(listing),
            None => self.listings.push(Arc::new(listing)),
        }
    }

    /// The instrument called `name`, with as many voices as suit it.
    pub fn build(
        &self,
        name: &str,
        rate: SampleRate,
        seed: Seed,
    ) -> Result<AnyInstrument, ConfigError> {
        let listing = self.listing("instrument", name)?;
        Ok(AnyInstrument::new(listing, rate, seed, listing.metadata().defaults.midi_voices()))
    }

    /// As [`build`](Self::build), with from 1 to 16 voices. An instrument that is
    /// [`Playable`](crate::play::Playable) by itself keeps its own number.
    pub fn build_with_voices(
        &self,
        name: &str,
        rate: SampleRate,
        seed: Seed,
        voices: usize,
    ) -> Result<AnyInstrument, ConfigError> {
        Ok(AnyInstrument::new(self.listing("instrument", name)?, rate, seed, voices))
    }

    /// The table of what [`build`](Self::build) gives, with the values that it starts with as the
    /// defaults.
    pub fn params(&self, name: &str) -> Result<Vec<ParamInfo>, ConfigError> {
        Ok(self.listing("instrument", name)?.params())
    }

    /// Every instrument as a rack's slot shows it, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Metadata> {
        self.listings.iter().map(|listing| listing.metadata())
    }

    /// The instrument called `name` or, failing that, the first whose DSP is.
    pub fn get(&self, name: &str) -> Option<&Metadata> {
        self.step(name, 0)
    }

    /// The instrument after `name`; after the last comes the first.
    pub fn next(&self, name: &str) -> Option<&Metadata> {
        self.step(name, 1)
    }

    /// The instrument before `name`; before the first comes the last.
    pub fn previous(&self, name: &str) -> Option<&Metadata> {
        self.step(name, self.listings.len().saturating_sub(1))
    }

    fn step(&self, name: &str, places: usize) -> Option<&Metadata> {
        Some(self.listings[(self.find(name)? + places) % self.listings.len()].metadata())
    }

    fn position(&self, name: &str) -> Option<usize> {
        name::position(name, self.iter().map(|metadata| &metadata.name))
    }

    fn find(&self, name: &str) -> Option<usize> {
        let by_dsp = || name::position(name, self.iter().map(|metadata| &metadata.synthdef));
        self.position(name).or_else(by_dsp)
    }

    /// `field` is the key under which a config names it.
    pub(crate) fn listing(&self, field: &str, name: &str) -> Result<&Arc<Listing>, ConfigError> {
        let names = self.iter().map(|metadata| &metadata.name);
        let unknown = || ConfigError::new(field, name::unknown(field, name, names));
        self.find(name).map(|index| &self.listings[index]).ok_or_else(unknown)
    }
}

impl fmt::Debug for Catalog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(|metadata| &metadata.name)).finish()
    }
}
