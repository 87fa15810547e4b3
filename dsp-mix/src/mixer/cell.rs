//! The mixer's step. Meters and ducking move on once a cell, counted from the mixer's start, so
//! that the length of a block does not matter.

use crate::StereoBuffer;
use dsp_core::SampleRate;

pub(super) const MAX_CELL: usize = 128;
const MIN_CELLS_PER_S: u32 = 250;

pub(super) type Buffer = StereoBuffer<MAX_CELL>;

/// The frames in a cell: a power of two, as most blocks are, that lasts 4 ms or less.
pub(super) fn cell_frames(rate: SampleRate) -> usize {
    MAX_CELL.min(1 << (rate.get() / MIN_CELLS_PER_S).ilog2())
}
