//! The answers depend on the music alone.

use crate::music::{Drum::*, MINOR_LOOP, RATE_HZ, Song, analyze};
use dsp_analysis::{Analyzer, Report};
use dsp_core::testing::{assert_near, peak_heap_bytes};

pub(crate) fn groove(rate_hz: u32) -> Song {
    let song = Song::timed(rate_hz, |beat| beat * 60.0 / 128.0).chords(&MINOR_LOOP, 4, 0..32);
    song.drum(Kick, "x...", 0..32).played(Hat, "x", 0..32, 0.56, |_| 1.0)
}

pub(crate) fn assert_same_music(a: &Report, b: &Report) {
    let names = |report: &Report| {
        let chords: Vec<_> = report.bars.iter().map(|bar| bar.chord).collect();
        let sections: Vec<_> = report.sections.iter().map(|s| (s.kind, s.bars)).collect();
        (report.key.unwrap(), chords, sections, report.beats_s.len())
    };
    assert_eq!(names(a), names(b));
    assert_near(a.bpm.unwrap(), b.bpm.unwrap(), 0.01);
    assert_near(a.swing.unwrap(), b.swing.unwrap().into(), 0.003);
    assert_near(a.downbeats_s[1], b.downbeats_s[1], 0.002);
}

#[test]
fn the_rate_and_the_level_do_not_matter() {
    let song = groove(RATE_HZ);
    let reference = song.report();
    for rate_hz in [44_100, 96_000, 384_000] {
        let report = groove(rate_hz).report();
        assert_same_music(&report, &reference);
        assert_near(report.meters.lufs.unwrap(), reference.meters.lufs.unwrap().into(), 0.1);
    }
    for gain in [0.001, 30.0] {
        let scaled: Vec<f32> = song.samples.iter().map(|x| gain * x).collect();
        assert_same_music(&analyze(RATE_HZ, &[&scaled, &scaled]), &reference);
    }
}

#[test]
fn an_hour_needs_under_200_mb() {
    // What is kept grows with time and not with the rate, so a low rate shows it quickest.
    let phrase = groove(8_000).samples;
    let bytes = peak_heap_bytes(|| {
        let mut analyzer = Analyzer::new(8_000, 1).unwrap();
        (0..240).for_each(|_| analyzer.push(&[&phrase[..120_000]]));
        let report = analyzer.finish();
        assert_eq!(report.seconds, 3_600.0);
        assert_near(report.bpm.unwrap(), 128.0, 0.001);
    });
    assert!(bytes < 200_000_000, "{bytes}");
}
