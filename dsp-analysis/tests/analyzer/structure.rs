use crate::music::{Drum::*, MINOR_LOOP, RATE_HZ, Song, analyze, noise};
use dsp_analysis::SectionKind::*;
use dsp_core::testing::assert_near;

#[test]
fn an_arrangement_is_divided_at_its_joins_and_named() {
    let mut song = Song::new(128.0).played(Kick, "x...", 0..32, 0.5, |_| 0.3);
    song = song.played(Kick, "x...", 32..64, 0.5, |progress| 0.45 + 0.4 * progress);
    song = song.played(Hat, "x", 32..64, 0.5, |progress| 0.2 + progress);
    for main in [64..128, 160..224] {
        song = song.drum(Kick, "x...", main.clone()).drum(Snare, "....x...", main.clone());
        song = song.drum(Hat, "..x.", main);
    }
    song = song.chords(&MINOR_LOOP.map(|notes| &notes[1..]), 4, 64..224);
    song = song.played(Kick, "x...", 224..256, 0.5, |progress| 0.6 - 0.4 * progress);

    // Only the break is wide.
    let bar = f64::from(RATE_HZ) * 240.0 / 128.0;
    let mut right = song.samples.clone();
    right[(32.0 * bar) as usize..(40.0 * bar) as usize].iter_mut().for_each(|x| *x *= 0.5);
    let sections = analyze(RATE_HZ, &[&song.samples, &right]).sections;
    let found: Vec<_> = sections.iter().map(|s| (s.kind, s.bars.unwrap())).collect();
    assert_eq!(found, [(Intro, 8), (Build, 8), (Main, 16), (Break, 8), (Main, 16), (Outro, 8)]);
    assert_near(sections[3].start_s, 60.0, 0.01);
    assert_near(sections[3].levels.width.unwrap(), 1.0 / 3.0, 0.02);
    assert_near(sections[2].levels.width.unwrap(), 0.0, 0.02);
}

#[test]
fn a_loop_is_one_main_section() {
    let song = Song::new(120.0).drum(Kick, "x...", 0..64).chords(&MINOR_LOOP, 4, 0..64);
    let found: Vec<_> = song.report().sections.iter().map(|s| (s.kind, s.bars)).collect();
    assert_eq!(found, [(Main, Some(16))]);
}

#[test]
fn a_sound_without_a_tempo_still_has_sections_but_no_bars() {
    let mut samples = noise(0, 32 * RATE_HZ as usize);
    samples[..16 * RATE_HZ as usize].iter_mut().for_each(|x| *x *= 0.1);
    let sections = analyze(RATE_HZ, &[&samples]).sections;
    let found: Vec<_> = sections.iter().map(|s| (s.kind, s.end_s.round(), s.bars)).collect();
    assert_eq!(found, [(Intro, 16.0, None), (Main, 32.0, None)]);
}
