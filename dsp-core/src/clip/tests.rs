use super::*;
use crate::prelude::*;
use crate::testing::*;
use std::vec::Vec;

fn clip(rate_hz: u32, samples: Vec<f32>) -> Clip {
    Clip::borrowed(rate_hz, samples.leak(), None).unwrap()
}

fn ramp() -> Clip {
    clip(48_000, (0..8).map(|n| n as f32).collect())
}

fn first(mut player: ClipPlayer, frames: u64) -> Vec<f32> {
    let [left, _] = render_stereo(&mut player, RATE.seconds(frames));
    left
}

#[test]
fn it_keeps_the_promises() {
    let tone = clip(12_000, sine(SampleRate::new(12_000).unwrap(), 200.0, 0.5, 0.05));
    check_params(|| tone.player(RATE));
    Conformance::stereo_source(move |rate| tone.player(rate).looping())
        .seconds(0.2)
        .control("speed", 0.5..=2.0, ClipPlayer::set_speed)
        .event("seek", |player| player.seek_s(0.0012))
        .check();
}

#[test]
fn at_its_own_speed_it_gives_the_samples_forwards_backwards_and_round_a_loop() {
    let player = || ramp().player(RATE);
    assert_eq!(first(player(), 10), [0., 1., 2., 3., 4., 5., 6., 7., 0., 0.]);
    assert_eq!(first(player().with_speed(-1.0), 10), [7., 6., 5., 4., 3., 2., 1., 0., 0., 0.]);
    let looped = player().with_loop(2..5, 0.0).unwrap();
    assert_eq!(first(looped.clone(), 10), [0., 1., 2., 3., 4., 2., 3., 4., 2., 3.]);
    assert_eq!(first(looped.with_speed(-1.0), 10), [7., 6., 5., 4., 3., 2., 4., 3., 2., 4.]);
    let lengths = [1.0, -0.5, 3.0, 0.0].map(|speed| player().with_speed(speed).remaining_frames());
    assert_eq!(lengths, [Some(8), Some(15), Some(3), None]);
}

#[test]
fn images_and_aliases_stay_under_100_db_from_a_quarter_to_four_times_the_speed() {
    for hz in [997.0, 7_003.0, 13_001.0, 19_997.0] {
        let tone = clip(48_000, sine(RATE, hz, 1.0, 1.0));
        for speed in [0.25, 0.37, 0.999, 1.001, 1.5, 2.0, 2.9, 4.0, -1.3] {
            let spectrum = Spectrum::new(RATE, &first(tone.player(RATE).with_speed(speed), 9_600));
            let heard = hz * f64::from(speed).abs();
            let rest = [20.0..(heard - 50.0).min(20e3), (heard + 50.0).min(20e3)..20e3];
            for band in rest.into_iter().filter(|band| !band.is_empty()) {
                assert!(spectrum.band_db(band) < -103.0, "{hz} Hz at {speed}");
            }
            if heard < 21e3 {
                assert_near(spectrum.tone_db(heard), 0.0, 0.001);
            }
        }
    }
}

#[test]
fn a_speed_for_each_sample_reads_the_clip_where_their_sum_says() {
    let speed: Vec<f32> = (0..4_000).map(|n| 1.0 + 1.5 * (n as f32 / 200.0).sin()).collect();
    let (mut out, mut place) = ([0.0; 4_000], 4_800.0);
    let mut player = clip(48_000, sine(RATE, 3e3, 1.0, 0.5)).player(RATE).with_start_s(0.1);
    player.render_modulated(&mut out, &mut [0.0; 4_000], &speed);
    for (x, speed) in out.into_iter().zip(speed) {
        assert_near(x, (place * core::f64::consts::TAU / 16.0).sin(), 3e-5);
        place += f64::from(speed);
    }
    assert_near(player.position_s(), place / 48e3, 1e-9);
}

#[test]
fn a_crossfade_hides_the_seam_and_keeps_the_period() {
    let tone = clip(48_000, sine(RATE, 100.0, 1.0, 0.2));
    for frames in [2_000..3_111, 0..1_111] {
        let looped =
            |fade_s| first(tone.player(RATE).with_loop(frames.clone(), fade_s).unwrap(), 9_000);
        let faded = looped(0.01);
        assert!(max_step(&looped(0.0)) > 0.5 && max_step(&faded) < 0.016);
        assert_eq!(faded[4_000..6_000], faded[5_111..7_111]);
    }
}

#[test]
fn what_cannot_play_is_refused_by_name() {
    assert!(std::format!("{}", Clip::borrowed(48_000, &[], None).unwrap_err()).contains("length"));
    let reversed = core::ops::Range { start: 5, end: 2 };
    assert!(
        std::format!("{}", ramp().player(RATE).with_loop(reversed, 0.0).unwrap_err())
            .contains("end")
    );
    assert_eq!(ramp().player(RATE).with_speed(f32::NAN).speed(), 1.0);
}
