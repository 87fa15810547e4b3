//! Noise and shimmer.

use super::{Canvas, Curve, SHARE, SLOW_HZ};
use alloc::vec::Vec;
use dsp_core::config::ConfigError;
use dsp_core::math;
use dsp_particles::breakpoints;

/// How much noise is mixed with the voices, and whether the whole shimmers.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields)
)]
#[non_exhaustive]
pub struct Texture {
    /// The share of noise, from 0 to 1.
    pub noise_ratio_base: f32,
    /// Added at full entropy, within ±1. The sum is clamped to 0..=1.
    pub noise_ratio_entropy_scale: f32,
    /// Pairs of a share of the duration and a factor from 0 to 1 on the noise ratio, if it moves.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub noise_points: Vec<[f32; 2]>,
    /// Its colour.
    pub noise_type: NoiseType,
    /// Whether the level swings.
    pub shimmer_enable: bool,
    /// How fast, up to 100; 6 by default.
    pub shimmer_rate_hz: f32,
    /// How far down, from 0 to 1 (silence, the default).
    pub shimmer_depth: f32,
}

/// The colour of a gesture's noise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum NoiseType {
    /// Equal power in each hertz.
    White,
    /// Equal power in each octave.
    #[default]
    Pink,
    /// Falling by 6 dB an octave.
    Brown,
}

/// What a [`Texture`] draws.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TextureCurves {
    /// The share of noise, from 0 to 1.
    pub noise_ratio: Curve,
    /// Its colour.
    pub noise_type: NoiseType,
    /// A gain on top of the envelope, from 0 to 1.
    pub shimmer: Curve,
}

impl Default for Texture {
    /// No noise and no shimmer.
    fn default() -> Self {
        Self {
            noise_ratio_base: 0.0,
            noise_ratio_entropy_scale: 0.0,
            noise_points: Vec::new(),
            noise_type: NoiseType::Pink,
            shimmer_enable: false,
            shimmer_rate_hz: 6.0,
            shimmer_depth: 1.0,
        }
    }
}

impl Texture {
    /// The noise and the shimmer.
    pub fn draw(&self, canvas: &mut Canvas) -> TextureCurves {
        let ratio = self.noise_ratio_base + canvas.entropy * self.noise_ratio_entropy_scale;
        let ratio = math::clamp(ratio, 0.0, 1.0);
        let points: Vec<_> = self.noise_points.iter().map(|&[x, y]| [x, ratio * y]).collect();
        let (rate_hz, swing) = (self.shimmer_rate_hz, 0.5 * self.shimmer_depth);
        TextureCurves {
            noise_ratio: match points.is_empty() {
                true => Curve::constant(ratio),
                false => Curve::through(&points, canvas.seconds()),
            },
            noise_type: self.noise_type,
            shimmer: match self.shimmer_enable {
                true => Curve::new(move |t| 1.0 - swing + swing * math::sin_cycles(rate_hz * t)),
                false => Curve::constant(1.0),
            },
        }
    }

    pub(crate) fn validate(&self) -> Result<(), ConfigError> {
        let Self {
            noise_ratio_base,
            noise_ratio_entropy_scale,
            shimmer_rate_hz,
            shimmer_depth,
            ..
        } = self;
        check!(noise_ratio_base in SHARE, noise_ratio_entropy_scale in -1.0..=1.0);
        check!(shimmer_rate_hz in SLOW_HZ, shimmer_depth in SHARE);
        if self.noise_points.is_empty() {
            return Ok(());
        }
        breakpoints::check("noise_points", &self.noise_points, SHARE)
    }
}
