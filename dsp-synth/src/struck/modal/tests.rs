use super::*;
use dsp_core::testing::{Conformance, RATE, Spectrum, assert_near, render};

#[test]
fn it_keeps_the_promises() {
    Conformance::source(|rate| Modal::new(rate).with_material(Material::Bell))
        .start(|bell| bell.note_on(220.0, 0.8))
        .stop(Modal::note_off)
        .control("frequency", 200.0..=300.0, Modal::set_frequency_hz)
        .control("decay", 0.5..=60.0, Modal::set_decay_s)
        .control("brightness", 0.0..=1.0, Modal::set_brightness)
        .control("damping", 0.0..=1.0, Modal::set_damping)
        .control("modes", 1.0..=16.0, |bell, modes| bell.set_modes(modes as usize))
        .event("material", |bell| bell.set_material(Material::Skin))
        .event("another strike", |bell| bell.note_on(330.0, 1.0))
        .check();
}

#[test]
fn a_free_bar_rings_at_the_ratios_of_beam_theory() {
    let mut bar = Modal::new(RATE).with_material(Material::Metal).with_damping(0.0);
    bar.note_on(200.0, 1.0);
    let spectrum = Spectrum::new(RATE, &render(&mut bar, 0.5));
    for ratio in [1.0, 2.756, 5.404, 8.933] {
        assert_near(spectrum.peak_hz(180.0 * ratio..220.0 * ratio) / 200.0, ratio, 0.002);
    }
}

#[test]
fn the_note_takes_the_decay_time_to_fall_by_60_db() {
    let mut bar = Modal::new(RATE).with_decay_s(3.0);
    bar.note_on(440.0, 1.0);
    let mut level_db = || Spectrum::new(RATE, &render(&mut bar, 0.5)).tone_db(440.0);
    assert_near(level_db() - level_db(), 10.0, 0.1);
}

#[test]
fn modes_past_nyquist_are_left_out() {
    let mut bar = Modal::new(RATE).with_brightness(1.0).with_damping(0.0);
    bar.note_on(5_000.0, 1.0);
    let spectrum = Spectrum::new(RATE, &render(&mut bar, 0.25));
    assert!(spectrum.worst_alias_db(&[5_000.0], 24_000.0) < -100.0);
}

#[test]
fn the_longest_decay_holds_at_the_highest_rate() {
    for hz in [110.0, 220.0, 440.0, 880.0] {
        let mut bar = Modal::new(SampleRate::MAX).with_decay_s(60.0).with_modes(1);
        bar.note_on(hz, 1.0);
        render(&mut bar, 0.1);
        let mut level = || dsp_core::testing::rms(&render(&mut bar, 1.0));
        assert_near(dsp_core::units::gain_to_db(level() / level()), 1.0, 0.02);
    }
}
