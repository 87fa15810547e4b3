//! The path of the stereo width.

use super::{Canvas, Curve, Custom, SHARE};
use crate::Phase;
use alloc::vec::Vec;
use dsp_core::config::ConfigError;
use dsp_particles::breakpoints;

/// How far the voices and the noise spread, from 0 (mono) to 1. The sum of the two channels is the
/// same sound at any width.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)
)]
#[non_exhaustive]
pub enum Width {
    /// Moves from the impact to the end of the bloom, and from there to the end.
    Swell {
        /// Until the impact.
        start: f32,
        /// At the end of the bloom.
        peak: f32,
        /// At the end.
        end: f32,
    },
    /// Straight lines through points of your own.
    Breakpoints {
        /// Pairs of a share of the duration and a width, in order.
        points: Vec<[f32; 2]>,
    },
    /// A function of your own.
    #[cfg_attr(feature = "serde", serde(skip))]
    Custom(Custom<Curve>),
}

impl Default for Width {
    /// Opens from 0.15 to 0.7, and settles at 0.4.
    fn default() -> Self {
        Self::Swell { start: 0.15, peak: 0.7, end: 0.4 }
    }
}

impl Width {
    /// The width, from 0 to 1.
    pub fn draw(&self, canvas: &mut Canvas) -> Curve {
        match *self {
            Self::Swell { start, peak, end } => {
                let opening = canvas.phases.across_s(&[Phase::Impact, Phase::Bloom]);
                let points = [[opening.start, start], [opening.end, peak], [canvas.seconds(), end]];
                Curve::new(move |t| breakpoints::at(&points, t))
            }
            Self::Breakpoints { ref points } => Curve::through(points, canvas.seconds()),
            Self::Custom(Custom(ref draw)) => draw(canvas),
        }
    }

    pub(crate) fn validate(&self) -> Result<(), ConfigError> {
        match self {
            Self::Swell { start, peak, end } => check!(start in SHARE, peak in SHARE, end in SHARE),
            Self::Breakpoints { points } => breakpoints::check("points", points, SHARE)?,
            Self::Custom(_) => {}
        }
        Ok(())
    }
}
