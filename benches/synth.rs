//! Instruments and the rack.

use dspkit::synth::poly::PolySynth;
use dspkit::{testing::RATE, units};
use dspkit_benches::{Row, Table, work};
use fundsp::prelude32 as peer;

fn note(voice: u64) -> u8 {
    40 + 2 * voice as u8
}

fn main() {
    let table = Table::new("Instruments", "frame");
    table.row("16 voices of saw, ladder and ADSR", || {
        let mut ours = PolySynth::new(RATE);
        (0..16).for_each(|voice| ours.note_on(note(voice), 1.0));
        // The peer has its cheapest saw and a fixed cutoff; ours has a filter envelope and pans too.
        let theirs = peer::busi::<peer::U16, _, _>(|voice| {
            let saw = peer::poly_saw_hz(units::note_to_hz(note(voice).into()));
            (saw >> peer::moog_hz(800.0, 0.3)) * (peer::dc(1.0) >> peer::adsr_live(0.005, 0.1, 0.7, 0.2))
        });
        Row::new(work::stereo_source(ours)).against("the same in fundsp", work::fundsp(theirs, &[])).goal(20.0)
    });
}
