//! Presets made from a reference, rendered and analysed again.

use dspkit::analysis::{Analyzer, Report};
use dspkit::arrange::preset::{Section, SectionKind::*};
use dspkit::arrange::{Preset, Track};
use dspkit::prelude::*;
use dspkit::testing::{RATE, assert_near, render_stereo};
use dspkit::track::{MatchError, match_preset};

fn analyze(audio: &[Vec<f32>; 2]) -> Report {
    let mut analyzer = Analyzer::new(RATE.get(), 2).unwrap();
    analyzer.push(audio);
    analyzer.finish()
}

fn hear(preset: &Preset, seed: u64) -> Report {
    let mut track = Track::new(RATE, preset, Seed(seed)).unwrap();
    let seconds = RATE.seconds(track.remaining_frames().unwrap());
    analyze(&render_stereo(&mut track, seconds))
}

fn band_error_db(a: &Report, b: &Report) -> f32 {
    let pairs = a.meters.band_levels_db.iter().zip(b.meters.band_levels_db);
    pairs.map(|(a, b)| (a.unwrap() - b.unwrap()).abs()).sum::<f32>() / 8.0
}

/// A quiet, thin, bright and swung track in a major key, unlike any built-in.
fn unusual() -> Preset {
    let mut preset = Preset::nocturne();
    (preset.bpm, preset.key, preset.swing) = (147.5, "D major".parse().unwrap(), 0.6);
    preset.harmony.progressions = vec![vec![1]];
    preset.sections = vec![Section::new(Main, 10)];
    preset.master.eq_db = [-6.0, -6.0, -3.0, 0.0, 3.0, 6.0, 3.0, 0.0];
    preset.master.gain_db = -4.0;
    preset
}

#[test]
fn a_match_in_another_style_has_the_tempo_key_swing_bands_and_width() {
    let reference = hear(&unusual(), 1);
    let found = match_preset(&reference, &[Preset::acid(), Preset::melodic()], 2, |_| ()).unwrap();
    assert!(
        found.tempo_agrees && found.key_agrees,
        "{:?} {:?}",
        found.report.bpm,
        found.report.key
    );

    let again = hear(&found.preset, 9);
    assert_near(again.bpm.unwrap(), 147.5, 0.1);
    assert_near(again.swing.unwrap(), 0.6, 0.015);
    assert_eq!(again.key, Some(unusual().key));
    assert_near(
        again.meters.levels.width.unwrap() / reference.meters.levels.width.unwrap(),
        1.0,
        0.2,
    );
    assert!(band_error_db(&again, &reference) < 1.5);
}

#[test]
fn the_arrangement_follows_the_reference() {
    let mut original = Preset::hypnotic();
    original.bpm = 150.0;
    original.sections =
        [(Main, 8), (Break, 4), (Main, 8)].map(|(kind, bars)| Section::new(kind, bars)).into();
    let found = match_preset(&hear(&original, 1), &[Preset::dark()], 1, |_| ()).unwrap();
    let sections = found.preset.sections.iter().map(|section| (section.kind, section.bars));
    assert_eq!(sections.collect::<Vec<_>>(), [(Main, 8), (Break, 4), (Main, 8)]);
}

#[test]
fn what_cannot_be_matched_is_refused_before_any_render() {
    let styles = Preset::built_ins();
    let refusal = |reference: &Report, styles: &[Preset]| {
        match_preset(reference, styles, 1, |_| panic!("it renders")).unwrap_err()
    };
    let mut reference = analyze(&[vec![0.0; 48_000], vec![0.0; 48_000]]);
    assert_eq!(refusal(&reference, &styles), MatchError::NoTempo);

    (reference.bpm, reference.seconds) = (Some(120.0), 10_000.0);
    reference.sections.clear();
    assert!(matches!(refusal(&reference, &styles), MatchError::TooLong { bars: 5000, .. }));
    assert!(matches!(refusal(&reference, &[]), MatchError::Style(_)));
}
