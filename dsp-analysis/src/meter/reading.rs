//! What a meter has measured, and whether that is a sound render.

use super::{BandShares, Levels};
use std::fmt;

/// A finished track with a lower RMS has lost a voice on the way to the mix.
const LEAST_RMS: f32 = 0.05;

/// All that a [`Meter`](super::Meter) has measured.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Reading {
    /// How many frames were measured.
    pub frames: u64,
    /// The largest magnitude of any sample.
    pub peak: f32,
    /// The peak between samples, in dBTP.
    pub true_peak_db: Option<f32>,
    /// The integrated loudness.
    pub lufs: Option<f32>,
    /// The highest loudness of any 400 ms.
    pub max_momentary_lufs: Option<f32>,
    /// The highest loudness of any 3 s.
    pub max_short_term_lufs: Option<f32>,
    /// How widely the loudness varies, as EBU Tech 3342 defines it.
    pub loudness_range_lu: Option<f32>,
    /// The linear RMS of all samples of all channels.
    pub rms: f32,
    /// The mean of the channel whose mean is furthest from zero.
    pub dc: f32,
    /// How many samples were NaN, infinite or beyond ±10¹². They are zero in every other figure.
    pub non_finite_samples: u64,
    /// The mono level and the stereo image of the whole.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub levels: Levels,
    /// The same for each section given to [`with_sections`](super::Meter::with_sections).
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub sections: Vec<Levels>,
    /// The RMS level in dBFS of each of [`MixBand::ALL`](super::MixBand::ALL), in the mean of the
    /// channels.
    pub band_levels_db: [Option<f32>; 8],
    /// As a [`SpectrumMeter`](super::SpectrumMeter) finds them.
    pub band_shares: Option<BandShares>,
    /// The mean frequency, weighted by magnitude.
    pub centroid_hz: Option<f32>,
}

impl Reading {
    /// Checks a finished track for the three ways in which a render goes badly wrong.
    pub fn check_integrity(&self) -> Result<(), Fault> {
        match *self {
            Self { non_finite_samples: samples @ 1.., .. } => Err(Fault::NotFinite { samples }),
            Self { peak, .. } if peak >= 1.0 => Err(Fault::Clipping { peak }),
            Self { rms, .. } if rms <= LEAST_RMS => Err(Fault::TooQuiet { rms }),
            _ => Ok(()),
        }
    }
}

/// What [`Reading::check_integrity`] found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fault {
    /// There are samples that are NaN, infinite or beyond ±10¹².
    #[non_exhaustive]
    NotFinite {
        /// How many.
        samples: u64,
    },
    /// A sample reaches full scale.
    #[non_exhaustive]
    Clipping {
        /// The largest magnitude.
        peak: f32,
    },
    /// The RMS is 0.05 (-26 dBFS) or less.
    #[non_exhaustive]
    TooQuiet {
        /// The linear RMS.
        rms: f32,
    },
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFinite { samples } => write!(f, "NaN or infinite samples: {samples}"),
            Self::Clipping { peak } => write!(f, "clipping: the peak is {peak:.3}"),
            Self::TooQuiet { rms } => write!(f, "too quiet: RMS {rms:.4} is not above {LEAST_RMS}"),
        }
    }
}

impl std::error::Error for Fault {}
