//! Short excerpts of the built-in tracks, by the meters.

use approx::abs_diff_eq;
use dspkit::analysis::meter::{Meter, Reading};
use dspkit::arrange::preset::SectionKind;
use dspkit::arrange::{Preset, Score, Track};
use dspkit::io::midi::Song;
use dspkit::prelude::*;
use dspkit::testing::{RATE, Spectrum, assert_near, render_stereo, rms};
use dspkit::track::{self, LoudnessError};

fn whole(mut track: Track) -> [Vec<f32>; 2] {
    let latency = track.latency_frames();
    let frames = track.remaining_frames().unwrap() + latency as u64;
    render_stereo(&mut track, RATE.seconds(frames)).map(|mut side| side.split_off(latency))
}

fn meter(score: &Score, audio: &[Vec<f32>; 2]) -> Reading {
    let starts = score.section_times().map(|(_, seconds)| seconds.start);
    let mut meter = Meter::new(RATE, 2).with_sections(starts);
    meter.push(audio);
    meter.reading()
}

fn play(preset: &Preset, seed: u64) -> ([Vec<f32>; 2], Reading) {
    let score = Score::compose(preset, Seed(seed)).unwrap();
    let audio = whole(Track::from_score(RATE, score.clone()).unwrap());
    let reading = meter(&score, &audio);
    (audio, reading)
}

/// The first section of each of `kinds`, cut to `bars`.
fn excerpt(mut preset: Preset, kinds: &[SectionKind], bars: u32) -> Preset {
    let first =
        |&kind| preset.sections.iter().find(|section| section.kind == kind).unwrap().clone();
    preset.sections = kinds.iter().map(first).collect();
    for section in &mut preset.sections {
        let cues = section.enter.values_mut().chain(section.leave.values_mut());
        cues.for_each(|bar| *bar = (*bar * bars + section.bars / 2) / section.bars);
        (section.bars, section.transition_bars) = (bars, 1);
    }
    preset
}

#[test]
fn every_groove_is_loud_clean_and_mono_in_the_sub() {
    for (seed, preset) in (0..).zip(Preset::built_ins()) {
        let name = preset.name.clone();
        let ([left, right], reading) = play(&preset.groove(2), seed);
        reading.check_integrity().unwrap();
        assert!((-14.0..=-8.0).contains(&reading.lufs.unwrap()), "{name}: {reading:?}");
        assert!(reading.true_peak_db.unwrap() <= -1.0, "{name}: {reading:?}");
        assert!(reading.dc.abs() < 1e-3, "{name}: {reading:?}");
        let [mid_db, side_db] = [1.0, -1.0].map(|sign| {
            let mixed: Vec<f32> = left.iter().zip(&right).map(|(l, r)| l + sign * r).collect();
            Spectrum::new(RATE, &mixed).band_db(20.0..90.0)
        });
        assert!(side_db < mid_db - 50.0, "{name}: {side_db} dB beside {mid_db} dB");
    }
}

#[test]
fn dark_is_heavy_acid_is_narrow_and_melodic_is_wide() {
    for seed in [1, 2] {
        let [acid, dark, melodic] = [Preset::acid(), Preset::dark(), Preset::melodic()]
            .map(|preset| play(&preset.groove(2), seed).1);
        assert!(dark.band_shares.unwrap().sub >= 2.5 * acid.band_shares.unwrap().sub);
        assert!(acid.levels.width.unwrap() < 0.05);
        assert!((0.1..=0.3).contains(&melodic.levels.width.unwrap()));
    }
}

#[test]
fn the_melodic_break_has_about_half_the_level_of_its_main() {
    let preset = excerpt(Preset::melodic(), &[SectionKind::Main, SectionKind::Break], 4);
    let sections = play(&preset, 3).1.sections;
    assert!((0.35..=0.65).contains(&(sections[1].mono_rms / sections[0].mono_rms)));
}

#[test]
fn builds_rise() {
    for preset in Preset::built_ins() {
        let name = preset.name.clone();
        let ([left, _], _) = play(&excerpt(preset, &[SectionKind::Build], 3), 4);
        // The first half of each bar, since the last may end in a gap.
        let bar = left.len() / 3;
        let levels = [0, 1, 2].map(|n| rms(&left[n * bar..][..bar / 2]));
        assert!(levels.is_sorted() && levels[2] > 1.2 * levels[0], "{name}: {levels:?}");
    }
}

#[test]
fn the_nocturne_hats_swing() {
    let mut preset = Preset::nocturne().groove(1);
    preset.parts.retain(|part| part.name == "hats");
    (preset.parts[0].pattern.variation, preset.parts[0].sound.reverb) = (0.0, 0.0);
    (preset.sections[0].mute, preset.sections[0].enter) = Default::default();
    let ([left, _], _) = play(&preset, 0);
    let eighth = left.len() as f64 / 8.0;
    let rise = |at: usize| rms(&left[at..at + 48]) / rms(&left[at - 96..at]);
    for pair in 0..8 {
        let frame = |share: f64| (eighth * (f64::from(pair) + share)) as usize;
        let onset = (frame(0.4)..frame(0.7)).max_by(|&a, &b| rise(a).total_cmp(&rise(b))).unwrap();
        assert_near(onset as f64 / eighth - f64::from(pair), 0.55, 0.005);
    }
}

#[test]
fn a_loudness_is_met_or_explained() {
    let original = Score::compose(&Preset::acid().groove(1), Seed(0)).unwrap();
    for target in [-40.0, -14.0, -8.0] {
        let mut score = original.clone();
        track::fit_loudness(&mut score, RATE, target, 1, |_| ()).unwrap();
        let audio = whole(Track::from_score(RATE, score.clone()).unwrap());
        let reading = meter(&score, &audio);
        assert_near(reading.lufs.unwrap(), target.into(), 0.5);
        assert!(reading.true_peak_db.unwrap() <= -1.0);
    }
    let mut score = original.clone();
    let error = track::fit_loudness(&mut score, RATE, 3.0, 1, |_| ()).unwrap_err();
    assert!(matches!(error, LoudnessError::OutOfReach { .. }) && score == original);
    score.parts.clear();
    let error = track::fit_loudness(&mut score, RATE, -14.0, 1, |_| ());
    assert_eq!(error, Err(LoudnessError::Unmeasurable));
}

#[test]
fn midi_holds_every_note_at_its_time() {
    for preset in Preset::built_ins() {
        let score = Score::compose(&preset, Seed(5)).unwrap();
        let song = Song::from_bytes(&track::to_midi(&score).unwrap().to_bytes()).unwrap();
        assert_near(song.bpm(), preset.bpm, 0.001);
        let notes = score.parts.iter().flat_map(|line| &line.notes);
        let mut written: Vec<f64> = notes.map(|n| n.start_beats * 60.0 / preset.bpm).collect();
        let mut read: Vec<f64> = song.notes().iter().map(|note| note.start_s).collect();
        written.sort_by(f64::total_cmp);
        read.sort_by(f64::total_cmp);
        assert_eq!(written.len(), read.len(), "{}", preset.name);
        assert!(
            written.iter().zip(&read).all(|(a, b)| abs_diff_eq!(a, b, epsilon = 0.002)),
            "{}",
            preset.name
        );
    }
}
