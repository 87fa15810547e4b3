//! The combinators of `compose` keep the promises, and agree with closed forms.

use approx::assert_abs_diff_eq;
use core::f64::consts::PI;
use dsp_core::combinator::Gain;
use dsp_core::distortion::{ClipShape, Clipper};
use dsp_core::filter::{Ladder, Svf};
use dsp_core::testing::{self, Conformance, RATE, Spectrum, check_params};
use dsp_core::testing::{impulse, process, render, render_stereo, sine};
use dsp_core::{block, compose::*, dynamics::Limiter, math, oscillator::Oscillator, prelude::*};
use dsp_core::{stereo::Width, units};

fn clipper(rate: SampleRate) -> Clipper {
    Clipper::new(rate, ClipShape::Soft, 6.0)
}

/// `input`, `frames` later.
fn late(input: &[f32], frames: usize) -> Vec<f32> {
    [&vec![0.0; frames], &input[..input.len() - frames]].concat()
}

fn process_stereo(effect: &mut impl StereoEffect, input: [&[f32]; 2]) -> [Vec<f32>; 2] {
    let [mut left, mut right] = input.map(<[f32]>::to_vec);
    effect.process(&mut left, &mut right);
    [left, right]
}

#[test]
fn closures_keep_the_promises() {
    Conformance::effect(|rate| {
        let (share, mut low) = (1.0 - math::exp(-3000.0 / rate.hz()), 0.0);
        FnEffect::new(rate, move |x| {
            low = math::sanitize(math::lerp(low, x, share));
            low
        })
    })
    .check();
    Conformance::stereo_effect(|rate| FnEffect::stereo(rate, |[left, right]| [right, -left]))
        .check();
}

#[test]
fn a_closure_is_not_idle_while_it_sounds_or_remembers() {
    let mut offset = FnEffect::new(RATE, |x| x + 0.5);
    process(&mut offset, &[0.0; 9]);
    assert!(!offset.is_idle());

    let mut line = [0.0; 3];
    let delay = move |x| {
        let oldest = line[2];
        line = [x, line[0], line[1]];
        oldest
    };
    let mut delay = FnEffect::new(RATE, delay).with_memory_s(3.0 / RATE.hz());
    let idle = impulse(9).into_iter().map(|x| (process(&mut delay, &[x]), delay.is_idle()).1);
    assert_eq!(idle.collect::<Vec<_>>(), [[false; 7].as_slice(), &[true; 2]].concat());
}

#[test]
fn blends_and_parallel_paths_keep_the_promises() {
    Conformance::effect(|rate| clipper(rate).dry_wet(0.5).unwrap())
        .control("wet", 0.0..=1.0, DryWet::set_wet)
        .check();
    Conformance::stereo_effect(|rate| {
        let limited = Limiter::new(rate, -12.0).dry_wet(0.5).unwrap();
        Width::new(rate, 2.0).parallel(limited).unwrap()
    })
    .check();
    Conformance::source(|rate| {
        Oscillator::sine(rate, 110.0).mix_aligned(Oscillator::saw(rate, 110.0)).unwrap()
    })
    .check();
}

#[test]
fn a_blend_of_a_late_effect_does_not_comb() {
    let (left, right) = (sine(RATE, 1600.0, 0.5, 0.05), sine(RATE, 700.0, 0.25, 0.05));
    let mut blend = FrameDelay::new(RATE, 15).then(Gain::new(RATE, -1.0)).dry_wet(0.25).unwrap();
    let halved: Vec<_> = late(&left, 15).iter().map(|x| 0.5 * x).collect();
    assert_abs_diff_eq!(process(&mut blend, &left)[..], halved[..], epsilon = 1e-6);

    // Under its ceiling a limiter only delays, by more than fits inline.
    let mut blend = Limiter::new(RATE, 0.0).dry_wet(0.3).unwrap();
    let out = process_stereo(&mut blend, [&left, &right]);
    assert_eq!(blend.latency_frames(), 176);
    assert_abs_diff_eq!(out[0][..], late(&left, 176)[..], epsilon = 1e-6);
    assert_abs_diff_eq!(out[1][..], late(&right, 176)[..], epsilon = 1e-6);
}

#[test]
fn parallel_paths_cancel_whichever_is_later() {
    for (a, b) in [(0, 0), (3, 40), (500, 7)] {
        let inverted = FrameDelay::new(RATE, b).then(Gain::new(RATE, -1.0));
        let mut pair = FrameDelay::new(RATE, a).parallel(inverted).unwrap();
        assert_eq!(pair.latency_frames(), a.max(b));
        assert_eq!(block::peak(&process(&mut pair, &sine(RATE, 1000.0, 1.0, 0.1))), 0.0);
    }
}

#[test]
fn an_aligned_saw_and_sine_add_in_phase() {
    let (saw, sine) = (|| Oscillator::saw(RATE, 1600.0), || Oscillator::sine(RATE, 1600.0));
    let level = |out: &[f32]| 10_f64.powf(Spectrum::new(RATE, out).tone_db(1600.0) / 20.0);
    // A saw's fundamental is 2/π, and its 15 frames of latency are half a cycle here.
    let plain = render(&mut saw().mix(sine()), 0.5);
    assert_abs_diff_eq!(level(&plain), 1.0 - 2.0 / PI, epsilon = 0.002);
    let aligned = render(&mut saw().mix_aligned(sine()).unwrap(), 0.5);
    assert_abs_diff_eq!(level(&aligned), 1.0 + 2.0 / PI, epsilon = 0.002);
    let [left, right] =
        render_stereo(&mut sine().stereo().mix_aligned(saw().stereo()).unwrap(), 0.5);
    assert_eq!([left, right], [&aligned[..]; 2]);
}

#[test]
fn an_aligned_mix_lasts_until_its_delayed_source_has_ended() {
    let (saw, sine) = (Oscillator::saw(RATE, 100.0), Oscillator::sine(RATE, 130.0));
    let mut mix = saw.take(0.005).mix_aligned(sine.take(0.01)).unwrap();
    for remaining in (1..=480 + 15).rev() {
        assert_eq!(mix.remaining_frames(), Some(remaining));
        let mut out = [0.0];
        mix.render(&mut out);
        assert!(remaining > 15 || (out[0] == 0.0) == (remaining == 1));
    }
    assert!(mix.is_finished() && mix.is_idle());
}

#[test]
fn feedback_keeps_the_promises() {
    Conformance::effect(|rate| Svf::new(rate, 900.0).fed_back(0.01, 0.5).unwrap())
        .control("loop gain", -0.8..=0.8, FeedbackLoop::set_loop_gain)
        .check();
    Conformance::stereo_effect(|rate| Width::new(rate, 0.5).fed_back(0.001, -0.5).unwrap()).check();
}

#[test]
fn feedback_repeats_on_its_period_whatever_the_latency() {
    for (period, latency) in [(1, 0), (7, 6), (64, 0), (100, 31), (300, 2)] {
        let period_s = period as f32 / RATE.hz();
        let mut comb = FrameDelay::new(RATE, latency).fed_back(period_s, -0.5).unwrap();
        let mut expected = vec![0.0; 9 * period];
        for (trip, x) in expected.iter_mut().skip(latency).step_by(period).enumerate() {
            *x = (-0.5_f32).powi(trip as i32);
        }
        assert_eq!(process(&mut comb, &impulse(9 * period)), expected);
    }
}

#[test]
fn feedback_around_a_gain_of_a_thousand_stays_bounded() {
    let mut howl = Gain::new(RATE, 1000.0).fed_back(0.0002, 1.0).unwrap();
    let peak = block::peak(&process(&mut howl, &impulse(48_000)));
    assert!((1990.0..=2000.0).contains(&peak), "{peak}");
}

#[test]
fn oversampling_keeps_the_promises() {
    Conformance::effect(|rate| Oversampled::new(rate, 4, |fast| Ladder::new(fast, 900.0)).unwrap())
        .control("cutoff", 200.0..=3000.0, |ladder, hz| ladder.effect.set_cutoff_hz(hz))
        .check();
    Conformance::stereo_effect(|rate| {
        Oversampled::new(rate, 2, |fast| clipper(fast).dual_mono()).unwrap()
    })
    .check();
}

#[test]
fn oversampling_is_flat_and_late_by_what_it_says() {
    for (factor, inner, latency) in [(1, 5, 5), (2, 0, 31), (2, 3, 33), (4, 0, 31), (4, 5, 33)] {
        for hz in [100.0, 10_000.0, 20_000.0] {
            let mut wire =
                Oversampled::new(RATE, factor, |fast| FrameDelay::new(fast, inner)).unwrap();
            let tone = sine(RATE, hz, 1.0, 0.02);
            let out = process(&mut wire, &tone);
            assert_eq!(wire.latency_frames(), latency);
            assert_abs_diff_eq!(out[100..], late(&tone, latency)[100..], epsilon = 1e-3);
        }
    }
}

#[test]
fn oversampling_removes_the_alias_of_a_cube() {
    // sin³ is ¾ of the tone and ¼ of its third harmonic, which folds from 33 to 15 kHz.
    let cube = |rate| FnEffect::new(rate, |x| x * x * x);
    let levels = |factor| {
        let mut effect = Oversampled::new(RATE, factor, cube).unwrap();
        let out = process(&mut effect, &testing::sine(RATE, 11_000.0, 1.0, 0.5));
        [11_000.0, 15_000.0].map(|hz| Spectrum::new(RATE, &out).tone_db(hz) as f32)
    };
    assert_abs_diff_eq!(levels(1)[..], [0.75, 0.25].map(units::gain_to_db)[..], epsilon = 0.01);
    for [tone_db, alias_db] in [2, 4].map(levels) {
        println!("alias {alias_db}");
        assert_abs_diff_eq!(tone_db, units::gain_to_db(0.75), epsilon = 0.01);
        assert!(alias_db < -90.0, "{alias_db}");
    }
}

#[test]
fn oversampling_gives_way_at_high_rates() {
    let factor = |hz| Oversampled::new(SampleRate::new(hz).unwrap(), 4, clipper).unwrap().factor();
    assert_eq!([96_000, 96_001, 192_000, 384_000].map(factor), [4, 2, 2, 1]);
}

#[test]
fn a_mono_source_plays_into_both_channels_of_a_stereo_effect() {
    let tone = || Oscillator::sine(RATE, 440.0);
    let flip = FnEffect::stereo(RATE, |[left, right]| [left, -right]);
    let [left, right] = render_stereo(&mut tone().through_stereo(flip).unwrap(), 0.01);
    assert_eq!([left, right], [1.0, -1.0].map(|gain| render(&mut tone().gain(gain), 0.01)));
}

#[test]
fn tables_are_passed_on() {
    check_params(|| {
        let fuzz = Oversampled::new(RATE, 2, clipper).unwrap().dry_wet(0.5).unwrap();
        let comb = Svf::new(RATE, 900.0).fed_back(0.01, 0.5).unwrap();
        fuzz.parallel(comb.then(FnEffect::new(RATE, f32::abs)).named("comb")).unwrap()
    });
    assert_eq!([DryWet::WET.key, FeedbackLoop::LOOP_GAIN.key], ["wet", "loop_gain"]);
}

#[test]
fn what_cannot_be_combined_says_why() {
    let fast = SampleRate::new(96_000).unwrap();
    let tone = |rate| Oscillator::sine(rate, 1000.0);
    let errors = [
        tone(RATE).mix_aligned(tone(fast)).err(),
        clipper(RATE).parallel(clipper(fast)).err(),
        tone(RATE).through_stereo(Width::new(fast, 1.0)).err(),
    ];
    assert_eq!(errors, [Some(ComposeError::RatesDiffer(RATE, fast)); 3]);
    let ignored = Oversampled::new(RATE, 2, |_| clipper(RATE));
    assert_eq!(ignored.err(), Some(ComposeError::RatesDiffer(fast, RATE)));
    for factor in [0, 3, usize::MAX] {
        let error = Oversampled::new(RATE, factor, clipper).unwrap_err().to_string();
        assert_eq!(error, format!("cannot oversample by {factor}; use 1, 2 or 4"));
    }
    for period_s in [0.0005, -1.0, 11.0, f32::NAN] {
        let error = clipper(RATE).fed_back(period_s, 0.5).unwrap_err().to_string();
        assert_eq!(error, format!("period_s: {period_s} is out of range; use 0.00066666666 to 10"));
    }
}
