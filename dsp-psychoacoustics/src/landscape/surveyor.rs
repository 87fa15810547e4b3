//! From partials to a landscape.

use super::{HearingConfig, Landscape, Layer, Summary};
use crate::{Field, Harmonicity, Partial, PartialSet, Roughness, loudness};
use alloc::vec::Vec;
use dsp_core::{config::ConfigError, simd};

/// Makes landscapes straight from lists of partials, with no audio and no allocation.
///
/// Its setters change the present landscape at once, and hold for later ones.
#[derive(Clone, Debug)]
pub struct Surveyor {
    sound: PartialSet,
    roughness: Roughness,
    harmonicity: Harmonicity,
    a_weighting: Vec<f32>,
    landscape: Landscape,
}

impl Surveyor {
    /// A surveyor whose landscape is that of silence. It does not use `config.nsgt`.
    ///
    /// # Errors
    /// If a field of `config` is out of range.
    pub fn new(config: &HearingConfig) -> Result<Self, ConfigError> {
        let grid = config.checked_grid()?;
        let harmonicity =
            Harmonicity::new(grid, &config.harmonicity).map_err(|e| e.in_field("harmonicity"))?;
        let summary = Summary {
            mirror_weight: config.harmonicity.mirror_weight,
            roughness_k: config.roughness_k,
            roughness_weight: config.roughness_weight,
            ..Summary::default()
        };
        let mut landscape = Landscape::blank(grid, summary);
        landscape.combine();
        Ok(Self {
            sound: PartialSet::new(grid),
            roughness: Roughness::new(grid),
            harmonicity,
            a_weighting: grid.centres_hz().map(loudness::a_weighting).collect(),
            landscape,
        })
    }

    /// The landscape of `partials`, of which there may be any number, in any order.
    pub fn survey(&mut self, partials: impl IntoIterator<Item = Partial>) -> &Landscape {
        self.sound.fill(partials);
        let (grid, hop) = (self.landscape.grid, self.landscape.hop() + 1);
        let [power, ..] = self.landscape.layers_mut();
        power.fill(0.0);
        for partial in self.sound.partials() {
            let nearest = (grid.position(partial.hz) + 0.5) as usize;
            power[nearest.min(grid.bins() - 1)] += partial.power();
        }
        self.measure(hop)
    }

    /// The last landscape made.
    pub fn landscape(&self) -> &Landscape {
        &self.landscape
    }

    /// See [`Landscape::set_mirror_weight`].
    pub fn set_mirror_weight(&mut self, weight: f32) {
        self.landscape.set_mirror_weight(weight);
    }

    /// Sets the highest harmonic that relates two pitches, from 1 to 32.
    pub fn set_harmonic_limit(&mut self, limit: u32) {
        self.harmonicity.set_harmonic_limit(limit);
        self.publish_harmonicity();
    }

    /// See [`Landscape::set_roughness_k`].
    pub fn set_roughness_k(&mut self, k: f32) {
        self.landscape.set_roughness_k(k);
    }

    /// See [`Landscape::set_roughness_weight`].
    pub fn set_roughness_weight(&mut self, weight: f32) {
        self.landscape.set_roughness_weight(weight);
    }

    /// `power` is on the surveyor's grid.
    pub(super) fn survey_spectrum(&mut self, power: Field<'_>, hop: u64) -> &Landscape {
        self.sound.fill_from_spectrum(power);
        self.landscape.layers_mut()[Layer::Power as usize].copy_from_slice(&power);
        self.measure(hop)
    }

    fn measure(&mut self, hop: u64) -> &Landscape {
        let Self { sound, roughness, harmonicity, a_weighting, landscape } = self;
        roughness.measure(sound);
        harmonicity.measure(sound);

        landscape.partials.clear();
        landscape.partials.extend_from_slice(sound.partials());
        landscape.summary = Summary {
            hop,
            total_intensity: sound.total_intensity(),
            raw_total_roughness: roughness.raw_total(),
            total_roughness_ratio: roughness.total_ratio(),
            field_reference: roughness.field_reference(),
            ..landscape.summary
        };
        let [power, intensity, raw_roughness, ..] = landscape.layers_mut();
        raw_roughness.copy_from_slice(&roughness.raw_field());
        simd::vectorize(
            #[inline(always)]
            || {
                for ((intensity, power), gain) in intensity.iter_mut().zip(power).zip(a_weighting) {
                    *intensity = loudness::intensity(*power * *gain);
                }
            },
        );
        self.publish_harmonicity();
        &self.landscape
    }

    fn publish_harmonicity(&mut self) {
        let layers = self.landscape.layers_mut();
        layers[Layer::Overtone as usize].copy_from_slice(&self.harmonicity.overtone());
        layers[Layer::Undertone as usize].copy_from_slice(&self.harmonicity.undertone());
        self.landscape.combine();
    }
}
