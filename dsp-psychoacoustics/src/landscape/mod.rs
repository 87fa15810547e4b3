//! The landscape: what the model knows about one moment of sound.

mod config;
mod listener;
mod search;
mod surveyor;
#[cfg(test)]
pub(crate) mod tests;

pub use config::HearingConfig;
pub use listener::Listener;
pub use search::{Pitch, PitchSearch};
pub use surveyor::Surveyor;

use crate::{Field, Grid, Partial, PartialSet, harmonicity, roughness};
use alloc::{vec, vec::Vec};
use core::ops::RangeInclusive;
use dsp_core::{config::ConfigError, math, simd};

/// The fields, in the order in which they lie in one buffer.
#[derive(Clone, Copy)]
enum Layer {
    Power,
    Intensity,
    RawRoughness,
    Overtone,
    Undertone,
    Roughness,
    Harmonicity,
    Consonance,
}
const LAYERS: usize = Layer::Consonance as usize + 1;

/// All of a landscape that is not on the heap.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Summary {
    hop: u64,
    total_intensity: f32,
    raw_total_roughness: f32,
    total_roughness_ratio: f32,
    field_reference: f32,
    mirror_weight: f32,
    roughness_k: f32,
    roughness_weight: f32,
}

/// Roughness, harmonicity and consonance over frequency, at one moment.
///
/// It is plain data. Between landscapes on one grid, `clone_from` copies without allocating, so a
/// worker can hand snapshots to an audio thread. No query or setter allocates.
///
/// ```
/// use dsp_psychoacoustics::{HearingConfig, Landscape, Timbre};
///
/// let (c, g) = (262.0, 393.0);
/// let mut landscape =
///     Landscape::from_partials(&HearingConfig::default(), Timbre::sine().chord(&[c, g]))?;
/// landscape.set_mirror_weight(1.0);
/// assert!(landscape.consonance_at(c * 6.0 / 5.0) > landscape.consonance_at(c * 5.0 / 4.0));
/// # Ok::<(), dsp_core::config::ConfigError>(())
/// ```
#[derive(Debug, PartialEq)]
pub struct Landscape {
    grid: Grid,
    summary: Summary,
    layers: Vec<f32>,
    /// Always has room for the most partials that the grid can hold.
    partials: Vec<Partial>,
}

impl Clone for Landscape {
    fn clone(&self) -> Self {
        let mut copy = Self::blank(self.grid, self.summary);
        copy.clone_from(self);
        copy
    }

    fn clone_from(&mut self, source: &Self) {
        (self.grid, self.summary) = (source.grid, source.summary);
        self.layers.clone_from(&source.layers);
        self.partials.clear();
        self.partials.reserve_exact(PartialSet::capacity(source.grid));
        self.partials.extend_from_slice(&source.partials);
    }
}

impl Landscape {
    /// The landscape of a list of partials. To make many without allocating, keep a [`Surveyor`].
    ///
    /// # Errors
    /// If a field of `config` is out of range.
    pub fn from_partials(
        config: &HearingConfig,
        partials: impl IntoIterator<Item = Partial>,
    ) -> Result<Self, ConfigError> {
        Ok(Surveyor::new(config)?.survey(partials).clone())
    }

    fn blank(grid: Grid, summary: Summary) -> Self {
        let partials = Vec::with_capacity(PartialSet::capacity(grid));
        Self { grid, summary, layers: vec![0.0; LAYERS * grid.bins()], partials }
    }

    /// How well a tone at `hz` would fit, from 0 to 1: the [`consonance`](Self::consonance) there.
    #[inline]
    pub fn consonance_at(&self, hz: f32) -> f32 {
        self.consonance().at(hz)
    }

    /// Starts a search for pitches that fit within `range_hz`.
    pub fn pitches(&self, range_hz: RangeInclusive<f32>) -> PitchSearch<'_> {
        PitchSearch::new(self.consonance(), range_hz)
    }

    /// Harmonicity less weighted roughness, taken from -1..=1 to 0..=1. Silence is 0.5 throughout.
    #[inline]
    pub fn consonance(&self) -> Field<'_> {
        self.layer(Layer::Consonance)
    }

    /// How well a tone would belong to the sound's harmonic series, from 0 to 1, at any level.
    #[inline]
    pub fn harmonicity(&self) -> Field<'_> {
        self.layer(Layer::Harmonicity)
    }

    /// How much a tone would beat against the sound, from 0 to 1, at any level.
    #[inline]
    pub fn roughness(&self) -> Field<'_> {
        self.layer(Layer::Roughness)
    }

    /// Roughness before it is normalised and saturated. It grows with level.
    #[inline]
    pub fn raw_roughness(&self) -> Field<'_> {
        self.layer(Layer::RawRoughness)
    }

    /// The power spectrum, where a full-scale sine is 1. A listed partial fills one bin.
    #[inline]
    pub fn power(&self) -> Field<'_> {
        self.layer(Layer::Power)
    }

    /// Subjective intensity: A-weighted power to the 0.23.
    #[inline]
    pub fn intensity(&self) -> Field<'_> {
        self.layer(Layer::Intensity)
    }

    /// The partials that were heard, from the lowest up. There are none in silence.
    pub fn partials(&self) -> &[Partial] {
        &self.partials
    }

    /// How loud the sound is: the sum of its partials' intensities.
    pub fn total_intensity(&self) -> f32 {
        self.summary.total_intensity
    }

    /// How rough the sound itself is, from 0 (as for one sine) to 1, at any level.
    pub fn total_roughness(&self) -> f32 {
        roughness::saturate(self.summary.total_roughness_ratio, self.summary.roughness_k)
    }

    /// The total before it is saturated, where two equal sines reach 1.
    pub fn total_roughness_ratio(&self) -> f32 {
        self.summary.total_roughness_ratio
    }

    /// The total before it is normalised. It grows with level.
    pub fn raw_total_roughness(&self) -> f32 {
        self.summary.raw_total_roughness
    }

    /// The frequencies of the fields.
    pub fn grid(&self) -> Grid {
        self.grid
    }

    /// How many hops of audio, or surveys of partials, led up to this landscape.
    pub fn hop(&self) -> u64 {
        self.summary.hop
    }

    /// The blend of overtones (0) and undertones (1).
    pub fn mirror_weight(&self) -> f32 {
        self.summary.mirror_weight
    }

    /// The tolerance of roughness.
    pub fn roughness_k(&self) -> f32 {
        self.summary.roughness_k
    }

    /// How much roughness takes from consonance.
    pub fn roughness_weight(&self) -> f32 {
        self.summary.roughness_weight
    }

    /// Leans harmonicity to overtones (0, major) or undertones (1, minor), at once.
    pub fn set_mirror_weight(&mut self, weight: f32) {
        self.summary.mirror_weight = math::clamp_or(weight, 0.0..=1.0, self.mirror_weight());
        self.combine();
    }

    /// Sets the tolerance of roughness, from 1e-6 to 100, at once.
    pub fn set_roughness_k(&mut self, k: f32) {
        self.summary.roughness_k = math::clamp_or(k, config::ROUGHNESS_K, self.roughness_k());
        self.combine();
    }

    /// Sets how much roughness takes from consonance, from 0 to 10, at once.
    pub fn set_roughness_weight(&mut self, weight: f32) {
        self.summary.roughness_weight =
            math::clamp_or(weight, config::ROUGHNESS_WEIGHT, self.roughness_weight());
        self.combine();
    }

    #[inline]
    fn layer(&self, layer: Layer) -> Field<'_> {
        Field::new(&self.grid, &self.layers[layer as usize * self.grid.bins()..])
    }

    fn layers_mut(&mut self) -> [&mut [f32]; LAYERS] {
        let mut layers = self.layers.chunks_exact_mut(self.grid.bins());
        core::array::from_fn(|_| layers.next().unwrap_or_default())
    }

    /// Derives the fields that depend on the setters.
    fn combine(&mut self) {
        let Summary { mirror_weight, roughness_k, roughness_weight, .. } = self.summary;
        let to_ratio = 1.0 / self.summary.field_reference.max(math::TINY);
        let [_, _, raw, overtone, undertone, rough, harmonic, consonant] = self.layers_mut();
        harmonicity::mix(overtone, undertone, mirror_weight, harmonic);
        simd::vectorize(
            #[inline(always)]
            || {
                for (rough, raw) in rough.iter_mut().zip(raw) {
                    *rough = roughness::saturate(*raw * to_ratio, roughness_k);
                }
                for ((consonant, harmonic), rough) in consonant.iter_mut().zip(harmonic).zip(rough)
                {
                    let signed = math::clamp(*harmonic - roughness_weight * *rough, -1.0, 1.0);
                    *consonant = 0.5 * (signed + 1.0);
                }
            },
        );
    }
}
