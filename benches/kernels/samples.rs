//! A sample at a time in an inlined loop, beside the peer's inlined `tick`.

use super::filters::crate_low_pass;
use dsp_core::filter::{Biquad, Ladder, OnePole, Svf};
use dsp_core::oscillator::{Noise, Oscillator};
use dsp_core::{
    Seed,
    delay::Delay,
    distortion::{Antialiasing, ClipShape, Clipper},
    modulation::Adsr,
    testing::RATE,
};
use dspkit_benches::{Row, Table, Work, work};
use fundsp::prelude32 as peer;

/// Each sample is `next` of one of noise, and of a frequency that moves.
fn ticks<'a>(mut next: impl FnMut(f32, f32) -> f32 + 'a) -> Work<'a> {
    let hz = moving_hz();
    work::changing(move |block| block.iter_mut().zip(&hz).for_each(|(x, &hz)| *x = next(*x, hz)))
        .whole_blocks()
}

fn moving_hz() -> [f32; work::BLOCK] {
    std::array::from_fn(|i| 800.0 + 10.0 * i as f32)
}

/// A row for each: its name, our kernel, a sample of it, the peer's name, the peer and its inputs.
macro_rules! rows {
    ($table:ident; $($name:literal: $ours:expr, |$unit:ident, $x:tt, $hz:tt| $next:expr, $peer_name:literal, $peer:expr, $inputs:expr;)*) => {$(
        $table.row(concat!($name, ", by the sample"), || {
            let mut $unit = $ours;
            Row::new(ticks(move |$x, $hz| $next)).against($peer_name, work::fundsp_ticks($peer, &$inputs))
        });
    )*};
}

pub(crate) fn rows(table: &Table) {
    let (noise, hz, steady) = (work::input(), moving_hz(), |x| [x; work::BLOCK]);
    let ladder = || Ladder::new(RATE, 1e3).with_resonance(0.7);
    let plain = Clipper::new(RATE, ClipShape::Soft, 12.0).with_antialiasing(Antialiasing::Off);
    rows! { table;
        "sine": Oscillator::sine(RATE, 440.0), |sine, _, _| sine.tick(), "`sine_hz`", peer::sine_hz(440.0), [];
        "sine, moving": Oscillator::sine(RATE, 440.0), |sine, _, hz| sine.tick_modulated(hz), "`sine`", peer::sine(), [hz];
        "clean saw": Oscillator::saw(RATE, 440.0), |saw, _, _| saw.tick(), "`saw_hz`", peer::saw_hz(440.0), [];
        "clean saw, moving": Oscillator::saw(RATE, 440.0), |saw, _, hz| saw.tick_modulated(hz), "`saw`", peer::saw(), [hz];
        "PolyBLEP saw": Oscillator::saw(RATE, 440.0).poly_blep(), |saw, _, _| saw.tick(), "`poly_saw_hz`", peer::poly_saw_hz(440.0), [];
        "white noise": Noise::white(RATE, Seed(1)), |noise, _, _| noise.tick(), "`white`", peer::white(), [];
        "one-pole": OnePole::low_pass(RATE, 1e3), |pole, x, _| pole.process_sample(x), "`lowpole_hz`", peer::lowpole_hz(1e3), [noise];
        "state-variable": Svf::new(RATE, 1e3), |svf, x, _| svf.process_sample(x), "`lowpass_hz`", peer::lowpass_hz(1e3, 0.7), [noise];
        "state-variable, moving": Svf::new(RATE, 1e3), |svf, x, hz| svf.process_sample_modulated(x, hz), "`lowpass`", peer::lowpass(), [noise, hz, steady(0.7)];
        "ladder": ladder(), |ladder, x, _| ladder.process_sample(x), "`moog_hz`", peer::moog_hz(1e3, 0.7), [noise];
        "ladder, moving": ladder(), |ladder, x, hz| ladder.process_sample_modulated(x, hz), "`moog`", peer::moog(), [noise, hz, steady(0.7)];
        "delay, moving": Delay::new(RATE, 0.02), |delay, x, hz| delay.process_sample_modulated(x, 1e-5 * hz), "`tap`", peer::tap(0.001, 0.02), [noise, hz.map(|hz| 1e-5 * hz)];
        "soft clipper, plain": plain, |clipper, x, _| clipper.process_sample(x), "`shape(Tanh)`", peer::shape(peer::Tanh(4.0)), [noise];
    }
    table.row("envelope, by the sample", || {
        let mut adsr = Adsr::new(RATE).with_decay_s(1e3);
        let ours = work::filling(move |block| {
            block.fill_with(|| adsr.tick());
            if block[0] == 0.0 || block[0] == adsr.sustain() {
                adsr.gate_on(1.0);
            }
        });
        Row::new(ours.whole_blocks())
            .against("`adsr_live`", work::fundsp_ticks(work::adsr(1e3), &[steady(1.0)]))
    });
    table.row("biquad, by the sample", || {
        let mut biquad = Biquad::low_pass(RATE, 1e3);
        Row::new(ticks(move |x, _| biquad.process_sample(x)))
            .against("the `biquad` crate", work::changing(crate_low_pass(48e3, 1e3)))
    });
}
