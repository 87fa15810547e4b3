use super::*;
use crate::param::Parameters;
use crate::testing::{Conformance, RATE, Spectrum, assert_near, impulse, max_step, rms, sine};
use crate::testing::{decay_time_s, echo_density, spectral_peakiness};
use crate::{block, oscillator::Noise, testing::render, units::gain_to_db};
use std::{vec, vec::Vec};

fn undamped(rate: SampleRate, decay_s: f32, size: f32) -> Reverb {
    Reverb::new(rate, decay_s).with_size(size).with_damping(0.0).with_mix(1.0)
}

fn response(mut reverb: Reverb, seconds: f32) -> [Vec<f32>; 2] {
    let mut left = impulse(reverb.sample_rate().frames(seconds) as usize);
    let mut right = left.clone();
    reverb.process(&mut left, &mut right);
    [left, right]
}

#[test]
fn a_new_reverb_has_the_defaults_of_its_table() {
    let reverb = Reverb::new(RATE, Reverb::DECAY_S.default);
    assert!(reverb.params().all(|info| reverb.param_by_key(info) == Some(info.default)));
}

#[test]
fn the_reverb_conforms() {
    Conformance::stereo_effect(|rate| Reverb::new(rate, 0.5).with_pre_delay_s(0.01))
        .control("decay", 0.1..=60.0, Reverb::set_decay_s)
        .control("damping", 0.0..=1.0, Reverb::set_damping)
        .control("size", 0.0..=1.0, Reverb::set_size)
        .control("pre-delay", 0.0..=0.1, Reverb::set_pre_delay_s)
        .control("mix", 0.0..=1.0, Reverb::set_mix)
        .seconds(0.3)
        // Delays round to frames, so a tone meets other modes at each rate.
        .random()
        .check();
}

#[test]
fn it_decays_in_the_time_asked_for_and_keeps_the_power() {
    for (hz, decay_s) in [8_000, 44_100, 384_000]
        .into_iter()
        .flat_map(|hz| [0.2, 0.5, 2.0].map(|decay_s| (hz, decay_s)))
        .chain([(8_000, 60.0), (48_000, 20.0), (96_000, 6.0), (48_000, 0.1)])
    {
        let rate = SampleRate::new(hz).unwrap();
        for size in [0.0, 0.5, 1.0] {
            for channel in response(undamped(rate, decay_s, size), decay_s) {
                let ratio = decay_time_s(rate, &channel) / f64::from(decay_s);
                assert!((ratio - 1.0).abs() < 0.05, "{ratio} at {hz} Hz, {decay_s} s, size {size}");
                assert_near(rms(&channel).powi(2) * channel.len() as f32, 1.0, 0.25);
            }
        }
    }
}

#[test]
fn damping_halves_the_decay_time_at_its_frequency_and_spares_the_middle() {
    for rate in [RATE, SampleRate::new(96_000).unwrap()] {
        let [left, _] = response(undamped(rate, 3.0, 0.5).with_damping(0.5), 1.5);
        let level_db = |start_s: f64, band_hz| {
            let slice = &left[rate.frames(start_s) as usize..][..rate.frames(0.5) as usize];
            Spectrum::new(rate, slice).band_db(band_hz)
        };
        for (band_hz, decay_s) in [(100.0..1_000.0, 3.0), (4_700.0..5_300.0, 1.5)] {
            let fall_db = level_db(0.0, band_hz.clone()) - level_db(1.0, band_hz);
            assert_near(60.0 / fall_db, decay_s, 0.1 * decay_s);
        }
    }
}

#[test]
fn the_tail_is_as_dense_as_noise_hardly_rings_and_differs_between_the_sides() {
    for (size, most_peakiness) in [(0.0, 1.5), (0.5, 1.25), (1.0, 1.15)] {
        for decay_s in [2.0, 8.0] {
            let [left, right] = response(undamped(RATE, decay_s, size), decay_s);
            assert_near(echo_density(RATE, &left, 0.15), 1.0, 0.15);
            let peakiness = spectral_peakiness(RATE, &left, 200.0..4_000.0);
            assert!(peakiness < most_peakiness, "{peakiness} at {decay_s} s, size {size}");
            assert_near(left.iter().zip(&right).map(|(l, r)| l * r).sum::<f32>(), 0.0, 0.05);
        }
    }
}

#[test]
fn the_first_reflection_comes_after_the_pre_delay() {
    for (pre_delay_s, frames) in [(0.0, 16), (0.02, 960), (9.0, 12_000)] {
        let [left, right] = response(undamped(RATE, 1.0, 1.0).with_pre_delay_s(pre_delay_s), 0.3);
        assert_eq!(
            left.iter().zip(&right).position(|(l, r)| l.abs() + r.abs() > 0.0),
            Some(frames)
        );
    }
}

#[test]
fn it_sleeps_once_the_tail_is_inaudible_and_wakes_for_new_sound() {
    let mut reverb = undamped(RATE, 0.5, 0.5);
    for _ in 0..2 {
        let mut left = impulse(96_000);
        reverb.process(&mut left, &mut vec![0.0; 96_000]);
        let end = left.iter().rposition(|&x| x != 0.0).unwrap();
        assert!(reverb.is_idle() && end > 48_000 && block::peak(&left[end - 4800..]) < 1e-7);
    }
}

#[test]
fn a_hail_of_changes_makes_no_click_and_no_blow_up() {
    let (mut reverb, mut rng) = (undamped(RATE, 2.0, 0.5), Seed(1).rng());
    let mut left = sine(RATE, 100.0, 0.5, 3.0);
    for block in left.chunks_mut(100) {
        reverb.set_size(rng.unit());
        reverb.set_decay_s(rng.uniform(0.1..=60.0));
        reverb.set_damping(rng.unit());
        reverb.set_pre_delay_s(rng.uniform(0.0..=0.25));
        reverb.process(block, &mut [0.0; 100]);
    }
    // A sine of 100 Hz moves by 1.3% of its peak in a frame.
    let (peak, step) = (block::peak(&left), max_step(&left));
    assert!(peak < 1.0 && step < 0.03 * peak, "a step of {step} and a peak of {peak}");
    assert!(Spectrum::new(RATE, &left).band_db(2_000.0..24_000.0) < -80.0);
}

/// The wet sound of `noise_s` of noise, with `automate` called with the time in each 10 ms.
fn automated(
    mut reverb: Reverb,
    [noise_s, seconds]: [f64; 2],
    automate: impl Fn(&mut Reverb, f32),
) -> Vec<f32> {
    let [mut left, mut right] =
        [1, 2].map(|seed| render(&mut Noise::white(RATE, Seed(seed)).take(noise_s), seconds));
    for (index, (left, right)) in left.chunks_mut(480).zip(right.chunks_mut(480)).enumerate() {
        automate(&mut reverb, index as f32 / 100.0);
        reverb.process(left, right);
    }
    left
}

#[test]
fn a_moving_size_keeps_the_tail_in_every_band() {
    for damping in [0.0, 0.3] {
        let tail = |size: &dyn Fn(f32) -> f32| {
            let reverb = undamped(RATE, 10.0, 0.5).with_damping(damping);
            let wet = automated(reverb, [1.0, 4.0], |reverb, t| {
                reverb.set_size(size((t - 1.0).clamp(0.0, 2.0)))
            });
            Spectrum::new(RATE, &wet[144_000..])
        };
        let still = tail(&|_| 0.5);
        let sweeps: [fn(f32) -> f32; 4] = [
            |t| 0.5 + 0.05 * t,
            |t| 0.5 + 0.005 * t,
            |t| 0.5 - 0.25 * t,
            |t| 0.5 + 0.5 * math::sin_cycles(3.0 * t),
        ];
        for moved in sweeps.map(|size| tail(&size)) {
            for band_hz in [50.0..500.0, 500.0..4_000.0, 4_000.0..20_000.0] {
                assert_near(moved.band_db(band_hz.clone()), still.band_db(band_hz), 2.0);
            }
        }
    }
}

#[test]
fn the_wet_level_of_noise_holds_through_any_change() {
    type Set = fn(&mut Reverb, f32);
    let changes: [(f32, Set); 6] = [
        (0.1, |reverb, _| reverb.set_decay_s(60.0)),
        (0.1, |reverb, t| reverb.set_decay_s(0.1 + 5.0 * t)),
        (2.0, |reverb, _| reverb.set_decay_s(0.1)),
        (0.3, |reverb, t| reverb.set_decay_s(if t % 0.2 < 0.1 { 60.0 } else { 0.1 })),
        (0.5, |reverb, t| reverb.set_size(0.5 + 0.2 * t)),
        (0.5, |reverb, t| reverb.set_pre_delay_s(0.1 * t)),
    ];
    for (index, (decay_s, set)) in changes.into_iter().enumerate() {
        let wet = automated(undamped(RATE, decay_s, 0.5), [3.0; 2], |reverb, t| {
            if t >= 1.0 {
                set(reverb, t - 1.0);
            }
        });
        // The noise is uniform within ±0.5.
        let mut levels_db = wet[48_000..].chunks(2400).map(|x| gain_to_db(rms(x) * 12_f32.sqrt()));
        assert_eq!(levels_db.find(|db| db.abs() > 1.0), None, "change {index}");
    }
}

#[test]
fn the_longest_tail_dies_away_under_a_size_that_never_rests() {
    for depth in [0.001, 0.02, 0.5] {
        let wet = automated(undamped(RATE, 60.0, 0.5), [0.5, 21.0], |reverb, t| {
            reverb.set_size(0.5 + depth * math::sin_cycles(7.3 * t));
        });
        let fall_db = gain_to_db(rms(&wet[48_000..96_000]) / rms(&wet[960_000..]));
        assert_near(fall_db, 19.0, 1.0);
    }
}
