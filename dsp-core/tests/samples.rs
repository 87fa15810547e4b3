//! Single samples, mixed at random with blocks, agree with blocks alone.
#![cfg(feature = "alloc")]

use dsp_core::delay::{AllPassFilter, CombFilter, Delay, TapeEcho};
use dsp_core::distortion::{Antialiasing, BitCrusher, ClipShape, Clipper, Wavefolder};
use dsp_core::dynamics::{Compressor, EnvelopeFollower, Expander, Gate};
use dsp_core::testing::{RATE, assert_no_alloc, render};
use dsp_core::{
    combinator::Gain, filter::*, modulation::*, oscillator::*, param::Parameters, prelude::*,
};
use proptest::prelude::*;

const FRAMES: usize = 2_400;

/// Plays a clone by blocks and another by turns, and moves a parameter of both half way.
fn agrees<T: Clone + Parameters>(
    name: &str,
    subject: T,
    cuts: &[usize],
    one: impl Fn(&mut T, f32, f32) -> f32,
    many: impl Fn(&mut T, &mut [f32], &[f32]),
) {
    let noise = render(&mut Noise::white(RATE, Seed(1)), RATE.seconds(FRAMES as u64));
    let hz: Vec<f32> = (0..FRAMES).map(|n| 700.0 + 500.0 * (n as f32 / 90.0).sin()).collect();
    let (mut subjects, mut outs) = ([subject.clone(), subject], [noise.clone(), noise]);
    for half in [0..FRAMES / 2, FRAMES / 2..FRAMES] {
        many(&mut subjects[0], &mut outs[0][half.clone()], &hz[half.clone()]);
        let (mut at, mixed) = (half.start, &mut subjects[1]);
        for (turn, cut) in cuts.iter().cycle().enumerate().take(FRAMES) {
            let (span, out) = (at..half.end.min(at + cut), &mut outs[1]);
            at = span.end;
            assert_no_alloc(|| match turn % 2 {
                0 => span.for_each(|n| out[n] = one(mixed, out[n], hz[n])),
                _ => many(mixed, &mut out[span.clone()], &hz[span]),
            });
        }
        for subject in &mut subjects {
            let index = cuts[0] % subject.param_count().max(1);
            subject.param_info(index).inspect(|info| subject.set_param(index, info.value_at(0.45)));
        }
    }
    let error = outs[0].iter().zip(&outs[1]).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
    let peak = dsp_core::block::peak(&outs[0]);
    assert!(peak > 1e-3 && error < 1e-4 * peak.max(1.0), "{name}: {error} of {peak}");
}

macro_rules! check {
    ($cuts:ident, $one:expr, $many:expr; $($subject:expr),* $(,)?) => {
        $(agrees(stringify!($subject), $subject, &$cuts, $one, $many);)*
    };
}

fn triggered<T>(mut envelope: T, trigger: fn(&mut T)) -> T {
    trigger(&mut envelope);
    envelope
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn sources_tick_as_they_render(cuts in prop::collection::vec(1..90_usize, 3..9)) {
        check!(cuts, |source, _, _| source.tick(), |source, out, _| source.render(out);
            Oscillator::sine(RATE, 997.0), Oscillator::saw(RATE, 997.0), Oscillator::square(RATE, -997.0),
            Oscillator::triangle(RATE, 997.0), Oscillator::saw(RATE, 997.0).with_glide_s(0.01).poly_blep(),
            Oscillator::square(RATE, 997.0).poly_blep(), Supersaw::new(RATE, 440.0, Seed(1)),
            SyncOscillator::new(RATE, 220.0, 2.5), PmOscillator::new(RATE, 220.0).with_index(2.0),
            RandomImpulses::new(RATE, 900.0, Seed(1)), Noise::white(RATE, Seed(2)), Noise::pink(RATE, Seed(2)),
            Lfo::new(RATE, LfoShape::Square, 90.0), triggered(Adsr::new(RATE), |adsr| adsr.gate_on(1.0)),
            triggered(Percussive::new(RATE, 0.001, 0.03), |hit| hit.trigger(1.0)),
            triggered(Exponential::new(RATE, 0.01), |hit| hit.trigger(1.0)),
        );
        check!(cuts, |source, _, hz| source.tick_modulated(hz), |source, out, hz| source.render_modulated(out, hz);
            Oscillator::sine(RATE, 0.0), Oscillator::saw(RATE, 0.0), Oscillator::square(RATE, 0.0),
            Oscillator::triangle(RATE, 0.0).poly_blep(), Supersaw::new(RATE, 440.0, Seed(1)), PmOscillator::new(RATE, 220.0),
        );
    }

    #[test]
    fn effects_take_samples_as_they_take_blocks(cuts in prop::collection::vec(1..90_usize, 3..9)) {
        let ladder = |saturation| Ladder::new(RATE, 900.0).with_resonance(0.7).with_saturation(saturation);
        let clipper = |shape, antialiasing| Clipper::new(RATE, shape, 12.0).with_antialiasing(antialiasing);
        check!(cuts, |effect, x, _| effect.process_sample(x), |effect, block, _| effect.process(block);
            Biquad::peak(RATE, 300.0, 9.0), Biquad::high_pass(RATE, 20.0), Svf::new(RATE, 900.0).with_q(8.0),
            RawBiquad::new(RATE, [0.1, 0.2, 0.1, -1.0, 0.4]).unwrap(), OnePole::low_pass(RATE, 900.0), DcBlocker::new(RATE),
            ladder(Saturation::Input), ladder(Saturation::EveryStage), ladder(Saturation::Off),
            Fir::windowed_sinc(RATE, 4e3), ResonatorBank::new(RATE, 220.0), CombFilter::new(RATE, 500.0),
            AllPassFilter::new(RATE, 0.001), Delay::new(RATE, 0.003).with_feedback(0.9), TapeEcho::new(RATE, 0.01),
            clipper(ClipShape::Soft, Antialiasing::Off), clipper(ClipShape::Hard, Antialiasing::Antiderivative),
            clipper(ClipShape::Asymmetric, Antialiasing::Antiderivative), clipper(ClipShape::Soft, Antialiasing::Oversample2x),
            BitCrusher::new(RATE, 6.0).with_hold_hz(9e3), Wavefolder::new(RATE, 9.0), RingModulator::new(RATE, 300.0),
            Compressor::new(RATE, -20.0, 4.0), Gate::new(RATE), Expander::new(RATE), EnvelopeFollower::new(RATE),
            triggered(Sidechain::new(RATE), Sidechain::trigger), Gain::new(RATE, 0.5),
        );
        check!(cuts, |filter, x, hz| filter.process_sample_modulated(x, hz), |filter, block, hz| filter.process_modulated(block, hz);
            Biquad::low_pass(RATE, 300.0), Svf::new(RATE, 900.0), OnePole::high_pass(RATE, 900.0),
            ladder(Saturation::Input), ladder(Saturation::Off),
        );
    }
}
