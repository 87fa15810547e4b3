//! Envelopes, LFOs and the matrix.

use dsp_core::modulation::{Adsr, Destination, Lfo, LfoShape, Sidechain};
use dsp_core::{prelude::*, testing::RATE};
use dspkit_benches::{Row, Table, work};

pub(crate) fn rows(table: &Table) {
    table.row("envelope, decaying", || {
        let mut ours = Adsr::new(RATE).with_decay_s(1000.0);
        ours.gate_on(1.0);
        let theirs = work::fundsp_built(|| work::adsr(1000.0), &[[1.0; work::BLOCK]]);
        let ours = work::filling(move |block| {
            ours.render(block);
            if block[0] == 0.7 {
                ours.gate_on(1.0);
            }
        });
        Row::new(ours)
            .against("`adsr_live`", theirs)
            .faust("en.adsr(0.005, 1000, 0.7, 0.2, checkbox(\"off\") == 0)", &[])
    });
    table.row("LFO", || Row::new(work::source(Lfo::new(RATE, LfoShape::Sine, 2.0))));
    table.row("sidechain", || {
        let (mut duck, mut frames) = (Sidechain::new(RATE), 0);
        Row::new(work::changing(move |block| {
            frames = (frames + block.len()) % 8_192;
            if frames == 0 {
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
