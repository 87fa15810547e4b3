//! A file's own channels at its own rate, block by block.

use super::stream::{Layout, Step, Stream};
use super::{Error, Format, Problem, Warning, container, input::Input};
use dsp_core::stereo::SpeakerMask;
use std::fs::{self, File};
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::{fmt, mem};

/// An MPEG-4 track may state its length in coarse ticks, and so promise a little extra.
const TICK_ROUNDING_S: f64 = 0.002;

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
    input: Input,
    stream: Box<dyn Stream>,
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
        let input = || match fs::metadata(path)? {
            kind if kind.is_dir() => Err(Problem::NotAudio("a folder")),
            kind if !kind.is_file() => Err(Problem::NotAudio("a pipe or a device")),
            _ => Ok(Input::new(File::open(path)?)?),
        };
        input()
            .and_then(|input| Self::start(path, input))
            .map_err(|problem| Error::new(path, problem))
    }

    /// Reads a file that is in memory, as from `include_bytes!`.
    pub fn from_bytes(bytes: impl AsRef<[u8]> + Send + 'static) -> Result<Self, Error> {
        Self::from_reader("(memory)", Cursor::new(bytes))
    }

    /// Reads from the position of `reader` on. Errors and [`path`](Self::path) give `name`.
    pub fn from_reader(
        name: impl AsRef<Path>,
        reader: impl Read + Seek + Send + 'static,
    ) -> Result<Self, Error> {
        Self::named(name.as_ref(), Input::new(reader))
    }

    /// As [`from_reader`](Self::from_reader), for one that cannot seek, such as standard input.
    ///
    /// What has been read is kept in a temporary file, so this can [`seek`](Self::seek) too. FLAC,
    /// MPEG-4 and CAF, whose ends matter, are read to their end first.
    pub fn from_pipe(
        name: impl AsRef<Path>,
        pipe: impl Read + Send + 'static,
    ) -> Result<Self, Error> {
        Self::named(name.as_ref(), Input::of_pipe(pipe))
    }

    fn named(name: &Path, input: io::Result<Input>) -> Result<Self, Error> {
        let decoder = input.map_err(Problem::from).and_then(|input| Self::start(name, input));
        decoder.map_err(|problem| Error::new(name, problem))
    }

    fn start(path: &Path, input: Input) -> Result<Self, Problem> {
        let (format, stream) = container::open(&input, path)?;
        let mut decoder = Self {
            path: path.into(),
            format,
            input,
            stream,
            layout: Layout::default(),
            block: Vec::new(),
            is_block_unread: true,
            is_ended: false,
            decoded_frames: 0,
            warnings: Vec::new(),
        };
        match (
            decoder.advance()?,
            decoder.warnings.iter().find(|warning| matches!(warning, Warning::DamagedPackets(_))),
        ) {
            (true, _) => Ok(decoder),
            (false, Some(_)) => {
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
        self.stream.stated_frames()
    }

    /// The loudspeaker of each channel: those that the file states, or else the usual ones. The
    /// channels of every format come in this order.
    pub fn speakers(&self) -> SpeakerMask {
        self.layout.speakers()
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

    /// Makes the next block start at exactly `frame`, or ends the audio if it is shorter.
    ///
    /// In WAV, Wave64 and AIFF that takes no time. Other files are gone through from the present
    /// place or their start, most of them without decoding.
    pub fn seek(&mut self, frame: u64) -> Result<(), Error> {
        self.go_to(frame).map_err(|problem| Error::new(&self.path, problem))
    }

    fn go_to(&mut self, frame: u64) -> Result<(), Problem> {
        if frame < self.decoded_frames {
            self.stream = container::open(&self.input, &self.path)?.1;
            (self.decoded_frames, self.is_ended) = (0, false);
        }
        self.is_block_unread = false;
        while !self.is_ended && self.decoded_frames <= frame {
            self.decoded_frames += self.stream.skip(frame - self.decoded_frames)?;
            let start = self.decoded_frames;
            if self.advance()? && self.decoded_frames > frame {
                self.block
                    .iter_mut()
                    .for_each(|plane| drop(plane.drain(..(frame - start) as usize)));
                self.is_block_unread = true;
            }
        }
        Ok(())
    }

    /// Fills the block, unless the audio has ended.
    fn advance(&mut self) -> Result<bool, Problem> {
        while !self.is_ended {
            match self.stream.read(&mut self.block)? {
                Step::Audio(layout) if self.decoded_frames == 0 => {
                    layout.check(self.format)?;
                    self.layout = layout;
                }
                Step::Audio(layout) if layout == self.layout => {}
                Step::Audio(_) | Step::OtherLayout => {
                    let at_s = self.seconds(self.decoded_frames);
                    self.warn(Warning::LayoutChanged { at_s });
                    self.is_ended = true;
                    break;
                }
                Step::Flaw(warning) => {
                    self.warn(warning);
                    continue;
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
        let slack_s = if self.format == Format::M4a { TICK_ROUNDING_S } else { 0.0 };
        let stated_s = self.stated_frames().map(|frames| self.seconds(frames));
        let stated_s = stated_s.filter(|&stated_s| stated_s > held_s + slack_s);
        if is_cut || stated_s.is_some() {
            self.warn(Warning::CutShort { held_s, stated_s });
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
        // A seek may pass a flaw again.
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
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
