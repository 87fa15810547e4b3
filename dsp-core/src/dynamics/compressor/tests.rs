use super::*;
use crate::testing::{Conformance, RATE, assert_near, process, sine};
use crate::units::{db_to_gain, gain_to_db};
use std::vec;

fn check<const CHANNELS: usize>(conformance: Conformance<Compressor<CHANNELS>>) {
    conformance
        .control("threshold", -40.0..=0.0, Compressor::set_threshold_db)
        .control("ratio", 1.0..=20.0, Compressor::set_ratio)
        .control("knee", 0.0..=48.0, Compressor::set_knee_db)
        .control("attack", 0.0..=0.1, Compressor::set_attack_s)
        .control("release", 0.01..=1.0, Compressor::set_release_s)
        .control("make-up", 0.0..=12.0, Compressor::set_makeup_db)
        .check();
}

#[test]
fn the_mono_compressor_conforms() {
    check(Conformance::effect(|rate| Compressor::new(rate, -18.0, 4.0)));
}

#[test]
fn the_stereo_compressor_conforms() {
    check(Conformance::stereo_effect(|rate| Compressor::stereo(rate, -18.0, 4.0)));
}

#[test]
fn steady_levels_follow_the_published_curve() {
    for (ratio, knee_db, input_db, output_db) in [
        (4.0, 0.0, -21.0, -21.0),
        (4.0, 0.0, -20.0, -20.0),
        (4.0, 0.0, 0.0, -15.0),
        (4.0, 12.0, -26.0, -26.0),
        (4.0, 12.0, -20.0, -21.125),
        (4.0, 12.0, -14.0, -18.5),
        (f32::INFINITY, 6.0, 20.0, -20.0),
        (0.5, 6.0, 0.0, 0.0),
    ] {
        let mut compressor =
            Compressor::new(RATE, -20.0, ratio).with_knee_db(knee_db).with_makeup_db(3.0);
        let out = process(&mut compressor, &[db_to_gain(input_db); 4800]);
        assert_near(gain_to_db(out[4799]), output_db + 3.0, 1e-3);
    }
}

#[test]
fn attack_and_release_are_time_constants_at_every_rate() {
    let left_over = (-1.0_f64).exp();
    for rate in [SampleRate::MIN, RATE, SampleRate::MAX] {
        let mut compressor = Compressor::new(rate, -20.0, 2.0).with_attack_s(0.02);
        process(&mut compressor, &vec![1.0; rate.frames(0.02) as usize]);
        assert_near(compressor.gain_reduction_db(), 10.0 * (1.0 - left_over), 1e-3);
        compressor = compressor.with_attack_s(0.0).with_release_s(2.0);
        process(&mut compressor, &vec![0.0; rate.frames(2.0) as usize]);
        assert_near(compressor.gain_reduction_db(), 10.0 * left_over, 1e-3);
    }
}

#[test]
fn under_the_knee_nothing_changes() {
    let quiet = &sine(RATE, 441.0, 0.05, 0.1)[1..1000];
    assert!(process(&mut Compressor::new(RATE, -20.0, 8.0), quiet) == quiet);
}

#[test]
fn the_louder_side_turns_both_down_alike() {
    let (mut left, mut right) = ([0.01; 4800], [-1.0; 4800]);
    Compressor::stereo(RATE, -20.0, 2.0).process(&mut left, &mut right);
    assert_near(gain_to_db(left[4799]), -50.0, 1e-3);
    assert_near(gain_to_db(right[4799]), -10.0, 1e-3);
}

    #[test]
    fn a_key_sets_the_gain_in_place_of_the_input() {
        let mut quiet = [0.01; 9_600];
        Compressor::new(RATE, -20.0, 2.0).process_keyed(&mut quiet, &[1.0; 9_600]);
        assert_near(quiet[9_599], 0.003_162, 1e-6);
    }
