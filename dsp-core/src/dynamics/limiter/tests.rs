use super::*;
use crate::testing::{Conformance, RATE, Spectrum, assert_near, impulse, sine};
use std::{vec, vec::Vec};

fn limit(limiter: &mut Limiter, left: &[f32], right: &[f32]) -> [Vec<f32>; 2] {
    let tail = vec![0.0; 2 * limiter.latency_frames()];
    let [mut left, mut right] = [left, right].map(|channel| [channel, &tail].concat());
    limiter.process(&mut left, &mut right);
    [left, right]
}

/// The meter picks its interpolator by the rate, so this takes the higher reading of its two.
fn true_peak_db(samples: &[f32]) -> f32 {
    let [short, long] = [48_000, 96_000].map(|hz| {
        let mut meter = ebur128::EbuR128::new(1, hz, ebur128::Mode::TRUE_PEAK).unwrap();
        meter.add_frames_f32(samples).unwrap();
        meter.true_peak(0).unwrap() as f32
    });
    units::gain_to_db(short.max(long))
}

/// Signals with peaks between their samples, whose level leaps about by up to 80 dB.
fn hard_signals(seed: Seed, frames: usize) -> impl Iterator<Item = Vec<f32>> {
    (0..8).map(move |kind| {
        let rng = &mut seed.stream(kind).rng();
        let (near_nyquist, period) = (rng.uniform(0.4..=0.5), 2 + rng.below(40) as usize);
        let (mut level, growth) = (1.0, rng.uniform(1.001..=1.05));
        let sample = |i: usize| {
            if rng.chance(0.001) {
                level = units::db_to_gain(rng.uniform(-10.0..=70.0));
            }
            let sign = |is_high: bool| if is_high { 1.0 } else { -1.0 };
            match kind {
                0 => level * rng.normal(),
                1 => level * sign(rng.chance(0.5)),
                2 => level * sign(i % period < period / 2),
                3 => level * math::sin_cycles(near_nyquist * i as f32),
                4 => level * math::sin_cycles(0.25 * i as f32 + 0.125),
                5 => level * f32::from(rng.chance(0.01)),
                // Nyquist with a slip of phase has the highest peak that its samples allow.
                6 => level * sign((i + i / period).is_multiple_of(2)),
                _ => libm::powf(growth, (i % 300) as f32) * sign(rng.chance(0.5)),
            }
        };
        (0..frames).map(sample).collect()
    })
}

#[test]
fn the_limiter_conforms() {
    Conformance::stereo_effect(|rate| Limiter::new(rate, -9.0))
        .control("ceiling", -30.0..=0.0, Limiter::set_ceiling_db)
        .control("release", 0.001..=2.0, Limiter::set_release_s)
        .check();
}

#[test]
fn no_sample_passes_the_ceiling_and_no_true_peak_by_more_than_a_thousandth_of_a_decibel() {
    let mut worst_db = f32::MIN;
    for hz in [8_000, 22_050, 44_100, 48_000, 88_200, 96_000, 128_000, 192_000, 352_800, 384_000] {
        let rate = SampleRate::new(hz).unwrap();
        for (round, release_s) in [0.001, 0.01, 0.08].into_iter().enumerate() {
            for signal in hard_signals(Seed(hz.into()).stream(round as u64), 20_000) {
                let mut limiter = Limiter::new(rate, -0.3).with_release_s(release_s);
                let [out, _] = limit(&mut limiter, &signal, &vec![0.0; signal.len()]);
                assert!(block::peak(&out) <= units::db_to_gain(-0.3), "at {hz} Hz");
                let over_db = true_peak_db(&out) + 0.3;
                assert!(over_db > -0.1, "it wastes {over_db} dB at {hz} Hz");
                worst_db = worst_db.max(over_db);
            }
        }
    }
    assert!(worst_db < 0.0015, "{worst_db} dB over");
}

#[test]
fn under_the_ceiling_it_is_a_pure_delay_of_the_stated_latency() {
    for rate in [SampleRate::MIN, RATE, SampleRate::MAX] {
        let mut limiter = Limiter::new(rate, 0.0);
        let (left, right) = (sine(rate, 100.0, 0.99, 0.1), impulse(rate.frames(0.1) as usize));
        let out = limit(&mut limiter, &left, &right);
        for (out, input) in out.iter().zip([left, right]) {
            let input: Vec<f32> = input.into_iter().map(math::sanitize).collect();
            assert!(out[limiter.latency_frames()..][..input.len()] == input);
        }
        assert_eq!(limiter.gain_reduction_db(), 0.0);
    }
}

#[test]
fn a_loud_bass_note_is_turned_down_on_both_sides_without_distortion() {
    let mut limiter = Limiter::new(RATE, -1.0);
    let (mut left, mut right) = (sine(RATE, 30.0, 0.1, 2.0), sine(RATE, 30.0, 10.0, 2.0));
    limiter.process(&mut left, &mut right);
    assert_near(limiter.gain_reduction_db(), 21.0, 0.02);
    assert_near(Spectrum::new(RATE, &left[48_000..]).tone_db(30.0), -41.0, 0.02);
    assert!(Spectrum::new(RATE, &right[48_000..]).band_db(45.0..20_000.0) < -120.0);
}

#[test]
fn the_gain_recovers_with_the_release_time_and_then_is_exactly_one() {
    for rate in [SampleRate::MIN, RATE, SampleRate::MAX] {
        let mut limiter = Limiter::new(rate, 0.0).with_release_s(0.2);
        limit(&mut limiter, &[100.0], &[0.0]);
        let mut shortfall_after = |seconds: f64| {
            let silence = vec![0.0; rate.frames(seconds) as usize];
            limiter.process(&mut silence.clone(), &mut silence.clone());
            1.0 - units::db_to_gain(-limiter.gain_reduction_db())
        };
        let early = shortfall_after(0.1);
        assert_near(shortfall_after(0.2) / early, (-1.0_f64).exp(), 0.005);
        assert_eq!(shortfall_after(1.5), 0.0);
    }
}
