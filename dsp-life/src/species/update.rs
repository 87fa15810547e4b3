//! The changes that a living agent can take.

use super::{HZ, PitchMode, Species, UNIT};
use core::ops::RangeInclusive;
use dsp_core::math;

/// A change to living agents, which glide to it in about 0.1 s. What is not here is fixed at birth.
///
/// A value is clamped to its range, and NaN is ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Update {
    /// The amplitude, from 0 to 1.
    Amp(f32),
    /// The pitch, from 1 to 20,000 Hz. It becomes their home, and they are locked to it.
    Hz(f32),
    /// Lets them move.
    Free,
    /// From 0 to 1.
    Brightness(f32),
    /// From 0 to 1, for a stiffness of 0 to 0.01.
    Inharmonic(f32),
    /// The unison, from 0 to 1.
    Width(f32),
    /// From 0 to 1, for that much jitter and a vibrato depth of 0 to 0.02.
    Motion(f32),
    /// The middle of the group, from -1 (left) to 1 (right).
    Pan(f32),
}

impl Update {
    /// The value as given, and its range.
    pub(crate) fn value(self) -> (f32, RangeInclusive<f32>) {
        match self {
            Self::Hz(hz) => (hz, HZ),
            Self::Pan(pan) => (pan, -1.0..=1.0),
            Self::Free => (0.0, UNIT),
            Self::Amp(value)
            | Self::Brightness(value)
            | Self::Inharmonic(value)
            | Self::Width(value)
            | Self::Motion(value) => (value, UNIT),
        }
    }

    pub(crate) fn apply(self, Species { body, pitch, .. }: &mut Species) {
        let (value, range) = self.value();
        if value.is_nan() {
            return;
        }
        let (value, genes) = (math::clamp_or(value, range, 0.0), &mut body.genotype);
        match self {
            Self::Amp(_) => body.amp = value,
            Self::Hz(_) => (pitch.hz, pitch.mode) = (value, PitchMode::Locked),
            Self::Free => pitch.mode = PitchMode::Free,
            Self::Brightness(_) => genes.brightness = value,
            Self::Inharmonic(_) => genes.stiffness = 0.01 * value,
            Self::Width(_) => genes.unison = value,
            Self::Motion(_) => (genes.jitter, genes.vibrato_depth) = (value, 0.02 * value),
            Self::Pan(_) => body.pan = value,
        }
    }
}
