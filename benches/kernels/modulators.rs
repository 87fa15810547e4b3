//! Envelopes, LFOs and the matrix.

use dsp_core::modulation::{Adsr, Destination, Lfo, LfoShape, Sidechain};
use dsp_core::{prelude::*, testing::RATE};
use dspkit_benches::{Row, Table, work};

pub(crate) fn rows(table: &Table) {
    table.row("envelope, decaying", || {
        let mut adsr = Adsr::new(RATE).with_decay_s(1.0).with_sustain(0.0);
        Row::new(work::filling(move |block| {
            if adsr.is_idle() {
                adsr.gate_on(1.0);
            }
            adsr.render(block);
        }))
    });
    table.row("LFO", || Row::new(work::source(Lfo::new(RATE, LfoShape::Sine, 2.0))));
    table.row("sidechain", || {
        let (mut duck, mut blocks) = (Sidechain::new(RATE), (0..150).cycle());
        Row::new(work::changing(move |block| {
            if blocks.next() == Some(0) {
                duck.trigger();
            }
            duck.process(block);
        }))
    });
    table.row("two modulators onto a cutoff", || {
        let (mut cutoff, source) = (Destination::octaves(RATE, 400.0, [3.0, 1.0]), work::input());
        Row::new(work::filling(move |block| cutoff.render([&source, &source], block)))
    });
}
