//! The analyser on our own renders, where the score is the truth.

use approx::abs_diff_eq;
use dspkit::analysis::{Analyzer, Report};
use dspkit::arrange::preset::{Section, SectionKind::*};
use dspkit::arrange::{Preset, Score, Track};
use dspkit::prelude::*;

/// Low, to keep the test quick, but enough for all that the analyser hears.
const RATE_HZ: u32 = 22_050;

fn render_and_analyze(preset: &Preset) -> (Score, Report) {
    let mut track = Track::new(SampleRate::new(RATE_HZ).unwrap(), preset, Seed(7)).unwrap();
    let score = track.score().clone();
    let latency = track.latency_frames();
    let frames = latency + (score.bar_s(score.bars()) * f64::from(RATE_HZ)) as usize;
    let (mut left, mut right) = (vec![0.0; frames], vec![0.0; frames]);
    track.render(&mut left, &mut right);
    let mut analyzer = Analyzer::new(RATE_HZ, 2).unwrap();
    analyzer.push(&[&left[latency..], &right[latency..]]);
    (score, analyzer.finish())
}

fn assert_music_is_found(score: &Score, report: &Report) {
    let name = &score.name;
    let (bpm, swing) = (report.bpm.unwrap(), report.swing.unwrap());
    assert!(abs_diff_eq!(bpm, score.bpm, epsilon = 0.02), "{name}: {bpm} BPM");
    assert!(abs_diff_eq!(swing, score.swing, epsilon = 0.01), "{name}: swing {swing}");
    assert_eq!(report.key, Some(score.key), "{name}");

    assert!(report.beats_s.len() >= 4 * score.bars() as usize, "{name}");
    for (beat, beat_s) in report.beats_s.iter().enumerate() {
        assert!(
            abs_diff_eq!(*beat_s, beat as f64 * 60.0 / score.bpm, epsilon = 0.01),
            "{name}: beat {beat}"
        );
    }
    assert!(report.downbeats_s[0] < 0.01, "{name}");

    let roots = report.bars.iter().map(|bar| bar.chord.map(|chord| chord.root));
    let right = roots.zip(&score.chords).filter(|(root, chord)| *root == Some(chord.root)).count();
    assert!(10 * right >= 9 * score.chords.len(), "{name}: {right} roots");
}

#[test]
fn every_groove_gives_its_tempo_beats_swing_key_and_chords() {
    for preset in Preset::built_ins() {
        let (score, report) = render_and_analyze(&preset.groove(16));
        assert_music_is_found(&score, &report);
    }
}

#[test]
fn another_tempo_swing_and_a_major_key_are_followed() {
    let mut preset = Preset::nocturne().groove(16);
    (preset.bpm, preset.swing, preset.key) = (109.3, 0.62, "Eb major".parse().unwrap());
    let (score, report) = render_and_analyze(&preset);
    assert_music_is_found(&score, &report);
}

#[test]
fn sections_are_named_and_their_joins_lie_within_a_bar() {
    let mut preset = Preset::hardgroove();
    let plan = [(Intro, 8), (Build, 8), (Main, 16), (Break, 8), (Main, 16), (Outro, 8)];
    preset.sections = plan.map(|(kind, bars)| Section::typical(kind, bars)).into();
    let (score, report) = render_and_analyze(&preset);
    let kinds: Vec<String> = report.sections.iter().map(|found| found.kind.to_string()).collect();
    assert_eq!(kinds, plan.map(|(kind, _)| kind.to_string()));
    for (found, (_, seconds)) in report.sections.iter().zip(score.section_times()) {
        assert!(
            abs_diff_eq!(found.start_s, seconds.start, epsilon = score.bar_s(1) + 0.01),
            "{found:?}"
        );
    }
}
