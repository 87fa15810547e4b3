mod parts;

use super::*;
use crate::preset::{Instrument, Part, Pattern, Ramp, Rhythm, Section, SectionKind};
use crate::preset::{Sound, Transition};
use alloc::vec;
use dsp_core::testing::*;
use dsp_core::units::gain_to_db;

/// At 240 BPM a bar is a second.
fn quick(parts: &[(Instrument, &str)], bars: &[u32]) -> Preset {
    let mut preset = Preset::new("test", 240.0, "Am".parse().unwrap());
    for (name, &(instrument, steps)) in ["a", "b"].into_iter().zip(parts) {
        let rhythm =
            if steps.is_empty() { Rhythm::Held } else { Rhythm::Steps(vec![steps.into()]) };
        preset.parts.push(Part::new(name, Pattern::new(rhythm), Sound::new(instrument)));
    }
    preset.sections = bars.iter().map(|&bars| Section::new(SectionKind::Main, bars)).collect();
    // Low enough for the master to be linear.
    (preset.master.threshold_db, preset.master.gain_db) = (12.0, -20.0);
    preset
}

/// A sine at 220 Hz.
fn drone(bars: &[u32]) -> Preset {
    let mut preset = quick(&[(Instrument::Sub, "")], bars);
    preset.parts[0].sound.controls.insert(crate::preset::Control::Drive, 0.0);
    preset
}

fn track(preset: &Preset) -> Track {
    Track::new(RATE, preset, Seed(7)).unwrap()
}

/// The left side of the whole, without its latency.
fn left(preset: &Preset) -> Vec<f32> {
    let mut track = track(preset);
    let latency = track.latency_frames();
    let frames = track.remaining_frames().unwrap() + latency as u64;
    let [mut left, _] = render_stereo(&mut track, RATE.seconds(frames));
    left.split_off(latency)
}

fn level_db(samples: &[f32], seconds: core::ops::Range<f64>) -> f32 {
    let [start, end] = [seconds.start, seconds.end].map(|s| RATE.frames(s) as usize);
    gain_to_db(rms(&samples[start..end]))
}

/// A bar of the groove that ends in every transition, then another, in 1.6 seconds.
fn eventful(preset: Preset) -> Preset {
    let mut preset = preset.groove(1);
    preset.bpm = 300.0;
    preset.sections.push(preset.sections[0].clone());
    let first = &mut preset.sections[0];
    (first.filter, first.low_cut_hz) = (Ramp::new(0.5, 2.0), Ramp::new(30.0, 90.0));
    first.transitions =
        vec![Transition::Riser, Transition::Whoosh, Transition::Impact, Transition::Roll];
    preset
}

#[test]
fn a_track_keeps_the_five_promises() {
    let preset = eventful(Preset::melodic());
    Conformance::stereo_source(move |rate| Track::new(rate, &preset, Seed(7)).unwrap())
        .control("gain", -12.0..=0.0, Track::set_gain_db)
        .control("cutoff", 300.0..=20_000.0, Track::set_cutoff_hz)
        .control("part gain", -20.0..=0.0, |track, db| track.set_part_gain_db(0, db))
        .event("mute", |track| track.set_muted(0, true))
        .event("queue", |track| track.queue_section(1))
        .stop(|_| ())
        .seconds(0.3)
        .lowest_rate_hz(16_000)
        .random()
        .check();
}

#[test]
fn every_built_in_gives_the_same_bits_in_any_blocks_and_never_allocates() {
    for preset in Preset::built_ins().into_iter().map(eventful) {
        let mut track = track(&preset);
        let whole = render_stereo(&mut track, 1.7);
        let [mut left, mut right] = whole.clone().map(|side| vec![1.0; side.len()]);
        assert_no_alloc(|| {
            track.reset();
            left.chunks_mut(37).zip(right.chunks_mut(37)).for_each(|(l, r)| track.render(l, r));
        });
        assert!([left, right] == whole, "{}", preset.name);
        assert!(track.is_idle());
    }
}

#[test]
fn a_note_lands_on_its_frame() {
    let left = left(&quick(&[(Instrument::Kick808, ".... x... .... ....")], &[1]));
    let peak = block::peak(&left);
    let onset = left.iter().position(|x| x.abs() > 0.01 * peak).unwrap();
    assert!((12_000..12_016).contains(&onset), "{onset}");
}

#[test]
fn a_gain_ramp_is_a_straight_line() {
    let mut preset = drone(&[2]);
    let steady = left(&preset);
    preset.sections[0].voice_gain = Ramp::new(0.0, 1.0);
    let ramped = left(&preset);
    for (middle, gain) in [(0.5, 0.25), (1.0, 0.5), (1.5, 0.75)] {
        let [ramped, steady] =
            [&ramped, &steady].map(|x| level_db(x, middle - 0.05..middle + 0.05));
        assert_near(ramped - steady, gain_to_db(gain).into(), 0.2);
    }
}

#[test]
fn joins_gaps_jumps_and_the_end_never_click() {
    let mut preset = drone(&[1, 1, 1]);
    // A sine of peak 1 at 220 Hz moves by at most this in a frame.
    let slope = core::f32::consts::TAU * 220.0 / RATE.hz();
    preset.sections[0].transitions.push(Transition::Gap);
    preset.sections[1].voice_gain = Ramp::constant(0.2);
    preset.sections[1].low_cut_hz = Ramp::constant(180.0);
    let mut track = track(&preset);
    let [mut left, _] = render_stereo(&mut track, 2.3);
    track.queue_section(1);
    left.extend(&render_stereo(&mut track, 3.0)[0]);
    assert!(track.is_idle());
    assert!(max_step(&left) < 1.2 * slope * block::peak(&left));
}

#[test]
fn the_gap_is_silent_but_for_the_reverb_which_rings_into_the_next_section() {
    let mut preset = drone(&[1, 1]);
    preset.sections[0].transitions.push(Transition::Gap);
    preset.sections[1].mute.push("a".into());
    let dry = left(&preset);
    assert!(level_db(&dry, 0.7..1.3) < level_db(&dry, 0.1..0.4) - 60.0);
    preset.parts[0].sound.reverb = 1.0;
    let wet = left(&preset);
    assert!(level_db(&wet, 1.0..1.3) > level_db(&dry, 0.1..0.4) - 35.0);
}

#[test]
fn each_band_ducks_by_its_own_depth_even_under_a_muted_kick() {
    let dip_db = |crossover_hz, duck_low, duck_high| {
        let mut preset = drone(&[1]);
        preset.parts.push(quick(&[(Instrument::Kick, "....x...........")], &[1]).parts.remove(0));
        preset.parts[1].name = "kick".into();
        (preset.mix.ducking.crossover_hz, preset.mix.ducking.release_s) = (crossover_hz, 2.0);
        (preset.parts[0].sound.duck_low, preset.parts[0].sound.duck_high) = (duck_low, duck_high);
        let mut track = track(&preset);
        track.set_muted(1, true);
        let [left, _] = render_stereo(&mut track, 0.4);
        level_db(&left, 0.27..0.32) - level_db(&left, 0.15..0.2)
    };
    assert_near(dip_db(300.0, 0.5, 0.5), -6.0, 0.4);
    assert_near(dip_db(2000.0, 0.5, 0.0), -6.0, 0.5);
    assert_near(dip_db(2000.0, 0.0, 0.5), 0.0, 0.3);
}

#[test]
fn a_queued_section_starts_at_the_next_bar_line() {
    let mut track = track(&drone(&[4, 2, 1]));
    let place = |track: &Track| track.position().map(|at| (at.section, at.bar));
    render_stereo(&mut track, 0.5);
    track.queue_section(1);
    track.queue_section(2);
    track.queue_section(99);
    assert_eq!((place(&track), track.remaining_frames()), (Some((0, 0)), Some(72_000)));
    render_stereo(&mut track, 0.5);
    assert_eq!(place(&track), Some((2, 6)));
    render_stereo(&mut track, 1.5);
    assert_eq!((place(&track), track.is_idle()), (None, true));
    track.queue_section(1);
    assert!(rms(&render_stereo(&mut track, 1.0)[0]) > 1e-3);
    assert_eq!(place(&track), Some((1, 4)));
}

#[test]
fn a_looping_track_stays_in_its_section_until_it_is_let_go() {
    let mut track = track(&drone(&[2, 1]));
    track.set_looping(true);
    render_stereo(&mut track, 4.5);
    assert_eq!((track.position().unwrap().bar, track.remaining_frames()), (0, None));
    track.set_looping(false);
    assert_eq!(track.remaining_frames(), Some(120_000));
}

#[test]
fn the_ceiling_holds_at_any_gain() {
    let mut preset = eventful(Preset::industrial());
    preset.master.gain_db = 36.0;
    let mut track = track(&preset);
    track.set_gain_db(12.0);
    assert!(gain_to_db(block::peak(&render_stereo(&mut track, 1.0).concat())) <= -1.0);
}

#[test]
fn a_changed_score_is_checked_again() {
    let mut score = Score::compose(&drone(&[1]), Seed(0)).unwrap();
    score.parts[0].notes[0].start_beats = f64::NAN;
    let error = Track::from_score(RATE, score).unwrap_err();
    assert_eq!(error.field(), "parts[0].notes[0].start_beats");
}

#[test]
fn a_track_ten_times_the_usual_length_needs_little_memory() {
    let mut preset = Preset::hardgroove();
    preset.sections.iter_mut().for_each(|section| section.bars *= 10);
    assert!(peak_heap_bytes(|| drop(track(&preset))) < 16 << 20);
}

#[cfg(feature = "std")]
mod bounced {
    use super::*;

    /// The master and the stems.
    fn bounce(track: Track, threads: usize, frames: usize) -> Vec<[Vec<f32>; 2]> {
        let mut bounce = Bounce::new(track).with_threads(threads).with_stems();
        let mut all = vec![[vec![0.0; frames], vec![0.0; frames]]; 1 + bounce.stem_names().count()];
        let mut slices: Vec<_> = all.iter_mut().map(|[l, r]| [&mut l[..], &mut r[..]]).collect();
        let [[left, right], stems @ ..] = &mut slices[..] else { unreachable!() };
        bounce.render_with_stems(left, right, stems);
        all
    }

    #[test]
    fn any_number_of_threads_gives_the_live_track() {
        let preset = eventful(Preset::rave());
        let live = render_stereo(&mut track(&preset), 1.7);
        for threads in [1, 2, 5] {
            assert!(bounce(track(&preset), threads, live[0].len())[0] == live, "{threads}");
        }
    }

    #[test]
    fn the_stems_sum_to_what_the_master_is_given() {
        let (mut live, frames) = (track(&eventful(Preset::melodic())), 48_000);
        let stems = bounce(track(&eventful(Preset::melodic())), 2, frames).split_off(1);
        let mut sums = [0, 1].map(|side| -> Vec<f32> {
            (0..frames).map(|n| stems.iter().map(|stem| stem[side][n]).sum()).collect()
        });
        let Track { conductor, clock, score, desk, .. } = &mut live;
        let [left, right] = &mut sums;
        let mut done = 0;
        while done < frames {
            conductor.cue(&mut desk.cue, frames - done, clock, score);
            let piece = done..done + desk.cue.len;
            done = piece.end;
            desk.master.process(&desk.cue, &mut left[piece.clone()], &mut right[piece]);
        }
        live.reset();
        let mut pairs = sums.concat().into_iter().zip(render_stereo(&mut live, 1.0).concat());
        assert!(pairs.all(|(mastered, heard)| (mastered - heard).abs() < 1e-4));
    }

    #[test]
    fn muting_a_part_changes_no_other_stem() {
        let preset = eventful(Preset::acid());
        let mut muted = track(&preset);
        muted.set_muted(0, true);
        let [with, without] = [track(&preset), muted].map(|track| bounce(track, 1, 24_000));
        let others = 2..with.len() - 2;
        assert!(with[others.clone()] == without[others]);
        assert_eq!(block::peak(&without[1][0][1000..]), 0.0);
    }
}
