//! Why a file cannot be read, and what was wrong with one that could.

use super::Format;
use std::path::{Path, PathBuf};
use std::{fmt, io};

/// A file that gives no audio. It prints as the path and the problem.
#[derive(Debug)]
pub struct Error {
    path: PathBuf,
    problem: Problem,
}

impl Error {
    pub(super) fn new(path: &Path, problem: Problem) -> Self {
        Self { path: path.into(), problem }
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What is wrong with it.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.problem)
    }
}

impl std::error::Error for Error {}

/// What is wrong with a file that gives no audio.
#[derive(Debug)]
#[non_exhaustive]
pub enum Problem {
    /// The system could not open or read it.
    Io(io::Error),
    /// It has no bytes.
    Empty,
    /// It has a header, but not one frame.
    NoFrames(Format),
    /// It is a Standard MIDI File, which holds notes and no sound.
    Midi,
    /// It is something else, such as "a PNG image".
    NotAudio(&'static str),
    /// It is audio of a kind that has no decoder here, such as "WavPack".
    Unsupported(String),
    /// It begins as the format, but breaks its rules in the way described.
    Malformed(Format, String),
    /// It is too long for a clip, or a loop lies outside it.
    OutOfRange(dsp_core::RangeError),
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const FORMATS: &str = "WAV, AIFF, CAF, FLAC, MP3, AAC, Ogg, MP4 or WebM";
        match self {
            Self::Io(error) if error.kind() == io::ErrorKind::NotFound => {
                f.write_str("there is no such file")
            }
            Self::Io(error) => write!(f, "cannot be read: {error}"),
            Self::Empty => f.write_str("the file is empty (0 bytes)"),
            Self::NoFrames(format) => write!(f, "this {format} file has a header but no audio"),
            Self::Midi => f.write_str("this is a MIDI file, not audio; render it first"),
            Self::NotAudio(what) => write!(f, "this is {what}; expected {FORMATS} audio"),
            Self::Unsupported(what) => {
                write!(f, "{what} is not supported; convert it to WAV or FLAC")
            }
            Self::Malformed(format, why) => write!(f, "this {format} file is damaged: {why}"),
            Self::OutOfRange(error) => error.fmt(f),
        }
    }
}

/// A flaw that decoding went on past.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The file ends early. All that it holds was given.
    #[non_exhaustive]
    CutShort {
        /// How much audio it holds.
        held_s: f64,
        /// How much its header promises, if it says.
        stated_s: Option<f64>,
    },
    /// The header says that there is no audio, as when a recorder is stopped by force. The rest of
    /// the file was read as audio.
    UnfinishedHeader,
    /// This many packets did not decode, and silence stands for them.
    DamagedPackets(u64),
    /// This many samples were NaN or infinite, and zero stands for them.
    NotFinite(u64),
    /// The rate or the channel count changes, and the audio was ended there.
    #[non_exhaustive]
    LayoutChanged {
        /// When it changes.
        at_s: f64,
    },
    /// It is HE-AAC, of which only the core was decoded: half the rate, and so no treble.
    HighBandMissing,
    /// The default sound track has no decoder here, so another was read.
    OtherTrack,
    /// An edit list cuts the track into several pieces. The track was read whole.
    EditsIgnored,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CutShort { held_s, stated_s: Some(stated_s) } => {
                write!(f, "the file is cut short: it holds {held_s:.3} s of {stated_s:.3} s")
            }
            Self::CutShort { held_s, stated_s: None } => {
                write!(f, "the file is cut short after {held_s:.3} s")
            }
            Self::UnfinishedHeader => {
                f.write_str("the header was never finished; read to the end of the file")
            }
            Self::DamagedPackets(count) => write!(f, "damaged packets read as silence: {count}"),
            Self::NotFinite(count) => write!(f, "NaN or infinite samples read as zero: {count}"),
            Self::LayoutChanged { at_s } => {
                write!(f, "the rate or channel count changes at {at_s:.3} s; stopped there")
            }
            Self::HighBandMissing => f.write_str(
                "this is HE-AAC, whose treble is not decoded; the rest was read, at half the rate",
            ),
            Self::OtherTrack => {
                f.write_str("the default sound track has no decoder here; another was read")
            }
            Self::EditsIgnored => {
                f.write_str("its edit list has several cuts; the track was read uncut")
            }
        }
    }
}
