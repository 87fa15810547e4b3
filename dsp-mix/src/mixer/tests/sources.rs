use super::*;
use core::f64::consts::{FRAC_PI_2, SQRT_2};
use dsp_core::{block, delay::Echo, testing::max_step};

#[test]
fn a_source_starts_on_its_frame_or_at_once_and_frees_its_place_at_its_end() {
    let (mut mixer, mut remote) = plain(2);
    render(&mut mixer, 100);
    let at = |frame| Playback::new(Step::click(0)).with_start_s(RATE.seconds(frame));
    let [past, future] = [50, 333].map(|frame| remote.play(MASTER, at(frame)).unwrap());
    assert_eq!(sounding(&left(&mut mixer, 100)), [(0, 1.0)]);
    assert_eq!([past, future].map(|id| remote.position_s(id)), [None, Some(0.0)]);
    assert_eq!(sounding(&left(&mut mixer, 280)), [(133, 1.0)]);
    assert_eq!((remote.source_count(), remote.now_s()), (0, 0.01));
    assert!(mixer.is_idle());
    assert_eq!(remote.set_param(past, "level", 1.0).and(remote.stop(past, 1.0)), Ok(()));
}

#[test]
fn gain_pan_mute_and_parameters_reach_a_playing_source() {
    let (mut mixer, mut remote) = plain(1);
    let playback = Playback::with_params(Step::new(1.0)).with_gain_db(20.0).with_pan(-1.0);
    let step = remote.play(MASTER, playback).unwrap();
    let [first, right] = render(&mut mixer, 1).map(|side| side[0]);
    assert_near(first, 10.0 * SQRT_2, 1e-5);
    assert_eq!(right, 0.0);

    remote.set_pan(step, 0.0).and(remote.set_gain_db(step, 0.0)).unwrap();
    remote.set_param(step, Step::LEVEL, 1e9).unwrap();
    assert_eq!((settled(&mut mixer), remote.param(step, "Level")), ([100.0; 2], Some(100.0)));
    assert_eq!(remote.params(step), Step::PARAMS);
    remote.set_muted(step, true).unwrap();
    assert_eq!(settled(&mut mixer), [0.0; 2]);
}

#[test]
fn a_swap_is_a_sine_and_a_cosine_from_the_new_start_whatever_the_latencies() {
    for (old_latency, new_latency, sent_at) in [(0, 0, 0), (70, 0, 0), (0, 70, 200), (70, 5, 200)] {
        let (mut mixer, mut remote) = plain(2);
        remote.reserve_latency_frames(90).unwrap();
        let side =
            |level, latency, pan| Playback::new(Step { latency, ..Step::new(level) }).with_pan(pan);
        let old = remote.play(MASTER, side(1.0, old_latency, -1.0)).unwrap();
        render(&mut mixer, sent_at);
        let new = remote.swap(old, side(1.0, new_latency, 1.0).with_start_s(0.01), 0.1).unwrap();
        render(&mut mixer, 480 + 90 - sent_at);
        let [out, into] = render(&mut mixer, 5000);
        for frame in 0..5000 {
            let angle = FRAC_PI_2 * ((frame + 1) as f64 / 4800.0).min(1.0);
            assert_near(out[frame], SQRT_2 * angle.cos(), 1e-5);
            assert_near(into[frame], SQRT_2 * angle.sin(), 1e-5);
        }
        assert_eq!([old, new].map(|id| remote.is_playing(id)), [false, true]);
    }
}

#[test]
fn a_stop_never_clicks_and_a_second_can_only_hasten_it() {
    let (mut mixer, mut remote) = plain(2);
    let step = remote.play(MASTER, Step::new(1.0)).unwrap();
    let unheard = remote.play(MASTER, Playback::new(Step::new(1.0)).with_start_s(0.001)).unwrap();
    remote.stop(step, 1.0).and(remote.stop(unheard, 1.0)).unwrap();
    let mut out = left(&mut mixer, 1000);
    remote.stop(step, f32::NAN).and(remote.stop(step, 9.0)).unwrap();
    out.extend(left(&mut mixer, 240));
    assert!(out[0] <= 1.0 && out[1238] > 0.0 && out[1239] == 0.0);
    assert!(max_step(&out) < 0.007);
    assert_eq!(remote.source_count(), 0);
}

#[test]
fn a_pause_holds_the_position() {
    let (mut mixer, mut remote) = plain(1);
    let step = remote.play(MASTER, Step { latency: 48, ..Step::new(1.0) }).unwrap();
    let mut out = left(&mut mixer, 48 + 480).split_off(48);
    remote.set_paused(step, true).unwrap();
    out.extend(left(&mut mixer, 4800));
    assert_eq!((remote.position_s(step), mixer.is_idle()), (Some(0.02), true));
    remote.set_paused(step, false).unwrap();
    out.extend(left(&mut mixer, 480));
    assert_eq!((remote.position_s(step), out.last()), (Some(0.03), Some(&1.0)));
    assert!(max_step(&out) < 0.004);
}

#[test]
fn a_pause_neither_hastens_nor_delays_a_swap() {
    let (mut mixer, mut remote) = plain(2);
    let old = remote.play(MASTER, Step::new(1.0)).unwrap();
    remote.swap(old, Playback::new(Step::new(0.0)).with_start_s(0.1), 0.01).unwrap();
    for is_paused in [false, true, false, true] {
        remote.set_paused(old, is_paused).unwrap();
        assert_eq!(left(&mut mixer, 1200)[1199], f32::from(!is_paused));
    }
    for is_playing in [true, false] {
        render(&mut mixer, 240);
        assert_eq!(remote.is_playing(old), is_playing);
    }
}

#[test]
fn a_tail_rings_out_and_a_source_that_is_never_idle_is_let_go() {
    let (mut mixer, mut remote) = plain(2);
    let echo = Echo::new(RATE, 0.1).with_feedback(0.0).with_mix(1.0);
    remote.play(MASTER, Step::click(0).stereo().through(echo)).unwrap();
    remote.play(MASTER, Step { is_ever_idle: false, ..Step::click(0) }).unwrap();
    render(&mut mixer, 1000);
    assert!(block::peak(&left(&mut mixer, 5000)) > 0.1);
    render(&mut mixer, 48_000);
    assert_eq!(remote.source_count(), 0);
}

#[test]
fn garbage_from_one_source_spares_the_others() {
    let (mut mixer, mut remote) = plain(3);
    for level in [f32::NAN, 0.5, f32::INFINITY] {
        remote.play(MASTER, Step::new(level)).unwrap();
    }
    assert_eq!(settled(&mut mixer), [0.5; 2]);
}
