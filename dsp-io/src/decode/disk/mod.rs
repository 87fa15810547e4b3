//! A long file as a source that is safe in an audio callback.

#[cfg(test)]
mod tests;
mod worker;

use super::{Error, Problem, StereoReader};
use dsp_core::{RangeError, Smoother, block, math, param_table, prelude::*};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};
use std::{fmt, ops::Range, path::Path, thread};
use worker::{FRAME_BITS, PIECE_FRAMES, Piece, Shared, Worker};

/// How far the worker reads ahead, and how much of the start stays in memory.
const AHEAD_S: f32 = 2.0;
const FADE_S: f32 = 0.005;

/// Plays a file of any length, which a thread of its own reads 2 s ahead.
///
/// Rendering never waits. If the disk is late, the sound pauses and the gap is counted. So for an
/// offline render, which outruns any disk, use a [`StereoReader`] or a clip. The first 2 s stay in
/// memory, so a start and a reset have no gap. Drop it off the audio thread.
///
/// ```no_run
/// use dsp_core::prelude::*;
/// use dsp_io::decode::DiskStream;
///
/// let mut music = DiskStream::open("music.flac", SampleRate::new(48_000)?)?;
/// music.seek_s(90.0);
/// music.render(&mut [0.0; 256], &mut [0.0; 256]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct DiskStream {
    rate: SampleRate,
    stated_frames: Option<u64>,
    is_looped: bool,
    opening: [Vec<f32>; 2],
    is_in_opening: bool,
    pieces: rtrb::Consumer<Piece>,
    into_piece: usize,
    shared: Arc<Shared>,
    /// The frame of the file that comes next.
    position: u64,
    has_ended: bool,
    /// Where it goes once it has faded out.
    destination: Option<u64>,
    gain: Smoother,
    is_fresh: bool,
    gap_frames: u64,
}

param_table! { impl DiskStream, self; }

impl DiskStream {
    /// Plays a file once, at `rate`.
    pub fn open(path: impl AsRef<Path>, rate: SampleRate) -> Result<Self, Error> {
        Self::new(StereoReader::open(path, rate)?)
    }

    /// Plays all of `reader` once.
    pub fn new(reader: StereoReader) -> Result<Self, Error> {
        Self::start(reader, None)
    }

    /// Plays from the start, and then goes round `frames`, at the reader's rate, without end.
    /// The loop ends with the file at the latest, so `0..u64::MAX` is all of it.
    ///
    /// # Errors
    /// Also if `frames` is empty or reversed, or starts after the file.
    pub fn looped(reader: StereoReader, frames: Range<u64>) -> Result<Self, Error> {
        let last = reader.stated_frames().unwrap_or(u64::MAX).min(frames.end) as f64 - 1.0;
        RangeError::check("a loop's start", frames.start as f64, 0.0..=last)
            .map_err(|error| Error::new(reader.decoder().path(), Problem::OutOfRange(error)))?;
        Self::start(reader, Some(frames))
    }

    fn start(mut reader: StereoReader, looped: Option<Range<u64>>) -> Result<Self, Error> {
        let (rate, stated_frames) = (reader.sample_rate(), reader.stated_frames());
        let ahead = rate.frames(AHEAD_S);
        let wanted = looped.as_ref().map_or(ahead, |looped| looped.end.min(ahead));
        let [mut left, mut right] = [(); 2].map(|()| vec![0.0; wanted as usize]);
        reader.seek(0)?;
        let held = reader.read(&mut left, &mut right)?;
        [&mut left, &mut right].into_iter().for_each(|side| side.truncate(held));

        let (producer, pieces) = rtrb::RingBuffer::new(ahead as usize / PIECE_FRAMES);
        let shared = Arc::new(Shared { request: (held as u64).into(), error: OnceLock::new() });
        let (path, is_looped) = (reader.decoder().path().to_owned(), looped.is_some());
        let worker = Worker {
            reader,
            position: held as u64,
            looped,
            pieces: producer,
            shared: shared.clone(),
        };
        let thread = thread::Builder::new().name("dspkit disk".into()).spawn(|| worker.run());
        thread.map_err(|error| Error::new(&path, error.into()))?;
        Ok(Self {
            rate,
            stated_frames,
            is_looped,
            opening: [left, right],
            is_in_opening: true,
            pieces,
            into_piece: 0,
            shared,
            position: 0,
            has_ended: false,
            destination: None,
            gain: Smoother::new(rate, 1.0, 0.0..=1.0).with_time_s(FADE_S),
            is_fresh: true,
            gap_frames: 0,
        })
    }

    /// Fades out over 5 ms, and in again at this time in the file, once the disk has got there.
    /// NaN is ignored.
    pub fn seek_s(&mut self, seconds: f64) {
        let frame = self.rate.frames(seconds).min((1 << FRAME_BITS) - 1);
        match seconds.is_nan() {
            true => {}
            false if self.is_fresh => self.jump(frame),
            false => {
                self.destination = Some(frame);
                self.gain.set(0.0);
            }
        }
    }

    /// The time in the file of the next frame.
    pub fn position_s(&self) -> f64 {
        self.rate.seconds(self.destination.unwrap_or(self.position))
    }

    /// The frames of silence that have stood in for a late disk, after seeks too.
    pub fn gap_frames(&self) -> u64 {
        self.gap_frames
    }

    /// What ended it early, if reading failed.
    pub fn error(&self) -> Option<&Error> {
        self.shared.error.get()
    }

    fn jump(&mut self, frame: u64) {
        let (opening, count) =
            (self.opening[0].len() as u64, self.shared.request.load(Relaxed) >> FRAME_BITS);
        self.shared.request.store((count + 1) << FRAME_BITS | frame.max(opening), Relaxed);
        (self.position, self.is_in_opening) = (frame, frame < opening);
        (self.into_piece, self.has_ended, self.destination) = (0, false, None);
        self.drop_stale_pieces();
    }

    fn drop_stale_pieces(&mut self) {
        while self
            .pieces
            .peek()
            .is_ok_and(|piece| piece.request != self.shared.request.load(Relaxed))
        {
            _ = self.pieces.pop();
        }
    }

    /// Copies the next frames that are at hand, and returns how many.
    fn fetch(&mut self, left: &mut [f32], right: &mut [f32]) -> usize {
        self.drop_stale_pieces();
        let ready = match self.pieces.peek() {
            _ if self.is_in_opening => {
                self.opening.each_ref().map(|side| &side[self.position as usize..])
            }
            Ok(piece) if piece.request == self.shared.request.load(Relaxed) => {
                self.has_ended = piece.frames == 0;
                self.position = if self.has_ended {
                    self.position
                } else {
                    piece.start + self.into_piece as u64
                };
                piece.samples.each_ref().map(|side| &side[self.into_piece..piece.frames])
            }
            _ => return 0,
        };
        let frames = ready[0].len().min(left.len());
        for ((left, right), frame) in left.iter_mut().zip(right).zip(0..frames) {
            let gain = self.gain.tick();
            [*left, *right] = ready.map(|side| math::sanitize(gain * side[frame]));
        }
        let is_used_up = frames == ready[0].len();
        self.position += frames as u64;
        if self.is_in_opening {
            self.is_in_opening = !is_used_up;
        } else if is_used_up && !self.has_ended {
            (_, self.into_piece) = (self.pieces.pop(), 0);
        } else {
            self.into_piece += frames;
        }
        frames
    }
}

impl Processor for DiskStream {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.jump(0);
        self.gain.jump(1.0);
        (self.is_fresh, self.gap_frames) = (true, 0);
    }

    fn is_idle(&self) -> bool {
        self.is_finished()
    }
}

impl StereoSource for DiskStream {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        self.is_fresh &= left.is_empty();
        let mut done = 0;
        while done < left.len() {
            let fading = self.destination.map_or(usize::MAX, |_| self.gain.remaining_frames());
            let wanted = fading.min(left.len() - done);
            let frames = self.fetch(&mut left[done..][..wanted], &mut right[done..]);
            done += frames;
            match (frames, self.destination) {
                (1.., _) => {}
                (0, Some(frame)) => {
                    self.jump(frame);
                    self.gain.jump(0.0);
                    self.gain.set(1.0);
                }
                (0, None) => break,
            }
        }
        left[done..].fill(0.0);
        right[done..].fill(0.0);
        self.gap_frames += if self.is_finished() { 0 } else { (left.len() - done) as u64 };
    }

    /// By the file's header, so a cut file ends sooner. Without a length there, it is `None`
    /// until the file has ended.
    fn remaining_frames(&self) -> Option<u64> {
        if self.has_ended && self.destination.is_none() {
            return Some(0);
        }
        let next = self.destination.unwrap_or(self.position);
        self.stated_frames.filter(|_| !self.is_looped).map(|frames| frames.saturating_sub(next))
    }
}

impl fmt::Debug for DiskStream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DiskStream").field("position", &self.position).finish_non_exhaustive()
    }
}
