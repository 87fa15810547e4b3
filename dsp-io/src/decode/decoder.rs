//! A file's own channels at its own rate, block by block.

use super::compressed::Compressed;
use super::format::{HEAD_BYTES, identify};
use super::pcm::Pcm;
use super::{Error, Format, Problem, Warning, aiff, riff};
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::{fmt, mem};

/// The highest rate that converters offer.
const MAX_RATE_HZ: u32 = 1_536_000;
/// An MPEG-4 edit states its length in milliseconds or coarser, so it can promise a little extra.
const EDIT_ROUNDING_S: f64 = 0.002;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Layout {
    pub(super) rate_hz: u32,
    pub(super) channels: usize,
    /// A bit for each loudspeaker, as in WAVE_FORMAT_EXTENSIBLE; 0 if the file does not say.
    pub(super) speakers: u64,
}

impl Layout {
    pub(super) fn check(self, format: Format) -> Result<(), Problem> {
        let why = match self {
            Self { channels: 0, .. } => "it states 0 channels".into(),
            Self { rate_hz: 1..=MAX_RATE_HZ, .. } => return Ok(()),
            Self { rate_hz, .. } => format!("it states a sample rate of {rate_hz} Hz"),
        };
        Err(Problem::Malformed(format, why))
    }
}

/// What one read of a stream gave.
pub(super) enum Step {
    /// The block holds audio, perhaps of no frames.
    Audio(Layout),
    Damaged {
        frames: usize,
    },
    End {
        is_cut: bool,
    },
}

enum Stream {
    Pcm(Pcm),
    Compressed(Compressed),
}

/// Reads an audio file in blocks, in memory that does not grow with its length.
///
/// The format is told from the content. Integer samples are scaled so that full scale is 1; float
/// samples are left as they are, but for NaN and infinity.
///
/// ```no_run
/// let mut file = dsp_io::decode::Decoder::open("song.flac")?;
/// let mut peak = 0.0_f32;
/// while let Some(channels) = file.next_block()? {
///     peak = channels.iter().flatten().fold(peak, |peak, x| peak.max(x.abs()));
/// }
/// # Ok::<(), dsp_io::decode::Error>(())
/// ```
pub struct Decoder {
    path: PathBuf,
    format: Format,
    stream: Stream,
    layout: Layout,
    block: Vec<Vec<f32>>,
    /// The first block is decoded on opening, since only it tells the layout for certain.
    is_block_unread: bool,
    is_ended: bool,
    decoded_frames: u64,
    warnings: Vec<Warning>,
}

impl Decoder {
    /// Opens a file, and checks that it holds at least one frame of audio.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::start(path).map_err(|problem| Error::new(path, problem))
    }

    fn start(path: &Path) -> Result<Self, Problem> {
        match fs::metadata(path)? {
            kind if kind.is_dir() => return Err(Problem::NotAudio("a folder")),
            kind if !kind.is_file() => return Err(Problem::NotAudio("a pipe or a device")),
            _ => {}
        }
        let (file, mut head) = (File::open(path)?, Vec::new());
        (&file).take(HEAD_BYTES).read_to_end(&mut head)?;
        let format = identify(&head, path)?;
        let header = match format {
            Format::Wav => riff::read_header(&file, &head)?,
            Format::Aiff => Some(aiff::read_header(&file, &head)?),
            _ => None,
        };
        let (format, stream) = match header {
            Some(header) => (format, Stream::Pcm(Pcm::new(file, header, format)?)),
            None => {
                let stream = Compressed::open(file, format)?;
                (stream.format(), Stream::Compressed(stream))
            }
        };
        let is_unfinished = header.is_some_and(|header| header.is_unfinished);
        let mut decoder = Self {
            path: path.into(),
            format,
            stream,
            layout: Layout::default(),
            block: Vec::new(),
            is_block_unread: true,
            is_ended: false,
            decoded_frames: 0,
            warnings: Vec::from_iter(is_unfinished.then_some(Warning::UnfinishedHeader)),
        };
        match (decoder.advance()?, decoder.warnings.first()) {
            (true, _) => Ok(decoder),
            (false, Some(Warning::DamagedPackets(_))) => {
                Err(Problem::Malformed(format, "none of its packets can be decoded".into()))
            }
            (false, _) => Err(Problem::NoFrames(format)),
        }
    }

    /// The file being read.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The kind of file.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The file's frames a second, which may lie outside the range of a
    /// [`SampleRate`](dsp_core::SampleRate).
    pub fn sample_rate_hz(&self) -> u32 {
        self.layout.rate_hz
    }

    /// How many channels each block has; at least 1.
    pub fn channels(&self) -> usize {
        self.layout.channels
    }

    /// The length that the header promises, if it says. A cut file holds less.
    pub fn stated_frames(&self) -> Option<u64> {
        match &self.stream {
            Stream::Pcm(pcm) => pcm.stated_frames(),
            Stream::Compressed(compressed) => compressed.stated_frames(),
        }
    }

    /// The flaws met so far. Ask after the last block, when a cut has shown itself.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(super) fn layout(&self) -> Layout {
        self.layout
    }

    /// The next frames, as one equally long and non-empty plane a channel; `None` at the end.
    pub fn next_block(&mut self) -> Result<Option<&[Vec<f32>]>, Error> {
        let has_block = mem::take(&mut self.is_block_unread)
            || self.advance().map_err(|problem| Error::new(&self.path, problem))?;
        Ok(has_block.then_some(&self.block))
    }

    /// Fills the block, unless the audio has ended.
    fn advance(&mut self) -> Result<bool, Problem> {
        while !self.is_ended {
            let step = match &mut self.stream {
                Stream::Pcm(pcm) => pcm.read(&mut self.block)?,
                Stream::Compressed(compressed) => compressed.read(&mut self.block)?,
            };
            match step {
                Step::Audio(layout) if self.decoded_frames == 0 => {
                    layout.check(self.format)?;
                    self.layout = layout;
                }
                Step::Audio(layout) if layout == self.layout => {}
                Step::Audio(_) => {
                    let at_s = self.seconds(self.decoded_frames);
                    self.warnings.push(Warning::LayoutChanged { at_s });
                    self.is_ended = true;
                    break;
                }
                Step::Damaged { frames } => {
                    self.warn(Warning::DamagedPackets(1));
                    let frames = if self.decoded_frames == 0 { 0 } else { frames };
                    self.block = vec![vec![0.0; frames]; self.layout.channels];
                }
                Step::End { is_cut } => {
                    self.end(is_cut);
                    break;
                }
            }
            if let Some(frames @ 1..) = self.block.first().map(Vec::len) {
                self.decoded_frames += frames as u64;
                self.silence_non_finite_samples();
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn end(&mut self, is_cut: bool) {
        self.is_ended = true;
        let held_s = self.seconds(self.decoded_frames);
        let slack_s = if self.format == Format::M4a { EDIT_ROUNDING_S } else { 0.0 };
        let stated_s = self.stated_frames().map(|frames| self.seconds(frames));
        let stated_s = stated_s.filter(|&stated_s| stated_s > held_s + slack_s);
        if is_cut || stated_s.is_some() {
            self.warnings.push(Warning::CutShort { held_s, stated_s });
        }
    }

    fn silence_non_finite_samples(&mut self) {
        let is_spoilt = |plane: &&mut Vec<f32>| !dsp_core::block::peak(plane).is_finite();
        let spoilt = self.block.iter_mut().filter(is_spoilt).flatten().filter(|x| !x.is_finite());
        let count = spoilt.fold(0, |count, x| {
            *x = 0.0;
            count + 1
        });
        if count > 0 {
            self.warn(Warning::NotFinite(count));
        }
    }

    /// Adds to the count of an earlier warning of the same kind, if there is one.
    fn warn(&mut self, warning: Warning) {
        for earlier in &mut self.warnings {
            if let (Warning::DamagedPackets(total), Warning::DamagedPackets(more))
            | (Warning::NotFinite(total), Warning::NotFinite(more)) = (earlier, warning)
            {
                *total += more;
                return;
            }
        }
        self.warnings.push(warning);
    }

    fn seconds(&self, frames: u64) -> f64 {
        frames as f64 / f64::from(self.layout.rate_hz)
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("path", &self.path)
            .field("format", &self.format)
            .field("layout", &self.layout)
            .finish_non_exhaustive()
    }
}
