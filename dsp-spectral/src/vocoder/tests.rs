use super::*;
use alloc::{vec, vec::Vec};
use dsp_core::{block, clip::Clip, math, prelude::*, testing::*};

const CHORD_HZ: [f64; 5] = [110.0, 164.8, 220.0, 277.2, 3_000.0];

fn chord() -> Vec<f32> {
    let mut sum = vec![0.0; 96_000];
    CHORD_HZ.into_iter().for_each(|hz| block::add(&mut sum, &sine(RATE, hz, 0.1, 2.0)));
    sum
}

/// The right is the left, turned over and at half the level.
fn player(left: Vec<f32>) -> impl StereoSource {
    let right = left.iter().map(|x| -0.5 * x).collect();
    Clip::new(48_000, left, Some(right)).unwrap().player(RATE)
}

fn whole(mut source: impl StereoSource) -> [Vec<f32>; 2] {
    let (latency, frames) = (source.latency_frames(), source.remaining_frames().unwrap());
    render_stereo(&mut source, RATE.seconds(frames + latency as u64))
        .map(|mut side| side.split_off(latency))
}

fn assert_is_the_chord([left, right]: [Vec<f32>; 2], ratio: f64) {
    let spectrum = Spectrum::new(RATE, &left);
    for hz in CHORD_HZ.map(|hz| hz * ratio) {
        assert_near(1_200.0 * (spectrum.peak_hz(0.95 * hz..1.05 * hz) / hz).log2(), 0.0, 0.2);
        assert_near(spectrum.tone_db(hz), -20.0, 0.5);
    }
    assert!(left.iter().zip(right).all(|(left, right)| (0.5 * left + right).abs() < 1e-6));
}

/// The share of the energy that lies within 5 ms of `frame`.
fn share_near(samples: &[f32], frame: usize) -> f32 {
    let energy = |samples: &[f32]| samples.iter().map(|x| x * x).sum::<f32>();
    energy(&samples[frame - 240..frame + 240]) / energy(samples)
}

fn click(frame: usize) -> Vec<f32> {
    (0..48_000).map(|n| f32::from(n == frame)).collect()
}

#[test]
fn both_keep_the_promises() {
    check_params(|| PitchShift::new(RATE, 0.0));
    // Frames of other lengths leave partials at other phases.
    Conformance::stereo_effect(|rate| PitchShift::new(rate, 3.0))
        .seconds(0.8)
        .params()
        .range(PitchShift::SEMITONES, -5.0..=7.0)
        .check();
    // They smear an abrupt start otherwise too, so this one is soft.
    let mut tone = sine(RATE, 220.0, 1.0, 9.0);
    tone.iter_mut().zip(0..).for_each(|(x, n)| *x *= math::smoothstep(n as f32 / 4_800.0));
    let tone = Clip::new(48_000, tone, None).unwrap();
    let stretched = move |rate| TimeStretch::new(tone.player(rate).looping(), 1.5);
    check_params(|| stretched(RATE));
    Conformance::stereo_source(stretched).params().check();
}

#[test]
fn a_chord_keeps_its_pitches_levels_and_image_at_any_stretch() {
    for stretch in [0.25, 0.6, 1.0, 1.5, 4.0] {
        let out = whole(TimeStretch::new(player(chord()), stretch));
        assert_eq!(out[0].len(), (96e3 * f64::from(stretch)).round() as usize);
        assert_is_the_chord(out, 1.0);
    }
}

#[test]
fn each_partial_of_a_chord_lands_on_its_new_pitch_at_its_level() {
    for semitones in [-24.0, -7.0, 0.3, 5.0, 12.0, 24.0] {
        let out = whole(player(chord()).through(PitchShift::new(RATE, semitones)));
        assert_is_the_chord(out, (f64::from(semitones) / 12.0).exp2());
    }
}

#[test]
fn a_click_stays_sharp_and_in_its_place() {
    for frame in [10_000, 20_111, 30_250] {
        let [stretched, _] = whole(TimeStretch::new(player(click(frame)), 1.5));
        assert_near(share_near(&stretched, frame * 3 / 2), 1.0, 0.05);
        for semitones in [-12.0, 5.0] {
            let [shifted, _] =
                whole(player(click(frame)).through(PitchShift::new(RATE, semitones)));
            assert_near(share_near(&shifted, frame), 1.0, 0.05);
        }
    }
}

#[test]
fn without_a_change_both_give_their_input() {
    let stretched = whole(TimeStretch::new(player(chord()), 1.0));
    for [out, _] in [stretched, whole(player(chord()).through(PitchShift::new(RATE, 0.0)))] {
        let errors: Vec<f32> = out.iter().zip(chord()).map(|(a, b)| a - b).collect();
        assert_near(block::peak(&errors), 0.0, 1e-5);
    }
}
