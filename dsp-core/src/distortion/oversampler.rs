//! Runs a clipping curve at a multiple of the rate, through linear-phase polyphase filters.
//!
//! Each phase of the faster signal has a buffer of its own, so nothing is ever interleaved. The
//! mean between two samples droops in the treble and lags by half a sample. The filter on the way
//! down undoes both, which leaves a flat response and a whole number of frames of latency.

use super::blend::Blend;
use crate::block::{self, CHUNK};
use crate::math;
use crate::polyphase::{self, Buffer, HISTORY, LANES, MAX_FACTOR, TAPS, add_filtered};

#[derive(Clone, Debug)]
pub(super) struct Oversampler {
    factor: usize,
    /// For each phase but the first, which is the input itself.
    up: [[f32; TAPS]; MAX_FACTOR - 1],
    down: [[f32; TAPS]; MAX_FACTOR],
    input: Buffer,
    /// The last sample of the last phase.
    last: f32,
    shaped: [Buffer; MAX_FACTOR],
}

impl Oversampler {
    /// `factor` is at most 4.
    pub(super) fn new(factor: usize) -> Self {
        let step = 1.0 / factor as f32;
        let undo_droop = |cycles: f32| 1.0 / math::cos_cycles(0.5 * step * cycles);
        let (up, down) = (polyphase::up(factor), polyphase::down(factor, 0.5, undo_droop));
        let silence = [0.0; HISTORY + CHUNK];
        Self { factor, up, down, input: silence, last: 0.0, shaped: [silence; MAX_FACTOR] }
    }

    pub(super) fn reset(&mut self) {
        self.input.fill(0.0);
        self.shaped.as_flattened_mut().fill(0.0);
        self.last = 0.0;
    }

    pub(super) fn is_idle(&self) -> bool {
        let mut buffers = self.shaped.iter().chain([&self.input]);
        self.last == 0.0 && buffers.all(|buffer| block::peak(&buffer[..HISTORY]) == 0.0)
    }

    /// Shapes at most [`CHUNK`] frames.
    pub(super) fn process(&mut self, shape: &Blend, chunk: &mut [f32]) {
        let (frames, padded) = (chunk.len(), chunk.len().next_multiple_of(LANES));
        self.input[HISTORY..][..frames].copy_from_slice(chunk);

        // Each phase comes after one slot, which for the last holds the sample before the chunk.
        let mut phases = [[0.0; 1 + CHUNK]; MAX_FACTOR];
        let phases = &mut phases[..self.factor];
        phases[0][1..].copy_from_slice(&self.input[TAPS / 2 - 1..][..CHUNK]);
        for (phase, taps) in phases[1..].iter_mut().zip(&self.up) {
            add_filtered(taps, &self.input, &mut phase[1..=padded]);
        }
        let last_phase = &mut phases[self.factor - 1];
        (last_phase[0], self.last) = (self.last, last_phase[frames]);

        let mut before = &phases[self.factor - 1][..];
        for (phase, shaped) in phases.iter().zip(&mut self.shaped) {
            shape.means(before, &phase[1..], &mut shaped[HISTORY..][..padded]);
            before = &phase[1..];
        }
        let mut out = [0.0; CHUNK];
        for (shaped, taps) in self.shaped[..self.factor].iter_mut().zip(&self.down) {
            add_filtered(taps, shaped, &mut out[..padded]);
            shaped.copy_within(frames..frames + HISTORY, 0);
        }
        self.input.copy_within(frames..frames + HISTORY, 0);
        chunk.copy_from_slice(&out[..frames]);
    }
}
