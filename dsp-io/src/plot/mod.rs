//! Pictures of sound as PNG files, with no need for system fonts or C libraries.
//!
//! An [`Overview`] listens to a render and gives its waveform and spectrogram. A [`Figure`] is a
//! stack of [`Panel`]s over one x [`Axis`], with labelled spans and markers. A panel holds
//! [`Series`] (lines, points, segments, histograms) over an optional [`HeatMap`].
//!
//! ```no_run
//! use dsp_core::prelude::*;
//! use dsp_io::plot::{Axis, Overview, Panel, Series};
//!
//! fn draw(sound: &mut impl StereoSource) -> Result<(), Box<dyn std::error::Error>> {
//!     let mut figure = Overview::of(sound)?.figure("Falling tone");
//!     figure.add_span(0.0..0.5, "attack").add_span(0.5..2.0, "decay").add_marker(1.2, "hit");
//!
//!     let pitch = Series::line([(0.0, 880.0), (2.0, 220.0)]).with_label("pitch");
//!     figure.panels_mut()[Overview::SPECTROGRAM].add(pitch);
//!
//!     let width = Series::line([(0.0, 0.2), (2.0, 1.0)]).with_label("width");
//!     figure.add_panel(Panel::new(Axis::linear("amount")).with(width));
//!     Ok(figure.write("tone.png")?)
//! }
//! ```

mod axis;
mod draw;
mod figure;
mod heat_map;
mod overview;
mod series;
mod spectrogram;
#[cfg(test)]
mod tests;

pub use axis::Axis;
pub use figure::{Figure, Panel};
pub use heat_map::{HeatMap, Palette};
pub use overview::Overview;
pub use series::Series;

use crate::output::WriteError;
use std::{fmt, path::Path};

/// Why the plot of a source was not written.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The source has no length.
    Endless(crate::offline::EndlessSource),
    /// The file system refused.
    Write(WriteError),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Endless(error) => error.fmt(f),
            Self::Write(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

/// Renders a source of known length to a picture of its waveform and spectrogram.
pub fn write(
    path: impl AsRef<Path>,
    title: &str,
    source: &mut (impl dsp_core::StereoSource + ?Sized),
) -> Result<(), Error> {
    Overview::of(source).map_err(Error::Endless)?.figure(title).write(path).map_err(Error::Write)
}
