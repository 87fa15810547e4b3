use super::*;
use crate::testing::{Conformance, RATE, Spectrum, assert_near, mean, render, rms, sine};
use crate::units::note_to_hz;
use core::f64::consts::PI;
use std::{vec, vec::Vec};

const EDGED: [Waveform; 3] = [Waveform::Saw, Waveform::Pulse, Waveform::Triangle];

fn conforms<Q: Quality + 'static>(
    waveform: Waveform,
    build: impl Fn(SampleRate) -> Oscillator<Q> + 'static,
) {
    let check = Conformance::source(build)
        .control("pitch", 100.0..=250.0, Oscillator::set_frequency_hz)
        .control("width", 0.2..=0.5, Oscillator::set_width);
    if waveform == Waveform::Pulse { check } else { check.without("width") }.check();
}

fn swept(oscillator: &mut Oscillator<impl Quality>, hz: &[f32]) -> Vec<f32> {
    let mut out = vec![0.0; hz.len()];
    oscillator.render_modulated(&mut out, hz);
    out
}

fn worst_difference(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
}

#[test]
fn every_waveform_keeps_the_promises_in_both_qualities() {
    conforms(Waveform::Sine, |rate| Oscillator::sine(rate, 110.0).with_glide_s(0.02));
    for waveform in EDGED {
        conforms(waveform, move |rate| Oscillator::new(rate, waveform, 110.0).with_glide_s(0.02));
        conforms(waveform, move |rate| Oscillator::new(rate, waveform, 110.0).poly_blep());
    }
}

#[test]
fn a_sine_is_within_130_db_of_the_ideal_at_first_and_after_an_hour() {
    let mut oscillator = Oscillator::sine(RATE, 3001.0);
    let ideal = sine(RATE, 3001.0, 1.0, 1.0);
    let mut second = vec![0.0; ideal.len()];
    for seconds in 0..=3600 {
        oscillator.render(&mut second);
        if seconds % 3600 == 0 {
            crate::block::add_scaled(&mut second, &ideal, -1.0);
            assert!(rms(&second) < rms(&ideal) * 10_f32.powf(-130.0 / 20.0), "at {seconds} s");
        }
    }
}

#[test]
fn harmonics_follow_the_fourier_series() {
    type Series = fn(f64) -> f64;
    let cases: [(Oscillator, Series); 4] = [
        (Oscillator::saw(RATE, 220.0), |k| 2.0 / (PI * k)),
        (Oscillator::square(RATE, 220.0), |k| 4.0 / (PI * k)),
        (Oscillator::square(RATE, 220.0).with_width(0.25), |k| {
            4.0 / (PI * k) * (PI * k / 4.0).sin()
        }),
        (Oscillator::triangle(RATE, 220.0), |k| 8.0 / (PI * k).powi(2)),
    ];
    for (mut clean, amplitude) in cases {
        let small = Spectrum::new(RATE, &render(&mut clean.clone().poly_blep(), 0.5));
        let samples = render(&mut clean, 0.5);
        assert_near(mean(&samples[2400..]), 0.0, 1e-3);
        let clean = Spectrum::new(RATE, &samples);
        for k in [1.0, 3.0, 11.0, 45.0, 81.0] {
            let (hz, expected_db) = (220.0 * k, 20.0 * amplitude(k).abs().log10());
            assert_near(clean.tone_db(hz), expected_db, 0.05);
            if k < 50.0 {
                let x = PI * hz / 48_000.0;
                assert_near(small.tone_db(hz), expected_db + 80.0 * (x.sin() / x).log10(), 0.05);
            }
        }
    }
}

#[test]
fn aliases_stay_under_the_stated_level_on_all_88_keys() {
    for waveform in EDGED {
        for hz in (21..=108).map(|note| note_to_hz(note as f32)) {
            let frames = if hz < 100.0 { 65_536 } else { 16_384 };
            let alias_db =
                |samples: &[f32]| Spectrum::new(RATE, samples).worst_alias_db(&[hz.into()], 20e3);
            let mut clean = Oscillator::new(RATE, waveform, hz);
            let small = alias_db(&render(&mut clean.clone().poly_blep(), RATE.seconds(frames)));
            let clean = alias_db(&render(&mut clean, RATE.seconds(frames)));
            assert!(clean <= -105.0 && small <= -40.0, "{waveform:?} at {hz}: {clean}, {small}");
        }
    }
}

#[test]
fn a_constant_pitch_signal_sounds_as_the_constant_does_in_either_direction() {
    for waveform in EDGED.into_iter().chain([Waveform::Sine]) {
        for hz in [997.0, -997.0] {
            let mut clean = Oscillator::new(RATE, waveform, hz).with_width(0.3);
            let mut small = clean.clone().poly_blep();
            let signal = [hz; 480];
            assert!(
                worst_difference(&swept(&mut clean.clone(), &signal), &render(&mut clean, 0.01))
                    < 2e-4
            );
            assert!(
                worst_difference(&swept(&mut small.clone(), &signal), &render(&mut small, 0.01))
                    < 2e-4
            );
        }
    }
}

#[test]
fn the_stated_latency_lines_a_clean_wave_up_with_a_poly_blep_one() {
    let mut clean = Oscillator::triangle(RATE, 100.0);
    let small = render(&mut clean.clone().poly_blep(), 0.1);
    let latency = clean.latency_frames();
    assert!(worst_difference(&render(&mut clean, 0.1)[latency..], &small) < 0.003);
}

#[test]
fn modulation_through_zero_and_of_the_width_stays_clean() {
    // Both repeat every 10 ms, so whatever lies between multiples of 100 Hz is an alias. The rate
    // is no such multiple.
    let rate = SampleRate::new(48_050).unwrap();
    let wobble = sine(rate, 100.0, 1.0, 1.0);
    let hz: Vec<f32> = wobble.iter().map(|x| 300.0 + 900.0 * x).collect();
    let through_zero = swept(&mut Oscillator::saw(rate, 0.0), &hz);
    assert!(Spectrum::new(rate, &through_zero).worst_alias_db(&[100.0], 20e3) < -85.0);

    let width: Vec<f32> = wobble.iter().map(|x| 0.5 + 0.4 * x).collect();
    let mut pulse = vec![0.0; width.len()];
    Oscillator::square(rate, 0.0).render_pulse_modulated(
        &mut pulse,
        &vec![900.0; width.len()],
        &width,
    );
    assert!(Spectrum::new(rate, &pulse).worst_alias_db(&[100.0], 20e3) < -85.0);
}

#[test]
fn wild_control_signals_give_bounded_sound_at_any_block_length() {
    let mut rng = Seed(3).rng();
    let wild = [f32::NAN, f32::INFINITY, -1e30, 0.0, 0.3, 440.0, -23_000.0, 30_000.0];
    let [hz, width] =
        [(); 2].map(|()| (0..4000).map(|_| *rng.pick(&wild).unwrap()).collect::<Vec<_>>());
    for waveform in EDGED {
        let renders = [4000, 37].map(|block| {
            let (mut oscillator, mut out) = (Oscillator::new(RATE, waveform, 0.0), vec![0.0; 4000]);
            for (i, out) in out.chunks_mut(block).enumerate() {
                oscillator.render_pulse_modulated(out, &hz[i * block..], &width[i * block..]);
            }
            out
        });
        assert!(renders[0] == renders[1] && block::peak(&renders[0]) < 5.0);
    }
}
