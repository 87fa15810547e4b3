use crate::*;
use alloc::{string::ToString, vec, vec::Vec};
use core::ops::RangeInclusive;
use dsp_core::testing::{self, Conformance, RATE};
use dsp_core::{Rng, block, prelude::*};

fn beep(rate: SampleRate) -> Gesture {
    let archetype = Archetype { duration_base: 0.1, ..Archetype::neutral() };
    Gesture::new(rate, &archetype, Context::new(0.0, 0.0), Seed(0)).unwrap()
}

fn sheet(moments: &[(&str, f64)]) -> CueSheet {
    let moments = moments.iter().map(|&(kind, s)| Moment::new(kind, s, Context::default()));
    CueSheet::new(moments, &Registry::built_in(), Seed(0)).unwrap()
}

/// The left channel, with the latency trimmed.
fn left_of(source: &mut impl StereoSource, seconds: f64) -> Vec<f32> {
    let [left, _] = testing::render_stereo(source, seconds + 0.01);
    left[source.latency_frames()..][..RATE.frames(seconds) as usize].to_vec()
}

#[test]
fn a_timeline_keeps_the_five_promises() {
    let build = |rate| {
        let mut timeline = Timeline::new(rate);
        [0.13, 0.0, 0.05].into_iter().for_each(|s| timeline.add(s, beep(rate)).unwrap());
        timeline
    };
    Conformance::stereo_source(build).stop(|_| ()).seconds(0.25).check();
}

#[test]
fn overlapping_gestures_are_summed_from_their_own_frames() {
    let (mut timeline, mut remote) = Timeline::with_remote(RATE);
    let mut expected = vec![0.0; 9600];
    timeline.add(0.01, beep(RATE)).unwrap();
    remote.play_at(0.05, &beep(RATE)).unwrap();
    for start in [480, 2400] {
        block::add(&mut expected[start..], beep(RATE).channels()[0]);
    }
    assert_eq!(left_of(&mut timeline, 0.2), expected);
    assert_eq!(remote.now_s(), 0.21);
}

#[test]
fn a_pile_of_gestures_stays_under_the_ceiling() {
    let mut timeline = sheet(&[("CHECKMATE", 0.0); 12]).into_timeline(RATE);
    let peak = block::peak(&left_of(&mut timeline, 1.0));
    assert!((0.8..=0.8913).contains(&peak), "{peak}");
}

#[test]
fn gestures_sent_during_playback_are_never_freed_on_the_audio_thread() {
    let (mut timeline, mut remote) = Timeline::with_remote(RATE);
    let (mut left, mut right) = (vec![0.0; 6000], vec![0.0; 6000]);
    for round in 0..3 {
        (0..Remote::CAPACITY).for_each(|_| remote.play(&beep(RATE)).unwrap());
        assert_eq!(remote.play(&beep(RATE)), Err(RemoteError::Full));
        testing::assert_no_alloc(|| match round {
            1 => timeline.reset(),
            _ => timeline.render(&mut left, &mut right),
        });
        assert!(block::peak(&left) > 0.5);
    }
    assert_eq!(remote.play(&beep(SampleRate::MIN)), Err(RemoteError::WrongRate));
    remote.play(&beep(RATE)).unwrap();
    drop(remote);
    testing::assert_no_alloc(|| timeline.render(&mut left, &mut right));
}

#[test]
fn a_remote_knows_that_its_timeline_is_gone() {
    let (_, mut remote) = Timeline::with_remote(RATE);
    assert_eq!(remote.play(&beep(RATE)), Err(RemoteError::Disconnected));
}

#[test]
fn a_stream_is_the_timeline_in_constant_memory() {
    let moments = [("MOVE", 1.0), ("first-exchange", 0.0), ("Pawn Advance", 0.3)];
    let expected = left_of(&mut sheet(&moments).into_timeline(RATE), 2.0);
    let mut stream = sheet(&moments).into_stream(RATE);
    assert_eq!(left_of(&mut stream, 2.0), expected);
    stream.reset();
    assert_eq!(left_of(&mut stream, 2.0), expected);

    let long: Vec<_> = (0..200).map(|second| ("MOVE", f64::from(second))).collect();
    let mut stream = sheet(&long).into_stream(SampleRate::MIN);
    let bytes = testing::peak_heap_bytes(|| {
        while !stream.is_finished() {
            stream.render(&mut [0.0; 1000], &mut [0.0; 1000]);
        }
    });
    assert!(bytes < 100_000, "{bytes}");
}

#[test]
fn an_unknown_type_is_named_once_and_sounds() {
    let sheet = sheet(&[("MOVE", 0.0), ("EN_PASSANT", 1.0), ("en_passant", 2.0)]);
    let warnings: Vec<_> = sheet.warnings().iter().map(ToString::to_string).collect();
    assert_eq!(warnings, ["moments[1]: unknown event type `EN_PASSANT`; it gets a neutral sound"]);
    assert!(testing::rms(&left_of(&mut sheet.into_timeline(RATE), 1.5)[48_000..]) > 0.02);
}

#[test]
fn a_bad_time_or_a_flood_is_refused() {
    let error = |start_s: f64, count: usize| {
        let moments = vec![Moment::new("MOVE", start_s, Context::default()); count];
        CueSheet::new(moments, &Registry::built_in(), Seed(0)).unwrap_err().to_string()
    };
    assert_eq!(error(-1.0, 1), "moments[0].start_s: -1 is out of range; use 0 to 86400");
    assert!(error(2.0, 300).starts_with("moments[256]: more than 256 moments sound at 2 s"));
    assert!(Timeline::new(RATE).add(f64::NAN, beep(RATE)).is_err());
}

#[test]
fn a_guide_is_asked_in_the_time_of_the_sheet() {
    struct Clock(f64);
    impl PitchGuide for Clock {
        fn choose_hz(&mut self, _: f32, _: RangeInclusive<f32>, _: &mut Rng) -> f32 {
            500.0 * self.0 as f32
        }
        fn seek(&mut self, span_s: RangeInclusive<f64>) {
            self.0 = *span_s.start();
        }
    }
    let mut timeline = sheet(&[("?", 2.0)]).with_guide(Clock(0.0)).into_timeline(RATE);
    let spectrum = testing::Spectrum::new(RATE, &left_of(&mut timeline, 2.6)[96_000..]);
    testing::assert_near(spectrum.peak_hz(100.0..4000.0), 1000.0, 0.1);
}

#[test]
fn a_clip_at_another_rate_lands_on_its_frame_at_its_pitch() {
    use dsp_core::testing::{assert_near, render_stereo, sine};
    let clip =
        dsp_core::clip::Clip::new(8_000, sine(SampleRate::MIN, 500.0, 0.5, 0.1), None).unwrap();
    let mut timeline = Timeline::new(RATE);
    timeline.add_clip(0.25, &clip).unwrap();
    assert_eq!(timeline.remaining_frames(), Some(16_800));
    let (start, [left, _]) =
        (12_000 + timeline.latency_frames(), render_stereo(&mut timeline, 0.4));
    assert_eq!(block::peak(&left[..start]), 0.0);
    for (&x, expected) in left[start..].iter().zip(sine(RATE, 500.0, 0.5, 0.09)).skip(480) {
        assert_near(x, expected.into(), 1e-4);
    }
}
