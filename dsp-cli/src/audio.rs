//! Audio files that a command reads.

use crate::{console, job, number::MAX_SECONDS};
use anyhow::{Context, Result, bail, ensure};
use dspkit::io::decode::{self, Decoder, Problem, StereoReader};
use dspkit::io::midi::{self, Song};
use dspkit::prelude::*;
use std::io::{Cursor, Read};
use std::sync::{Arc, OnceLock};
use std::{fs::File, path::Path};

/// A file that is read once, and so may be a pipe.
pub(crate) enum Opened {
    Audio(Box<Decoder>),
    Midi(Box<Song>),
}

impl Opened {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        if !job::is_stream(path) {
            return Ok(match Decoder::open(path) {
                Err(error) if matches!(error.problem(), Problem::Midi) => {
                    Self::Midi(midi::read(path)?.into())
                }
                decoder => Self::Audio(decoder?.into()),
            });
        }
        let (name, mut bytes) = (|| path.display().to_string(), Vec::new());
        let pipe = File::open(path).with_context(name)?;
        (&pipe).take(12).read_to_end(&mut bytes).with_context(name)?;
        if !midi::is_midi(&bytes) {
            return Ok(Self::Audio(
                Decoder::from_pipe(path, Cursor::new(bytes).chain(pipe))?.into(),
            ));
        }
        pipe.take(midi::MAX_BYTES as u64).read_to_end(&mut bytes).with_context(name)?;
        ensure!(bytes.len() <= midi::MAX_BYTES, "{}: it is larger than a MIDI file may be", name());
        Ok(Self::Midi(Song::from_bytes(&bytes).with_context(name)?.into()))
    }
}

/// Audio from a file or a pipe.
pub(crate) fn open(path: &Path) -> Result<Decoder> {
    match Opened::of(path)? {
        Opened::Audio(decoder) => Ok(*decoder),
        Opened::Midi(_) => bail!("{}: {}", path.display(), Problem::Midi),
    }
}

/// The file's own rate, or the nearest that can be worked at.
pub(crate) fn nearest_rate(file: &Decoder) -> SampleRate {
    let hz = file.sample_rate_hz();
    let nearer = if hz < SampleRate::MIN.get() { SampleRate::MIN } else { SampleRate::MAX };
    SampleRate::new(hz).unwrap_or(nearer)
}

/// Reads a file through, since a header's length may be missing or wrong, and reports its flaws.
pub(crate) fn count_frames(reader: &mut StereoReader) -> Result<u64> {
    let (name, rate) = (reader.decoder().path().display().to_string(), reader.sample_rate());
    let progress = console::progress(&name, reader.stated_frames().unwrap_or(0));
    let (mut frames, [mut left, mut right]) = (0, [[0.0; 4096]; 2]);
    while let count @ 1.. = reader.read(&mut left, &mut right)? {
        frames += count as u64;
        ensure!(rate.seconds(frames) <= MAX_SECONDS, "{name} lasts over {MAX_SECONDS} s");
        progress.set_position(frames);
    }
    for warning in reader.decoder().warnings() {
        console::warn(format_args!("{name}: {warning}"));
    }
    Ok(frames)
}

/// A source cannot fail, so the first error of any playback waits here.
#[derive(Clone, Debug, Default)]
pub(crate) struct Failure(Arc<OnceLock<decode::Error>>);

impl Failure {
    pub(crate) fn check(&self) -> Result<()> {
        self.0.get().map_or(Ok(()), |error| bail!("{error}"))
    }
}

/// A file as a source, which waits for the disk.
#[derive(Debug)]
pub(crate) struct Playback {
    reader: StereoReader,
    frames: u64,
    done: u64,
    failure: Failure,
}

impl Playback {
    /// Plays `reader`, which holds `frames`, from its start.
    pub(crate) fn new(reader: StereoReader, frames: u64, failure: &Failure) -> Self {
        let mut playback = Self { reader, frames, done: 0, failure: failure.clone() };
        playback.reset();
        playback
    }
}

impl Processor for Playback {
    fn sample_rate(&self) -> SampleRate {
        self.reader.sample_rate()
    }

    fn reset(&mut self) {
        self.done = 0;
        _ = self.reader.seek(0).map_err(|error| self.failure.0.set(error));
    }

    fn is_idle(&self) -> bool {
        self.is_finished()
    }
}

impl StereoSource for Playback {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.done += left.len() as u64;
        _ = self.reader.read(left, right).map_err(|error| self.failure.0.set(error));
    }

    fn remaining_frames(&self) -> Option<u64> {
        Some(self.frames.saturating_sub(self.done))
    }
}
