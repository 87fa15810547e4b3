//! Distortion, delay, reverb, dynamics and stereo placement.

use dsp_core::{combinator::Gain, testing::RATE};
use dspkit_benches::{Row, Table, work};

pub(crate) fn rows(table: &Table) {
    table.row("gain", || Row::new(work::effect(Gain::new(RATE, 0.5))));
}
