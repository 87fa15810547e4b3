//! Cuts a stream into frames that overlap.

use alloc::{vec, vec::Vec};

/// Frames of one length at a steady hop, the first of which is centred on the first sample.
///
/// ```
/// let mut starts = Vec::new();
/// dsp_spectral::Framer::new(4, 1.5).push(&[1.0, 2.0, 3.0, 4.0, 5.0], |frame| starts.push(frame[2]));
/// assert_eq!(starts, [1.0, 3.0, 4.0]);
/// ```
#[derive(Clone, Debug)]
pub struct Framer {
    /// The samples from the start of the next frame on, and room for the rest of it.
    frame: Vec<f32>,
    filled: usize,
    hop_frames: f64,
    hops_done: u64,
}

impl Framer {
    /// The length is at least 1. The hop is clamped from 1 to that, and may be fractional.
    pub fn new(len: usize, hop_frames: f64) -> Self {
        let len = len.max(1);
        Self {
            frame: vec![0.0; len],
            filled: len / 2,
            hop_frames: hop_frames.max(1.0).min(len as f64),
            hops_done: 0,
        }
    }

    /// Calls `take` with each frame that `samples` completes. It does not allocate.
    pub fn push(&mut self, mut samples: &[f32], mut take: impl FnMut(&[f32])) {
        while let Some(piece) = samples.split_off(..self.frame.len() - self.filled) {
            self.frame[self.filled..].copy_from_slice(piece);
            take(&self.frame);
            let [from, to] =
                [0, 1].map(|next| libm::round((self.hops_done + next) as f64 * self.hop_frames));
            let hop = ((to - from) as usize).min(self.frame.len());
            self.frame.copy_within(hop.., 0);
            (self.filled, self.hops_done) = (self.frame.len() - hop, self.hops_done + 1);
        }
        self.frame[self.filled..][..samples.len()].copy_from_slice(samples);
        self.filled += samples.len();
    }

    /// Starts again, as if nothing had been pushed.
    pub fn reset(&mut self) {
        self.frame.fill(0.0);
        (self.filled, self.hops_done) = (self.frame.len() / 2, 0);
    }
}
