//! The settings that hold for all agents.

use core::ops::RangeInclusive;
use dsp_core::math;
use dsp_psychoacoustics::HearingConfig;

/// A change to the world. A value is clamped to its range, and NaN is ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Law {
    /// Leans harmony to overtones (0, major) or undertones (1, minor); 0.3 at first.
    MirrorWeight(f32),
    /// The tolerance of roughness, from 1e-6 to 100; 3/7 at first.
    RoughnessK(f32),
    /// The highest harmonic that relates two pitches, from 1 to 32; 16 at first.
    HarmonicLimit(u32),
    /// Scales entrainment and sociality, from 0 to 10; 1 at first.
    Coupling(f32),
    /// How strongly the rhythms go on by themselves, from 0 to 1; 0.5 at first.
    Vitality(f32),
    /// The rate that the pulse comes back to, from 0.5 to 4 Hz; 1.5 at first.
    PulseHz(f32),
}

impl Law {
    /// The value as given, and its range.
    pub(crate) fn value(self) -> (f32, RangeInclusive<f32>) {
        match self {
            Self::MirrorWeight(value) | Self::Vitality(value) => (value, 0.0..=1.0),
            Self::RoughnessK(k) => (k, 1e-6..=100.0),
            Self::HarmonicLimit(limit) => (limit as f32, 1.0..=32.0),
            Self::Coupling(coupling) => (coupling, 0.0..=10.0),
            Self::PulseHz(hz) => (hz, 0.5..=4.0),
        }
    }
}

/// The present value of each [`Law`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Laws {
    /// See [`Law::MirrorWeight`].
    pub mirror_weight: f32,
    /// See [`Law::RoughnessK`].
    pub roughness_k: f32,
    /// See [`Law::HarmonicLimit`].
    pub harmonic_limit: u32,
    /// See [`Law::Coupling`].
    pub coupling: f32,
    /// See [`Law::Vitality`].
    pub vitality: f32,
    /// See [`Law::PulseHz`].
    pub pulse_hz: f32,
}

impl Laws {
    pub(crate) fn new(hearing: &HearingConfig) -> Self {
        Self {
            mirror_weight: hearing.harmonicity.mirror_weight,
            roughness_k: hearing.roughness_k,
            harmonic_limit: hearing.harmonicity.harmonic_limit,
            coupling: 1.0,
            vitality: 0.5,
            pulse_hz: 1.5,
        }
    }

    pub(crate) fn set(&mut self, law: Law) {
        let (value, range) = law.value();
        if value.is_nan() {
            return;
        }
        let value = math::clamp_or(value, range, 0.0);
        match law {
            Law::MirrorWeight(_) => self.mirror_weight = value,
            Law::RoughnessK(_) => self.roughness_k = value,
            Law::HarmonicLimit(_) => self.harmonic_limit = value as u32,
            Law::Coupling(_) => self.coupling = value,
            Law::Vitality(_) => self.vitality = value,
            Law::PulseHz(_) => self.pulse_hz = value,
        }
    }

    /// Whether one sound makes the same landscape under both.
    pub(crate) fn hears_like(&self, other: &Self) -> bool {
        let hearing = |laws: &Self| (laws.mirror_weight, laws.roughness_k, laws.harmonic_limit);
        hearing(self) == hearing(other)
    }
}
