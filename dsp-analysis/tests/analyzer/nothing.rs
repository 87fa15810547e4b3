//! Sounds that have no tempo or no key.

use crate::music::{Drum::*, MINOR_LOOP, RATE_HZ, Song, analyze, noise};
use dsp_analysis::Analyzer;
use dsp_core::Seed;

const SECOND: usize = RATE_HZ as usize;

fn assert_no_music(samples: &[f32], name: &str) {
    let report = analyze(RATE_HZ, &[samples]);
    assert_eq!((report.bpm, report.key, report.swing), (None, None, None), "{name}");
    assert!(report.beats_s.is_empty() && report.bars.is_empty(), "{name}");
}

#[test]
fn silence_and_noise_of_any_colour_have_no_tempo_and_no_key() {
    assert_no_music(&[], "nothing");
    assert_no_music(&[0.0; 6 * SECOND], "silence");
    assert_no_music(&[0.5; 6 * SECOND], "DC");
    assert_no_music(&[f32::NAN; 6 * SECOND], "NaN");
    for (seed, seconds) in [4, 6, 10, 30].into_iter().enumerate() {
        for pole in [0.0, 0.9, 0.999] {
            let mut state = 0.0;
            let coloured = noise(seed as u64, seconds * SECOND).into_iter().map(|x| {
                state = pole * state + x * (1.0_f32 - pole).sqrt();
                state
            });
            assert_no_music(&coloured.collect::<Vec<_>>(), &format!("{seconds} s, pole {pole}"));
        }
    }
}

#[test]
fn a_clip_too_short_to_judge_gets_no_guess() {
    let song = Song::new(94.0).drum(Kick, "x...", 0..8).chords(&MINOR_LOOP, 1, 0..8);
    assert_no_music(&song.samples[..SECOND], "one second");
    assert_no_music(&[&song.samples[..SECOND], &[0.0; 9 * SECOND]].concat(), "padded");
    assert_eq!(analyze(RATE_HZ, &[&song.samples[..3 * SECOND]]).bpm, None);
}

#[test]
fn one_held_note_has_neither_and_a_held_chord_has_no_tempo() {
    for note in [28.0, 45.0, 69.0] {
        assert_no_music(&Song::new(60.0).chords(&[&[note]], 8, 0..8).samples, "a note");
    }
    let beating = [45.0, 45.1, 57.0, 57.12, 60.0, 64.0];
    assert_eq!(Song::new(60.0).chords(&[&beating], 12, 0..12).report().bpm, None);
}

#[test]
fn hits_at_random_times_have_no_tempo() {
    for seed in 0..6 {
        let mut rng = Seed(seed).rng();
        let mut times: Vec<f64> = (0..60).map(|_| rng.uniform(0.0..=20.0).into()).collect();
        times.sort_by(f64::total_cmp);
        let song = Song::timed(RATE_HZ, move |beat| times[beat as usize]);
        assert_eq!(song.drum(Snare, "x...", 0..60).report().bpm, None, "seed {seed}");
    }
}

#[test]
fn any_rate_is_metered_and_an_impossible_one_is_refused() {
    for rate_hz in [1, 1_234, 8_000, 384_000] {
        let report = analyze(rate_hz, &[&noise(0, 2_000)]);
        assert_eq!(report.meters.frames, 2_000);
        assert!((0.49..=0.5).contains(&report.meters.peak));
    }
    assert_eq!(Analyzer::new(0, 2).unwrap_err().field, "sample rate");
    assert_eq!(Analyzer::new(48_000, 0).unwrap_err().field, "channels");
}
