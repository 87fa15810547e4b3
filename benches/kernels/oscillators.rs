//! Oscillators and noise.

use dsp_core::oscillator::{Noise, Oscillator, Supersaw};
use dsp_core::oscillator::{PmOscillator, RandomImpulses, SyncOscillator};
use dsp_core::testing::{self, RATE, Spectrum};
use dsp_core::{Seed, units};
use dspkit_benches::work::{self, BLOCK};
use dspkit_benches::{Row, Table, Work};
use fundsp::prelude32 as peer;

const SUPERSAW_CENTS: [f32; 7] = [-18.0, -12.0, -6.0, 0.0, 6.0, 12.0, 18.0];

/// A block of vibrato around 440 Hz.
fn vibrato() -> [f32; BLOCK] {
    std::array::from_fn(|i| 440.0 + 10.0 * (i as f32 * std::f32::consts::TAU / BLOCK as f32).sin())
}

fn modulated<'a>(mut oscillator: Oscillator) -> Work<'a> {
    let hz = vibrato();
    work::filling(move |block| oscillator.render_modulated(block, &hz))
}

/// The sine at 997 Hz against everything else up to Nyquist.
fn snr_db(samples: &[f32]) -> f64 {
    let spectrum = Spectrum::new(RATE, samples);
    let rest = [0.0..980.0, 1014.0..24e3].map(|band| 10_f64.powf(spectrum.band_db(band) / 10.0));
    spectrum.tone_db(997.0) - 10.0 * (rest[0] + rest[1]).log10()
}

/// The worst alias under 20 kHz on a piano's 88 keys.
fn alias_db(render: impl Fn(f32) -> Vec<f32>) -> f64 {
    let keys = (21..=108).map(|note| units::note_to_hz(note as f32));
    let alias = |hz| Spectrum::new(RATE, &render(hz)).worst_alias_db(&[f64::from(hz)], 20e3);
    keys.map(alias).fold(f64::MIN, f64::max)
}

fn aliases(ours: impl Fn(f32) -> Vec<f32>, theirs: impl Fn(f32) -> Vec<f32>) -> String {
    format!("worst alias {:.0} dB ({:.0})", alias_db(ours), alias_db(theirs))
}

pub(crate) fn rows(table: &Table) {
    table.row("hard sync", || Row::new(work::source(SyncOscillator::new(RATE, 220.0, 2.5))));
    table.row("phase modulation", || {
        Row::new(work::source(PmOscillator::new(RATE, 220.0).with_index(3.0)))
    });
    table.row("random impulses", || {
        Row::new(work::source(RandomImpulses::new(RATE, 100.0, Seed(1))))
    });
    let steady = [[440.0; BLOCK]];
    table.row("sine", || {
        let ours = snr_db(&testing::render(&mut Oscillator::sine(RATE, 997.0), 1.0));
        let theirs = snr_db(&work::fundsp_output(peer::sine_hz(997.0), 1.0));
        Row::new(work::source(Oscillator::sine(RATE, 440.0)))
            .against("`sine`", work::fundsp(peer::sine(), &steady))
            .faust("os.osc(440)", &[])
            .quality(format!("SNR {ours:.0} dB ({theirs:.0})"))
    });
    table.row("sine, pitch per sample", || {
        Row::new(modulated(Oscillator::sine(RATE, 440.0)))
            .against("`sine`", work::fundsp(peer::sine(), &[vibrato()]))
    });
    table.row("clean saw", || {
        Row::new(work::source(Oscillator::saw(RATE, 440.0)))
            .against("`saw`", work::fundsp(peer::saw(), &steady))
            .faust("os.sawtooth(440)", &[])
            .quality(aliases(
                |hz| testing::render(&mut Oscillator::saw(RATE, hz), 1.0),
                |hz| work::fundsp_output(peer::saw_hz(hz), 1.0),
            ))
    });
    table.row("clean saw, pitch per sample", || {
        Row::new(modulated(Oscillator::saw(RATE, 440.0)))
            .against("`saw`", work::fundsp(peer::saw(), &[vibrato()]))
    });
    table.row("clean square", || {
        Row::new(work::source(Oscillator::square(RATE, 440.0)))
            .against("`square`", work::fundsp(peer::square(), &steady))
    });
    table.row("clean triangle", || {
        Row::new(work::source(Oscillator::triangle(RATE, 440.0)))
            .against("`triangle`", work::fundsp(peer::triangle(), &steady))
    });
    table.row("clean pulse, width per sample", || {
        let (mut pulse, width) = (Oscillator::square(RATE, 440.0), vibrato().map(|hz| hz / 1000.0));
        Row::new(work::filling(move |block| {
            pulse.render_pulse_modulated(block, &steady[0], &width)
        }))
        .against("`pulse`", work::fundsp(peer::pulse(), &[steady[0], width]))
    });
    table.row("PolyBLEP saw", || {
        Row::new(work::source(Oscillator::saw(RATE, 440.0).poly_blep()))
            .against("`poly_saw`", work::fundsp(peer::poly_saw(), &steady))
            .faust("os.sawtooth(440)", &[])
            .quality(aliases(
                |hz| testing::render(&mut Oscillator::saw(RATE, hz).poly_blep(), 1.0),
                |hz| work::fundsp_output(peer::poly_saw_hz(hz), 1.0),
            ))
    });
    table.row("supersaw", || {
        let saws = |hz: f32| {
            peer::busi::<peer::U7, _, _>(move |i| {
                peer::saw_hz(hz * units::cents_to_ratio(SUPERSAW_CENTS[i as usize]))
            })
        };
        let top_hz = units::note_to_hz(108.0);
        let voices_hz =
            SUPERSAW_CENTS.map(|cents| f64::from(top_hz * units::cents_to_ratio(cents)));
        let [ours, theirs] = [
            testing::render(&mut Supersaw::new(RATE, top_hz, Seed(0)), 2.0),
            work::fundsp_output(saws(top_hz), 2.0),
        ]
        .map(|samples| Spectrum::new(RATE, &samples).worst_alias_db(&voices_hz, 20e3));
        Row::new(work::source(Supersaw::new(RATE, 440.0, Seed(0))))
            .against("7 × `saw`", work::fundsp(saws(440.0), &[]))
            .quality(format!("worst alias at C8 {ours:.0} dB ({theirs:.0})"))
    });
    table.row("white noise", || {
        Row::new(work::source(Noise::white(RATE, Seed(0))))
            .against("`white`", work::fundsp(peer::white(), &[]))
            .faust("no.noise", &[])
    });
    table.row("pink noise", || {
        Row::new(work::source(Noise::pink(RATE, Seed(0))))
            .against("`pink`", work::fundsp(peer::pink(), &[]))
            .faust("no.pink_noise", &[])
    });
    table.row("brown noise", || {
        Row::new(work::source(Noise::brown(RATE, Seed(0))))
            .against("`brown`", work::fundsp(peer::brown(), &[]))
    });
}
