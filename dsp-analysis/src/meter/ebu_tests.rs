//! The signals of EBU Tech 3341 and 3342, made as those describe, against the readings they ask for.

use super::{LoudnessMeter, Meter};
use dsp_core::testing::{RATE, assert_near, sine};
use dsp_core::{SampleRate, stereo::SpeakerMask};

const SILENT: f64 = -200.0;

fn tone(rate: SampleRate, dbfs: f64, seconds: f64) -> Vec<f32> {
    sine(rate, 1_000.0, 10_f64.powf(dbfs / 20.0), seconds)
}

/// A stereo sine of 1 kHz, at each of these levels for so many seconds.
fn play(meter: &mut LoudnessMeter, steps: &[(f64, f64)]) {
    steps
        .iter()
        .map(|&(dbfs, seconds)| tone(RATE, dbfs, seconds))
        .for_each(|x| meter.push(&[&x, &x]));
}

fn after(steps: &[(f64, f64)]) -> LoudnessMeter {
    let mut meter = LoudnessMeter::new(RATE, 2);
    play(&mut meter, steps);
    meter
}

#[test]
fn cases_1_to_5_of_3341_gate_the_integrated_loudness() {
    for steps in [
        &[(-23.0, 20.0)][..],
        &[(-36.0, 10.0), (-23.0, 60.0), (-36.0, 10.0)],
        &[(-72.0, 10.0), (-36.0, 10.0), (-23.0, 60.0), (-36.0, 10.0), (-72.0, 10.0)],
        &[(-26.0, 20.0), (-20.0, 20.1), (-26.0, 20.0)],
    ] {
        assert_near(after(steps).lufs().unwrap(), -23.0, 0.1);
    }
}

#[test]
fn cases_9_and_12_of_3341_hold_the_short_term_and_the_momentary_loudness_still() {
    let (long, short) = ([(-20.0, 1.34), (-30.0, 1.66)], [(-20.0, 0.18), (-30.0, 0.22)]);
    let (mut slow, mut fast) = (after(&long), after(&short));
    for step in 0..4 {
        play(&mut slow, &long[step % 2..][..1]);
        play(&mut fast, &short[step % 2..][..1]);
        assert_near(slow.short_term_lufs().unwrap(), -23.0, 0.1);
        assert_near(fast.momentary_lufs().unwrap(), -23.0, 0.1);
    }
}

#[test]
fn cases_10_and_13_of_3341_find_a_maximum_wherever_it_falls() {
    for shift in (0..20).map(f64::from) {
        let long = after(&[(SILENT, 0.15 * shift), (-23.0, 3.0), (SILENT, 1.0)]);
        let short = after(&[(SILENT, 0.02 * shift), (-23.0, 0.4), (SILENT, 1.0)]);
        assert_near(long.max_short_term_lufs().unwrap(), -23.0, 0.1);
        assert_near(short.max_momentary_lufs().unwrap(), -23.0, 0.1);
    }
}

#[test]
fn cases_1_to_4_of_3342_give_the_loudness_range() {
    for (levels, range_lu) in [
        (&[-20.0, -30.0][..], 10.0),
        (&[-20.0, -15.0], 5.0),
        (&[-40.0, -20.0], 20.0),
        (&[-50.0, -35.0, -20.0, -35.0, -50.0], 15.0),
    ] {
        let steps: Vec<_> = levels.iter().map(|&dbfs| (dbfs, 20.0)).collect();
        assert_near(after(&steps).loudness_range_lu().unwrap(), range_lu, 0.1);
    }
    assert_eq!(after(&[(-20.0, 2.9)]).loudness_range_lu(), None);
}

#[test]
fn each_channel_of_7_1_has_the_weight_of_bs_1770() {
    let lufs = |loud: usize| {
        let mut meter = LoudnessMeter::new(RATE, 8).with_speakers(SpeakerMask::usual(8));
        meter.push(
            &[0, 1, 2, 3, 4, 5, 6, 7]
                .map(|c| tone(RATE, if c == loud { -20.0 } else { SILENT }, 0.5)),
        );
        meter.lufs().map(|lufs| (10.0 * lufs).round() / 10.0)
    };
    let (front, side) = (Some(-23.0), Some(-21.5));
    assert_eq!(
        [0, 1, 2, 3, 4, 5, 6, 7].map(lufs),
        [front, front, front, None, front, front, side, side]
    );
}

#[test]
fn rates_that_only_files_have_are_measured_too() {
    for (rate_hz, hz, expected) in
        [(1_536_000, 1_000.0, -23.0), (4_000, 400.0, -23.7), (1_000, 200.0, -23.95)]
    {
        let angle = std::f64::consts::TAU * hz / f64::from(rate_hz);
        let x: Vec<f32> = (0..rate_hz).map(|n| 0.1 * (angle * f64::from(n)).sin() as f32).collect();
        let mut meter = Meter::at_any_rate(rate_hz, 1);
        meter.push(&[x]);
        assert_near(meter.reading().lufs.unwrap(), expected, 0.1);
    }
}
