//! Filters.

use biquad::{Biquad as _, Coefficients, DirectForm2Transposed, ToHertz, Type};
use dsp_core::filter::{
    Biquad, Crossover, DcBlocker, Ladder, LadderBank, OnePole, Saturation, Svf,
};
use dsp_core::simd::BANK_VOICES;
use dsp_core::testing::{self, RATE, Spectrum};
use dsp_core::{SampleRate, Seed, block, oscillator::Noise, prelude::Effect, units};
use dspkit_benches::work::{self, BLOCK};
use dspkit_benches::{Row, Table, Work};
use fundsp::prelude32 as peer;
use std::{f32::consts::FRAC_1_SQRT_2, hint::black_box};

/// It has no saturation. Its cutoff of 1 kHz is on a scale of its own.
const FAUST_LADDER: &str = "ve.moogLadder(0.566, 17)";

fn sweep() -> [f32; BLOCK] {
    std::array::from_fn(|i| 800.0 + 10.0 * i as f32)
}

fn crate_coefficients(rate_hz: f32, cutoff_hz: f32) -> Coefficients<f32> {
    let coefficients = Coefficients::<f32>::from_params(
        Type::LowPass,
        rate_hz.hz(),
        cutoff_hz.hz(),
        FRAC_1_SQRT_2,
    );
    coefficients.unwrap()
}

pub(super) fn crate_low_pass(rate_hz: f32, cutoff_hz: f32) -> impl FnMut(&mut [f32]) {
    let mut filter = DirectForm2Transposed::new(crate_coefficients(rate_hz, cutoff_hz));
    move |block| block.iter_mut().for_each(|x| *x = filter.run(*x))
}

/// How far a 20 Hz low-pass at 96 kHz strays from the `biquad` crate's in `f64`.
fn low_cutoff_errors() -> String {
    let rate = SampleRate::new(96_000).unwrap();
    let noise = testing::render(&mut Noise::white(rate, Seed(1)), 4.0);
    let coefficients =
        Coefficients::<f64>::from_params(Type::LowPass, 96e3.hz(), 20.0.hz(), 0.5_f64.sqrt());
    let mut exact = DirectForm2Transposed::<f64>::new(coefficients.unwrap());
    let expected: Vec<f32> = noise.iter().map(|&x| exact.run(x.into()) as f32).collect();
    let ours = testing::process(&mut Biquad::low_pass(rate, 20.0), &noise);
    let mut theirs = noise;
    crate_low_pass(96e3, 20.0)(&mut theirs);
    let [ours, theirs] = [ours, theirs].map(|mut got| {
        block::add_scaled(&mut got, &expected, -1.0);
        units::gain_to_db(testing::rms(&got) / testing::rms(&expected))
    });
    format!("20 Hz at 96 kHz is {ours:.0} dB from `f64` ({theirs:.0})")
}

/// The worst distance in cents between a cutoff and the pitch that it rings at after two seconds.
fn mistuning(ring: impl Fn(f32) -> Vec<f32>) -> f32 {
    let cents = |hz: f32| {
        let pitch_hz = Spectrum::new(RATE, &ring(hz)[96_000..]).peak_hz(20.0..24e3);
        units::ratio_to_cents(pitch_hz as f32 / hz).abs()
    };
    [55.0, 220.0, 880.0, 3520.0, 7040.0].map(cents).into_iter().fold(0.0, f32::max)
}

fn our_mistuning(saturation: Saturation) -> f32 {
    mistuning(|hz| {
        let mut ladder = Ladder::new(RATE, hz).with_resonance(1.0).with_saturation(saturation);
        testing::process(&mut ladder, &testing::impulse(144_000))
    })
}

pub(crate) fn rows(table: &Table) {
    let noise = work::input();
    let moog = || work::fundsp(peer::moog_hz(1000.0, 0.7), &[noise]);
    let ladder = || Ladder::new(RATE, 1000.0).with_resonance(0.7);
    table.row("biquad", || {
        let theirs = work::changing(crate_low_pass(48e3, 1000.0))
            .or(work::fundsp(peer::butterpass_hz(1000.0), &[noise]));
        Row::new(work::effect(Biquad::low_pass(RATE, 1000.0)))
            .against("`butterpass_hz` or the `biquad` crate", theirs)
            .faust("fi.lowpass(2, 1000)", &[noise])
            .quality(low_cutoff_errors())
    });
    table.row("biquad, cutoff set before each block", || {
        let mut filters = (
            Biquad::low_pass(RATE, 1000.0),
            DirectForm2Transposed::new(crate_coefficients(48e3, 1e3)),
        );
        let cutoffs = || {
            let mut cutoffs = sweep().into_iter().cycle();
            move || cutoffs.next().unwrap_or(1e3)
        };
        let (mut our_hz, mut their_hz) = (cutoffs(), cutoffs());
        let ours = work::changing(move |block| {
            filters.0.set_cutoff_hz(our_hz());
            filters.0.process(block);
        });
        let theirs = work::changing(move |block| {
            filters.1.update_coefficients(crate_coefficients(48e3, their_hz()));
            block.iter_mut().for_each(|x| *x = filters.1.run(*x));
        });
        Row::new(ours).against("the `biquad` crate", theirs)
    });
    table.row("state-variable", || {
        Row::new(work::effect(Svf::new(RATE, 1000.0).with_q(2.0)))
            .against("`lowpass_hz`", work::fundsp(peer::lowpass_hz(1000.0, 2.0), &[noise]))
            .faust("fi.svf.lp(1000, 2)", &[noise])
    });
    table.row("state-variable, cutoff per sample", || {
        let (mut filter, hz) = (Svf::new(RATE, 1000.0).with_q(2.0), sweep());
        Row::new(work::changing(move |block| filter.process_modulated(block, &hz)))
            .against("`lowpass`", work::fundsp(peer::lowpass(), &[noise, hz, [2.0; BLOCK]]))
            .faust("\\(x, hz).(x : fi.svf.lp(hz, 2))", &[noise, hz])
    });
    table.row("ladder", || {
        let ours = our_mistuning(Saturation::Input);
        let theirs = mistuning(|hz| {
            work::fundsp_output(peer::impulse::<peer::U1>() >> peer::moog_hz(hz, 1.0), 3.0)
        });
        Row::new(work::effect(ladder()))
            .against("`moog_hz`", moog())
            .faust(FAUST_LADDER, &[noise])
            .quality(format!("rings {ours:.2} cents off the cutoff ({theirs:.0})"))
    });
    table.row("ladder, without saturation", || {
        Row::new(work::effect(ladder().with_saturation(Saturation::Off)))
            .faust(FAUST_LADDER, &[noise])
    });
    table.row("ladder, cutoff per sample", || {
        let (mut ladder, hz) = (ladder(), sweep());
        Row::new(work::changing(move |block| ladder.process_modulated(block, &hz)))
            .against("`moog`", work::fundsp(peer::moog(), &[noise, hz, [0.7; BLOCK]]))
    });
    table.row("ladder, every stage saturating", || {
        Row::new(work::effect(ladder().with_saturation(Saturation::EveryStage)))
            .quality(format!("rings {:.1} cents off", our_mistuning(Saturation::EveryStage)))
    });
    table.row("ladder, a voice of 16", || {
        let mut bank = LadderBank::new(RATE, 1000.0).with_resonance(0.7);
        let input = noise.map(|x| [x; BANK_VOICES]);
        let ours = Work::new(BLOCK * BANK_VOICES, move || {
            let mut frames = input;
            bank.process(black_box(&mut frames));
            frames[0][0]
        });
        Row::new(ours).against("`moog_hz`", moog())
    });
    table.row("one-pole", || {
        Row::new(work::effect(OnePole::low_pass(RATE, 1000.0)))
            .against("`lowpole_hz`", work::fundsp(peer::lowpole_hz(1000.0), &[noise]))
            .faust("fi.lowpass(1, 1000)", &[noise])
    });
    table.row("DC blocker", || {
        Row::new(work::effect(DcBlocker::new(RATE)))
            .against("`dcblock`", work::fundsp(peer::dcblock(), &[noise]))
            .faust("fi.dcblocker", &[noise])
    });
    table.row("crossover", || {
        let (mut crossover, mut high) = (Crossover::new(RATE, 200.0), [0.0; BLOCK]);
        Row::new(work::changing(move |block| crossover.split(block, black_box(&mut high))))
    });
}
