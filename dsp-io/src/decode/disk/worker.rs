//! The thread that reads ahead of a stream.

use crate::decode::{Error, StereoReader};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::{ops::Range, thread, time::Duration};

pub(super) const PIECE_FRAMES: usize = 512;
/// Waking the worker would be a system call on the audio thread, so it looks for work this often.
const NAP: Duration = Duration::from_millis(4);
/// A request is a frame in its low bits, and a count of the requests above them.
pub(super) const FRAME_BITS: u32 = 44;

/// Frames of the file from `start` on. With none, the file has ended.
pub(super) struct Piece {
    pub request: u64,
    pub start: u64,
    pub frames: usize,
    pub samples: [[f32; PIECE_FRAMES]; 2],
}

#[derive(Debug)]
pub(super) struct Shared {
    pub request: AtomicU64,
    pub error: OnceLock<Error>,
}

pub(super) struct Worker {
    pub reader: StereoReader,
    pub position: u64,
    pub looped: Option<Range<u64>>,
    pub pieces: rtrb::Producer<Piece>,
    pub shared: Arc<Shared>,
}

impl Worker {
    /// Runs until the stream is dropped.
    pub(super) fn run(mut self) {
        let mut ended = None;
        let mut served = self.position;
        while !self.pieces.is_abandoned() {
            let request = self.shared.request.load(Relaxed);
            if self.pieces.is_full() || ended == Some(request) {
                thread::sleep(NAP);
                continue;
            }
            let mut piece =
                Piece { request, start: 0, frames: 0, samples: [[0.0; PIECE_FRAMES]; 2] };
            let jump = (std::mem::replace(&mut served, request) != request)
                .then_some(request % (1 << FRAME_BITS));
            if let Err(error) = self.fill(&mut piece, jump) {
                _ = self.shared.error.set(error);
            }
            ended = (piece.frames == 0).then_some(request);
            _ = self.pieces.push(piece);
        }
    }

    fn fill(&mut self, piece: &mut Piece, jump: Option<u64>) -> Result<(), Error> {
        let restart = self.looped.as_ref().map(|looped| looped.start);
        // After the end of the loop or of the file comes the loop's start.
        for from in [Some(jump), restart.map(Some)].into_iter().flatten() {
            if let Some(frame) = from {
                self.reader.seek(frame)?;
                self.position = frame;
            }
            let end = self.looped.as_ref().map_or(u64::MAX, |looped| looped.end);
            let wanted = end.saturating_sub(self.position).min(PIECE_FRAMES as u64) as usize;
            let [left, right] = &mut piece.samples;
            piece.start = self.position;
            piece.frames = self.reader.read(&mut left[..wanted], right)?;
            self.position += piece.frames as u64;
            if piece.frames > 0 {
                break;
            }
        }
        Ok(())
    }
}
