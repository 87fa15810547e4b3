//! What each combinator costs by itself, around parts that do next to nothing.

use dsp_core::testing::RATE;
use dsp_core::{combinator::Gain, compose::*, prelude::*};
use dspkit_benches::{Row, Table, work};

pub(crate) fn rows(table: &Table) {
    let wire = |rate| FrameDelay::new(rate, 0);
    let late = || FrameDelay::new(RATE, 31);
    table.row("frame delay", || timed(Ok(late())));
    table.row("closure, a cube", || timed(Ok(FnEffect::new(RATE, |x| x * x * x))));
    table.row("dry and wet, around a frame delay", || timed(late().dry_wet(0.5)));
    table
        .row("parallel, a gain and a frame delay", || timed(Gain::new(RATE, 0.5).parallel(late())));
    table.row("feedback, 10 ms", || timed(wire(RATE).fed_back(0.01, 0.5)));
    table.row("feedback, one frame", || timed(wire(RATE).fed_back(1.0 / RATE.hz(), 0.5)));
    table.row("oversampling, twice", || timed(Oversampled::new(RATE, 2, wire)));
    table.row("oversampling, four times", || timed(Oversampled::new(RATE, 4, wire)));
}

fn timed(effect: Result<impl Effect + 'static, ComposeError>) -> Row<'static> {
    Row::new(work::effect(effect.expect("its parts fit together")))
}
