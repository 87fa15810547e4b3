//! Streamed WAV and FLAC output: 16-bit with dither, 24-bit and float.
//!
//! [`write()`] renders a whole source, and a [`Writer`] takes blocks. Either way the file appears
//! [whole or not at all](crate::output), and memory does not grow with its length.
//!
//! A path that ends in `.flac` gets FLAC, with the same samples. Any other gets WAV, even one that
//! suggests another format: programs write to pipes and temporary names, and rely on that.
//!
//! It is not built on `hound`, which cannot stream to a pipe or refuse a file past 4 GiB.
//!
//! ```no_run
//! use dsp_core::prelude::*;
//! use dsp_io::wav::{self, Format, Options};
//!
//! fn save(endless: impl StereoSource) -> Result<(), wav::Error> {
//!     let mut sound = endless.take(8.0);
//!     wav::write("sound.wav", &mut sound)?;
//!     sound.reset();
//!     wav::write_with("cd.wav", &mut sound, Options::new(Format::Int16).with_seed(Seed(7)))?;
//!     Ok(())
//! }
//! ```

#[cfg_attr(not(feature = "flac"), path = "no_flac.rs")]
mod flac;
mod header;
mod pcm;
#[cfg(test)]
mod tests;
mod writer;

pub use writer::{Summary, Writer};

use crate::{
    offline::{Blocks, EndlessSource},
    output::WriteError,
};
use dsp_core::{Seed, Source, StereoSource};
use std::{
    fmt,
    path::{Path, PathBuf},
};

/// How samples are stored. NaN becomes silence in every format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// 16-bit integers with triangular dither, clipped at full scale. Exact silence stays silent.
    Int16,
    /// 24-bit integers, rounded, and clipped at full scale.
    #[default]
    Int24,
    /// 32-bit floats, which keep levels above full scale.
    Float32,
}

impl Format {
    /// The size of a sample.
    pub const fn bits(self) -> u16 {
        match self {
            Self::Int16 => 16,
            Self::Int24 => 24,
            Self::Float32 => 32,
        }
    }
}

/// The choices in writing a file. The default is 24 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// How samples are stored.
    pub format: Format,
    /// Decides the dither.
    pub seed: Seed,
}

impl Options {
    /// Writes `format`, with seed 0.
    pub fn new(format: Format) -> Self {
        Self { format, ..Self::default() }
    }

    /// Draws the dither from `seed`.
    #[must_use]
    pub fn with_seed(self, seed: Seed) -> Self {
        Self { seed, ..self }
    }
}

/// Why a WAV file was not written.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The source has no length.
    Endless(EndlessSource),
    /// The audio would pass the format's limit of 4 GiB.
    #[non_exhaustive]
    TooLong {
        /// The file.
        path: PathBuf,
        /// The length asked for.
        seconds: f64,
        /// The most that fits at this rate, channel count and format.
        limit_s: f64,
    },
    /// The file system refused.
    Write(WriteError),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Endless(error) => error.fmt(f),
            Self::TooLong { path, seconds, limit_s } => write!(
                f,
                "cannot write {}: {:.0} s is more than the {:.0} s that fit in a WAV file's \
                 4 GiB; shorten it, or use a lower rate or fewer bits",
                path.display(),
                seconds.ceil(),
                limit_s.floor(),
            ),
            Self::Write(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<EndlessSource> for Error {
    fn from(error: EndlessSource) -> Self {
        Self::Endless(error)
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Self {
        Self::Write(error)
    }
}

/// Renders a stereo source of known length to a 24-bit file, with its latency trimmed.
pub fn write(
    path: impl AsRef<Path>,
    source: &mut (impl StereoSource + ?Sized),
) -> Result<Summary, Error> {
    write_with(path, source, Options::default())
}

/// As [`write()`], in a format of your choice.
pub fn write_with(
    path: impl AsRef<Path>,
    source: &mut (impl StereoSource + ?Sized),
    options: Options,
) -> Result<Summary, Error> {
    write_blocks(path.as_ref(), Blocks::stereo(source)?, options)
}

/// Renders a mono source of known length to a 24-bit file, with its latency trimmed.
pub fn write_mono(
    path: impl AsRef<Path>,
    source: &mut (impl Source + ?Sized),
) -> Result<Summary, Error> {
    write_mono_with(path, source, Options::default())
}

/// As [`write_mono`], in a format of your choice.
pub fn write_mono_with(
    path: impl AsRef<Path>,
    source: &mut (impl Source + ?Sized),
    options: Options,
) -> Result<Summary, Error> {
    write_blocks(path.as_ref(), Blocks::mono(source)?, options)
}

fn write_blocks<const CHANNELS: usize>(
    path: &Path,
    mut blocks: Blocks<'_, CHANNELS>,
    options: Options,
) -> Result<Summary, Error> {
    let frames = Some(blocks.remaining_frames());
    let mut writer = Writer::create(path, blocks.sample_rate(), frames, options)?;
    while let Some(block) = blocks.next_block() {
        writer.write(block)?;
    }
    writer.finish()
}
