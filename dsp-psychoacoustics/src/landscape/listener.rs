//! From audio to a landscape.

use super::{HearingConfig, Landscape, Surveyor};
use crate::Nsgt;
use dsp_core::{SampleRate, config::ConfigError};

/// Keeps a [`Landscape`] of the mono audio that it is fed. It allocates only when it is built.
///
/// Its setters change the present landscape at once, and hold for later ones.
#[derive(Clone, Debug)]
pub struct Listener {
    rate: SampleRate,
    nsgt: Nsgt,
    surveyor: Surveyor,
}

impl Listener {
    /// A listener that has heard only silence.
    ///
    /// # Errors
    /// If a field of `config` is out of range.
    pub fn new(rate: SampleRate, config: &HearingConfig) -> Result<Self, ConfigError> {
        let surveyor = Surveyor::new(config)?;
        let grid = surveyor.landscape().grid();
        let nsgt = Nsgt::new(rate, grid, &config.nsgt).map_err(|e| e.in_field("nsgt"))?;
        Ok(Self { rate, nsgt, surveyor })
    }

    /// Takes in a block of any length, and returns how many hops ended in it. The landscape is
    /// then that of the last of them. Samples that are not finite count as 0.
    pub fn listen(&mut self, block: &[f32]) -> usize {
        let hops = self.nsgt.listen(block);
        if hops > 0 {
            self.surveyor.survey_spectrum(self.nsgt.power(), self.landscape().hop() + hops as u64);
        }
        hops
    }

    /// As [`listen`](Self::listen), and calls `on_hop` with the landscape of every hop.
    pub fn listen_each(&mut self, block: &[f32], mut on_hop: impl FnMut(&Landscape)) -> usize {
        self.nsgt.listen_each(block, |nsgt| {
            let hop = self.surveyor.landscape().hop() + 1;
            on_hop(self.surveyor.survey_spectrum(nsgt.power(), hop));
        })
    }

    /// The landscape at the end of the last hop.
    pub fn landscape(&self) -> &Landscape {
        self.surveyor.landscape()
    }

    /// The sample rate that it expects.
    pub fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    /// The frames from one landscape to the next.
    pub fn hop_frames(&self) -> usize {
        self.nsgt.hop_frames()
    }

    /// See [`Landscape::set_mirror_weight`].
    pub fn set_mirror_weight(&mut self, weight: f32) {
        self.surveyor.set_mirror_weight(weight);
    }

    /// See [`Surveyor::set_harmonic_limit`].
    pub fn set_harmonic_limit(&mut self, limit: u32) {
        self.surveyor.set_harmonic_limit(limit);
    }

    /// See [`Landscape::set_roughness_k`].
    pub fn set_roughness_k(&mut self, k: f32) {
        self.surveyor.set_roughness_k(k);
    }

    /// See [`Landscape::set_roughness_weight`].
    pub fn set_roughness_weight(&mut self, weight: f32) {
        self.surveyor.set_roughness_weight(weight);
    }

    /// Forgets all that it has heard, and keeps its settings.
    pub fn reset(&mut self) {
        self.nsgt.reset();
        self.surveyor.survey_spectrum(self.nsgt.power(), 0);
    }
}
