//! A 303 line that needs no heap.

use crate::{BLOCK, Block};
use dsp_core::music::{Euclid, Note};
use dsp_core::{RangeError, prelude::*};
use dsp_synth::instrument::{Acid, Voice};

/// A sixteenth at 125 BPM.
const BLOCKS_PER_STEP: usize = 120;
const NOTES: [f32; 8] = [33.0, 33.0, 45.0, 33.0, 34.0, 33.0, 43.0, 40.0];

/// Plays two bars at 48 kHz, with accents, slides and an opening filter.
pub fn play(mut send: impl FnMut(&Block)) -> Result<(), RangeError> {
    let mut acid = Acid::new(SampleRate::new(48_000)?).with_resonance(0.9);
    let (gates, accents) = (Euclid::new(11, 16)?, Euclid::new(5, 16)?);
    let mut block = [0.0; BLOCK];
    for (step, note) in (0..32).zip(NOTES.into_iter().cycle()) {
        acid.set_cutoff_hz(200.0 + 40.0 * step as f32);
        if gates.is_hit(step) {
            acid.play(Note(note).hz(), accents.is_hit(step), step % 4 == 3);
        } else {
            acid.note_off();
        }
        for _ in 0..BLOCKS_PER_STEP {
            acid.render(&mut block);
            send(&block);
        }
    }
    Ok(())
}
