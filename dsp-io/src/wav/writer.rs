//! Writes a WAV file block by block.

use super::flac::{self, Flac};
use super::{Error, Format, Options, header::Header, pcm::Encoder};
use crate::output::{AtomicFile, WriteError};
use dsp_core::SampleRate;
use std::{
    io::{self, ErrorKind, Seek},
    path::Path,
};

/// Bytes gathered for each system call.
const BUFFER_BYTES: usize = 1 << 17;
/// Longer blocks are encoded in pieces, which bounds the buffer.
const PIECE_FRAMES: usize = 4096;

/// What a file holds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The length in frames.
    pub frames: u64,
    /// The length in seconds.
    pub seconds: f64,
    /// The largest magnitude given, before any clipping.
    pub peak: f32,
    /// How many samples were beyond full scale in an integer format.
    pub clipped_samples: u64,
}

/// A mono or stereo WAV or FLAC file in the making. If it is dropped unfinished, no file appears.
///
/// ```
/// # use dsp_core::SampleRate;
/// # use dsp_io::wav::{Options, Writer};
/// # let folder = tempfile::tempdir()?;
/// # let (path, rate) = (folder.path().join("stem.wav"), SampleRate::new(48_000)?);
/// let (left, right) = ([0.25; 480], [-0.25; 480]);
/// let mut stem = Writer::create(path, rate, None, Options::default())?;
/// stem.write([&left, &right])?;
/// assert_eq!(stem.finish()?.seconds, 0.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Writer<const CHANNELS: usize> {
    file: AtomicFile,
    header: Header,
    flac: Option<Flac>,
    encoders: [Encoder; CHANNELS],
    buffer: Vec<u8>,
    announced_frames: u64,
    max_frames: u64,
    summary: Summary,
    has_failed: bool,
}

impl<const CHANNELS: usize> Writer<CHANNELS> {
    /// Starts a file. Give `expected_frames` if you know it: a WAV past 4 GiB is then refused
    /// here, and the header is right even in a pipe, where it cannot be mended afterwards.
    pub fn create(
        path: impl AsRef<Path>,
        rate: SampleRate,
        expected_frames: Option<u64>,
        options: Options,
    ) -> Result<Self, Error> {
        const { assert!(CHANNELS == 1 || CHANNELS == 2, "a WAV file here is mono or stereo") };
        let header = Header { rate, channels: CHANNELS as u16, format: options.format };
        let is_flac = path.as_ref().extension().is_some_and(|end| end.eq_ignore_ascii_case("flac"));
        let flac = is_flac.then(|| Flac::new(header, expected_frames)).transpose();
        let flac = flac.map_err(|cause| WriteError::new(path.as_ref(), cause))?;
        let max_frames = if is_flac { flac::MAX_FRAMES } else { header.max_frames() };
        let announced_frames = expected_frames.unwrap_or(max_frames);
        if announced_frames > max_frames {
            return Err(too_long(path.as_ref(), header, announced_frames));
        }
        Ok(Self {
            file: AtomicFile::create(path)?,
            header,
            flac,
            encoders: std::array::from_fn(|channel| Encoder::new(options, channel)),
            buffer: if is_flac { Vec::new() } else { header.encode(announced_frames) },
            announced_frames,
            max_frames,
            summary: Summary::default(),
            has_failed: false,
        })
    }

    /// Appends a slice to each channel. If their lengths differ, the shortest counts.
    pub fn write(&mut self, channels: [&[f32]; CHANNELS]) -> Result<(), Error> {
        let frames = channels.iter().map(|samples| samples.len()).min().unwrap_or(0);
        let total_frames = self.summary.frames + frames as u64;
        if total_frames > self.max_frames {
            return Err(too_long(self.file.path(), self.header, total_frames));
        }
        let frame_bytes = CHANNELS * usize::from(self.header.format.bits() / 8);
        for start in (0..frames).step_by(PIECE_FRAMES) {
            let piece = start..frames.min(start + PIECE_FRAMES);
            let filled = self.buffer.len();
            self.buffer.resize(filled + piece.len() * frame_bytes, 0);
            for (encoder, samples) in self.encoders.iter_mut().zip(channels) {
                let samples = &samples[piece.clone()];
                encoder.encode(samples, CHANNELS, &mut self.buffer[filled..]);
                measure(samples, self.header.format, &mut self.summary);
            }
            if self.buffer.len() >= BUFFER_BYTES {
                self.flush()?;
            }
        }
        self.summary.frames = total_frames;
        Ok(())
    }

    /// Completes the file and gives it its name.
    pub fn finish(self) -> Result<Summary, Error> {
        let (file, summary) = self.finish_uncommitted()?;
        file.commit()?;
        Ok(summary)
    }

    /// Completes the file but leaves the commit to you, so that several can appear together.
    pub fn finish_uncommitted(mut self) -> Result<(AtomicFile, Summary), Error> {
        let frames = self.summary.frames;
        if self.flac.is_none() && self.header.needs_pad(frames) {
            self.buffer.push(0);
        }
        self.flush()?;
        let mended_header = match self.flac.map(Flac::finish) {
            Some(Ok((rest, header))) => self.file.append(&rest).map(|()| Some(header))?,
            Some(Err(cause)) => return Err(WriteError::new(self.file.path(), cause).into()),
            None => (frames != self.announced_frames).then(|| self.header.encode(frames)),
        };
        if let Some(header) = mended_header {
            match self.file.rewind() {
                Ok(()) => self.file.append(&header)?,
                Err(cause) if cause.kind() == ErrorKind::NotSeekable => {}
                Err(cause) => return Err(WriteError::new(self.file.path(), cause).into()),
            }
        }
        Ok((self.file, Summary { seconds: self.header.rate.seconds(frames), ..self.summary }))
    }

    fn flush(&mut self) -> Result<(), WriteError> {
        // After a failed write the file has a hole, so it must never be finished.
        let encoded = match (self.has_failed, &mut self.flac) {
            (true, _) => Err(io::Error::other("a write has failed")),
            (false, Some(flac)) => flac.encode(&mut self.buffer),
            (false, None) => Ok(()),
        };
        let encoded = encoded.map_err(|cause| WriteError::new(self.file.path(), cause));
        let result = encoded.and_then(|()| self.file.append(&self.buffer));
        self.has_failed = result.is_err();
        self.buffer.clear();
        result
    }
}

fn measure(samples: &[f32], format: Format, summary: &mut Summary) {
    let mut peak = dsp_core::block::peak(samples);
    if peak.is_nan() {
        peak = samples.iter().fold(0.0, |peak, x| x.abs().max(peak));
    }
    summary.peak = summary.peak.max(peak);
    if peak > 1.0 && format != Format::Float32 {
        summary.clipped_samples += samples.iter().filter(|x| x.abs() > 1.0).count() as u64;
    }
}

fn too_long(path: &Path, header: Header, frames: u64) -> Error {
    let [seconds, limit_s] = [frames, header.max_frames()].map(|n| header.rate.seconds(n));
    Error::TooLong { path: path.into(), seconds, limit_s }
}
