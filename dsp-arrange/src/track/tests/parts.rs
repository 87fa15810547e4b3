//! The catalogue's instruments and effects in a track.

use super::*;
use crate::preset::Control;
use alloc::string::ToString;
use dsp_core::combinator::Gain;
use dsp_mix::EffectConfig;
use dsp_synth::struck::Modal;

fn effect(text: &str) -> EffectConfig {
    text.parse().unwrap()
}

fn of(sound: Sound) -> Preset {
    let mut preset = quick(&[(Instrument::Sub, "x...x...x...x...")], &[1]);
    preset.parts[0].sound = sound;
    preset
}

#[test]
fn every_instrument_of_the_catalogue_plays_about_as_loud_as_the_kick() {
    let loudest_db = |sound| {
        let out = left(&of(sound));
        out.chunks(4800).map(|tenth| gain_to_db(rms(tenth))).fold(f32::MIN, f32::max)
    };
    let kick = loudest_db(Sound::new(Instrument::Kick));
    for name in Catalog::built_in().iter().map(|metadata| &metadata.name) {
        let over_db = loudest_db(Sound::named(name)) - kick;
        // These swell for longer than a note lasts.
        let least_db = if ["riser", "whoosh", "impact", "rumble", "reese", "pad"].contains(&&**name)
        {
            -50.0
        } else {
            -20.0
        };
        assert!((least_db..6.0).contains(&over_db), "{name} is at {over_db} dB");
    }
}

#[test]
fn a_users_voice_and_effect_play_the_notes_of_the_score() {
    let catalog = Catalog::built_in()
        .with_instrument("bar", |rate| Modal::new(rate).with_modes(1))
        .with_effect("pad", |rate| Gain::new(rate, 0.1));
    let play = |sound| {
        let mut track = Track::with_catalog(RATE, &of(sound), &catalog, Seed(7)).unwrap();
        Spectrum::new(RATE, &render_stereo(&mut track, 0.25)[0])
    };
    let (dry, padded) =
        (play(Sound::named("bar")), play(Sound::named("bar").with_effect(effect("pad"))));
    assert_near(dry.peak_hz(30.0..2000.0), 220.0, 0.5);
    assert_near(padded.tone_db(220.0) - dry.tone_db(220.0), -20.0, 0.05);
    assert!(of(Sound::named("bar")).validate().unwrap_err().to_string().contains("`bar`"));
}

#[test]
fn an_effect_with_latency_moves_no_note() {
    let plain = of(Sound::new(Instrument::Kick));
    let (mut on_part, mut on_master) = (plain.clone(), plain.clone());
    on_part.parts[0].sound.effects =
        vec![effect("gain gain_db=-20"), effect("limiter"), effect("gain gain_db=20")];
    on_master.master.effects = on_part.parts[0].sound.effects.clone();
    let expected = left(&plain);
    for late in [on_part, on_master] {
        let errors: Vec<_> = left(&late).iter().zip(&expected).map(|(a, b)| a - b).collect();
        // The closing fade, like every ramp, is read on ticks of 5 ms.
        assert_near(block::peak(&errors[..47_000]) / block::peak(&expected), 0.0, 1e-3);
    }
}

#[test]
fn an_effect_on_a_send_changes_only_what_is_sent() {
    let mut preset = drone(&[1]);
    let dry = level_db(&left(&preset), 0.5..0.9);
    preset.parts[0].sound.reverb = 1.0;
    assert!((level_db(&left(&preset), 0.5..0.9) - dry).abs() > 0.05);
    preset.mix.reverb.effects = vec![effect("gain gain_db=-80")];
    assert_near(level_db(&left(&preset), 0.5..0.9) - dry, 0.0, 0.01);
}

#[test]
fn instruments_and_effects_turn_while_it_plays() {
    let mut preset = drone(&[2]);
    preset.parts[0].sound.effects = vec![effect("gain")];
    let mut track = track(&preset);
    let mut after = |key: &str, value| {
        let index = track.find_param(key).unwrap();
        assert_no_alloc(|| track.set_param(index, value));
        Spectrum::new(RATE, &render_stereo(&mut track, 0.5)[0][4800..])
    };
    let (pure, quiet) = (after("a.drive", 0.0), after("a.gain.gain_db", -12.0));
    assert_near(quiet.tone_db(220.0) - pure.tone_db(220.0), -12.0, 0.2);
    assert!(after("a.drive", 1.0).tone_db(660.0) > quiet.tone_db(660.0) + 20.0);
}

#[test]
fn a_value_beyond_the_instruments_range_warns_under_a_released_key_and_fails_under_a_new_one() {
    let mut kick = of(Sound::new(Instrument::Kick));
    kick.parts[0].sound.controls.insert(Control::TuneHz, 3000.0);
    let warnings = kick.validate_with(&Catalog::built_in()).unwrap();
    assert_eq!(warnings[0].field(), "parts[0].sound.controls.tune_hz");
    assert!(warnings[0].problem().contains("120"), "{warnings:?}");

    let error = of(Sound::named("modal").with(Modal::BRIGHTNESS, 2.0)).validate().unwrap_err();
    assert_eq!(error.field(), "parts[0].sound.controls.brightness");
}
