//! Effects in series, with one table of parameters.

use super::any::{AnyEffect, IntoAnyEffect};
use super::{catalog::EffectCatalog, config::EffectConfig};
use alloc::{format, string::String, vec::Vec};
use dsp_core::config::{ConfigError, check_len};
use dsp_core::param::{ParamInfo, Parameters};
use dsp_core::{name, prelude::*};

/// The most effects in one chain.
pub const MAX_INSERTS: usize = 16;

/// The field under which every config lists its effects.
const FIELD: &str = "effects";

#[derive(Debug)]
struct Insert {
    name: String,
    effect: AnyEffect,
    /// The index in the chain's table of the effect's first parameter.
    first_param: usize,
}

/// A chain of effects, built from data or from Rust. An empty one costs nothing.
///
/// Its keys are those of each effect under the effect's name: `phaser.mix`. A second phaser has
/// `phaser2.mix`.
///
/// ```
/// use dsp_core::{combinator::Gain, param::Parameters, prelude::*};
/// use dsp_mix::Inserts;
///
/// let rate = SampleRate::new(48_000)?;
/// let mut inserts = Inserts::new(rate).with("trim", Gain::new(rate, 0.5));
/// inserts.set_param_by_key(Gain::GAIN_DB.under("trim"), -12.0)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Inserts {
    rate: SampleRate,
    inserts: Vec<Insert>,
}

impl Inserts {
    /// No effects.
    pub fn new(rate: SampleRate) -> Self {
        Self { rate, inserts: Vec::new() }
    }

    /// Adds a mono or stereo effect at the end. Whatever takes the chain [checks](Self::check) it.
    #[must_use]
    pub fn with<Layout>(mut self, name: &str, effect: impl IntoAnyEffect<Layout>) -> Self {
        self.push(name, effect.into_any_effect());
        self
    }

    /// Builds the effects of `configs`, each on its own stream of `seed`.
    ///
    /// # Errors
    /// For more than [`MAX_INSERTS`], an unknown effect or key, or a value out of range. The field
    /// is given as `effects[1].cutoff_hz`.
    pub fn build(
        rate: SampleRate,
        configs: &[EffectConfig],
        catalog: &EffectCatalog,
        seed: Seed,
    ) -> Result<Self, ConfigError> {
        let mut inserts = Self::new(rate);
        for_each(configs, |index, config| {
            let effect = catalog.build(rate, config, seed.stream(index as u64))?;
            inserts.push(catalog.find(&config.effect)?.name(), effect);
            Ok(())
        })?;
        Ok(inserts)
    }

    /// Refuses what [`build`](Self::build) would, with no need of a sample rate.
    pub fn validate(configs: &[EffectConfig], catalog: &EffectCatalog) -> Result<(), ConfigError> {
        for_each(configs, |_, config| catalog.validate(config))
    }

    /// The table of the chain that [`build`](Self::build) would make, or its error. Each default is
    /// the value that the chain would start with.
    pub fn params_of(
        configs: &[EffectConfig],
        catalog: &EffectCatalog,
    ) -> Result<Vec<ParamInfo>, ConfigError> {
        let (mut names, mut table) = (Vec::new(), Vec::new());
        for_each(configs, |_, config| {
            let name = unused_name(catalog.find(&config.effect)?.name(), names.iter());
            let params = catalog.params_of(config)?;
            table.extend(params.into_iter().map(|info| info.under(&name)));
            names.push(name);
            Ok(())
        })?;
        Ok(table)
    }

    /// Refuses a chain of more than [`MAX_INSERTS`], or with an effect that is not at `rate`.
    pub fn check(&self, rate: SampleRate) -> Result<(), ConfigError> {
        for_each(&self.inserts, |_, Insert { name, effect, .. }| {
            let (found, wanted) = (effect.sample_rate().get(), rate.get());
            let problem = || format!("`{name}` runs at {found} Hz; build it at {wanted} Hz");
            if found == wanted { Ok(()) } else { Err(ConfigError::new("", problem())) }
        })
    }

    /// How many effects there are.
    pub fn len(&self) -> usize {
        self.inserts.len()
    }

    /// Whether there are no effects.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.inserts.is_empty()
    }

    /// Each effect and the name in its keys, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &AnyEffect)> + Clone {
        self.inserts.iter().map(|insert| (insert.name.as_str(), &insert.effect))
    }

    fn push(&mut self, name: &str, effect: AnyEffect) {
        let name = unused_name(name, self.inserts.iter().map(|insert| &insert.name));
        self.inserts.push(Insert { name, effect, first_param: self.param_count() });
    }

    /// The effect that a parameter belongs to, and its index there.
    fn locate(&self, index: usize) -> Option<(usize, usize)> {
        let owner = self.inserts.iter().rposition(|insert| insert.first_param <= index)?;
        Some((owner, index - self.inserts[owner].first_param))
    }
}

/// Checks the length of a list of effects, visits each, and places any error.
fn for_each<T>(
    effects: &[T],
    mut visit: impl FnMut(usize, &T) -> Result<(), ConfigError>,
) -> Result<(), ConfigError> {
    check_len(FIELD, effects, 0..=MAX_INSERTS)?;
    let mut effects = effects.iter().enumerate();
    effects.try_for_each(|(index, item)| visit(index, item).map_err(|e| e.in_item(FIELD, index)))
}

/// `name`, or else the first of `name2`, `name3` and so on that is not `taken`.
fn unused_name<'a>(name: &str, taken: impl Iterator<Item = &'a String> + Clone) -> String {
    let (mut candidate, mut number) = (String::from(name), 1);
    while name::find(&candidate, taken.clone()).is_some() {
        number += 1;
        candidate = format!("{name}{number}");
    }
    candidate
}

impl Processor for Inserts {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.inserts.iter_mut().for_each(|insert| insert.effect.reset());
    }

    fn is_idle(&self) -> bool {
        self.inserts.iter().all(|insert| insert.effect.is_idle())
    }

    fn latency_frames(&self) -> usize {
        self.inserts.iter().map(|insert| insert.effect.latency_frames()).sum()
    }
}

impl StereoEffect for Inserts {
    #[inline]
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.inserts.iter_mut().for_each(|insert| insert.effect.process(left, right));
    }
}

impl Parameters for Inserts {
    fn param_count(&self) -> usize {
        self.inserts.last().map_or(0, |last| last.first_param + last.effect.param_count())
    }

    fn param_info(&self, index: usize) -> Option<ParamInfo> {
        let (owner, index) = self.locate(index)?;
        let Insert { name, effect, .. } = &self.inserts[owner];
        Some(effect.param_info(index)?.under(name))
    }

    fn param(&self, index: usize) -> Option<f32> {
        let (owner, index) = self.locate(index)?;
        self.inserts[owner].effect.param(index)
    }

    fn set_param(&mut self, index: usize, value: f32) {
        if let Some((owner, index)) = self.locate(index) {
            self.inserts[owner].effect.set_param(index, value);
        }
    }
}
