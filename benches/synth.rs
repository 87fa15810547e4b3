//! Instruments and the rack.

use dspkit::synth::poly::PolySynth;
use dspkit::{modulation::Adsr, testing::RATE, units};
use dspkit_benches::{Row, Table, work};
use fundsp::prelude32 as peer;

fn note(voice: u64) -> u8 {
    40 + 2 * voice as u8
}

/// A held chord of 16 notes at a steady cutoff. The peer has its cheapest saw; ours also pans.
fn chord(decay_s: f32) -> Row<'static> {
    let envelope = Adsr::new(RATE).with_decay_s(decay_s);
    let mut ours = PolySynth::new(RATE).with_amp_envelope(envelope);
    (0..16).for_each(|voice| ours.note_on(note(voice), 1.0));
    let theirs = || {
        peer::busi::<peer::U16, _, _>(|voice| {
            let saw = peer::poly_saw_hz(units::note_to_hz(note(voice).into()));
            let envelope = peer::dc(1.0) >> work::adsr(decay_s);
            (saw >> peer::moog_hz(800.0, 0.3)) * envelope
        })
    };
    Row::new(work::stereo_source(ours))
        .against("the same in fundsp", work::fundsp_built(theirs, &[]))
        .faust(
            &format!(
                "sum(i, 16, os.sawtooth(ba.midikey2hz(40 + 2 * i)) : ve.moogLadder(0.53, 5) \
         : *(en.adsr(0.005, {decay_s}, 0.7, 0.2, checkbox(\"off\") == 0)))"
            ),
            &[],
        )
}

/// The same while a second envelope sweeps each voice's cutoff.
fn swept_chord() -> Row<'static> {
    let slow = || Adsr::new(RATE).with_decay_s(1000.0);
    let mut ours = PolySynth::new(RATE).with_amp_envelope(slow()).with_filter_envelope(slow());
    (0..16).for_each(|voice| ours.note_on(note(voice), 1.0));
    let theirs = || {
        peer::busi::<peer::U16, _, _>(|voice| {
            let saw = peer::poly_saw_hz(units::note_to_hz(note(voice).into()));
            let envelope = || peer::dc(1.0) >> work::adsr(1000.0);
            ((saw | (envelope() * 2400.0 + 800.0)) >> peer::moog_q(0.3)) * envelope()
        })
    };
    Row::new(work::stereo_source(ours))
        .against("the same in fundsp", work::fundsp_built(theirs, &[]))
}

fn main() {
    let table = Table::new("Instruments", "frame");
    table.row("16 voices of saw, ladder and ADSR, held", || chord(0.1));
    table.row("16 voices of saw, ladder and ADSR, decaying", || chord(1000.0));
    table.row("16 voices, with a filter envelope too", swept_chord);
}
