use crate::music::{Drum::*, MINOR_LOOP, RATE_HZ, Song};
use dsp_analysis::OnsetBand;
use dsp_core::Seed;
use dsp_core::testing::assert_near;

#[test]
fn a_groove_gives_its_tempo_beats_and_swing_wherever_it_starts() {
    let mut rng = Seed(3).rng();
    for _ in 0..6 {
        let [bpm, start_s, swing] =
            [100.0..=160.0, 0.0..=2.0, 0.5..=0.66].map(|r| f64::from(rng.uniform(r)));
        let song = Song::timed(RATE_HZ, move |beat| start_s + beat * 60.0 / bpm);
        let report =
            song.drum(Kick, "x...", 0..32).played(Hat, ".xxx", 0..32, swing, |_| 1.0).report();
        assert_near(report.bpm.unwrap(), bpm, 0.02);
        assert_near(report.swing.unwrap(), swing, 0.005);
        assert_eq!(report.is_steady, Some(true));
        assert!(report.tempo_confidence.unwrap() > 0.7);
        for beat in 0..32 {
            assert_near(report.beats_s[beat], start_s + beat as f64 * 60.0 / bpm, 0.003);
        }
    }
}

#[test]
fn slow_and_fast_drumming_is_neither_doubled_nor_halved() {
    for (bpm, kick, snare, hat) in [
        (70.0, "x.......", "....x...", "x."),
        (70.0, "x...", ".", "x."),
        (60.0, "x...", ".", "."),
        (94.0, "x......x..x.....", "....x...", "x."),
        (150.0, "x...", "....x...", "..x."),
        (174.0, "x.........x.....", "....x...", "x."),
        (174.0, "x.x.......xx....", "....x..x.x..x..x", "x."),
    ] {
        let song = Song::new(bpm).drum(Kick, kick, 0..32).drum(Snare, snare, 0..32);
        assert_near(song.drum(Hat, hat, 0..32).report().bpm.unwrap(), bpm, 0.05);
    }
}

#[test]
fn without_odd_sixteenths_there_is_no_swing() {
    let report = Song::new(120.0).drum(Kick, "x...", 0..16).drum(Hat, "..x.", 0..16).report();
    assert_eq!((report.bpm.is_some(), report.swing), (true, None));
}

#[test]
fn beats_follow_a_tempo_that_drifts() {
    let seconds_at = |beat: f64| 0.5 * beat + 0.15 * (beat / 8.0).sin();
    let song = Song::timed(RATE_HZ, seconds_at).drum(Kick, "x...", 0..64).drum(Hat, "x.", 0..64);
    let report = song.report();
    assert_eq!(report.is_steady, Some(false));
    assert_near(report.bpm.unwrap(), 120.0, 4.0);
    for beat in 0..64 {
        assert_near(report.beats_s[beat], seconds_at(beat as f64), 0.01);
    }
}

#[test]
fn bars_start_where_the_chords_change() {
    for (bar, upbeats) in [(4, 0), (4, 1), (4, 2), (4, 3), (3, 1)] {
        let end = upbeats + 8 * bar;
        let song = Song::new(120.0).drum(Kick, "x...", 0..end);
        let report = song.chords(&MINOR_LOOP[..2], bar, upbeats..end).report();
        assert_eq!(report.beats_per_bar, Some(bar as usize));
        assert_near(report.downbeats_s[0], 0.5 * f64::from(upbeats), 0.01);
    }
}

#[test]
fn onsets_are_counted_in_their_own_bands() {
    let report = Song::new(120.0).drum(Kick, "x...", 0..60).drum(Hat, "x", 0..60).report();
    let onsets = report.onsets_per_minute.unwrap();
    assert_near(onsets[OnsetBand::Sub as usize], 120.0, 4.0);
    assert_near(onsets[OnsetBand::High as usize], 480.0, 10.0);
}
