//! Which pitches are taken, in a form that is quick to ask.

use dsp_core::math;

/// Eighths of a tone.
const CELLS_PER_OCTAVE: usize = 48;
const OCTAVES: usize = 15;

/// The pitches that agents have taken.
pub(crate) struct Crowd {
    /// A bit for each octave, in a cell for each pitch class.
    octaves: [u16; CELLS_PER_OCTAVE],
}

impl Crowd {
    pub(crate) fn new(taken_hz: impl Iterator<Item = f32>) -> Self {
        let mut octaves = [0; CELLS_PER_OCTAVE];
        for cell in taken_hz.map(Self::cell) {
            octaves[cell % CELLS_PER_OCTAVE] |= 1 << (cell / CELLS_PER_OCTAVE);
        }
        Self { octaves }
    }

    fn cell(hz: f32) -> usize {
        let last = (OCTAVES * CELLS_PER_OCTAVE - 2) as f32;
        math::round_to_int(math::clamp(CELLS_PER_OCTAVE as f32 * math::log2(hz), 1.0, last))
            as usize
    }

    /// 1 on a pitch that is taken, less on its octaves, and 0 elsewhere.
    pub(super) fn at(&self, hz: f32) -> f32 {
        let (cell, mut doublings) = (Self::cell(hz), 0);
        for near in cell - 1..=cell + 1 {
            let octaves = self.octaves[near % CELLS_PER_OCTAVE];
            if octaves >> (near / CELLS_PER_OCTAVE) & 1 == 1 {
                return 1.0;
            }
            doublings += octaves.count_ones();
        }
        0.35 * doublings.min(2) as f32
    }
}
