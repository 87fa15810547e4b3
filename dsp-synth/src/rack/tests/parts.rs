//! Inserts, routes, and the settings that shape a note.

use super::*;
use crate::{catalog::Catalog, play::Playable};
use alloc::{format, string::ToString, vec};
use dsp_core::testing::{Conformance, rms};
use dsp_core::{block, event::NoteEvent, param::Parameters, units::gain_to_db};
use dsp_mix::{EffectConfig, Route};

fn chain(effects: &[&str]) -> Vec<EffectConfig> {
    effects.iter().map(|effect| effect.parse().unwrap()).collect()
}

fn drone() -> SlotConfig {
    slot("sine", "env=off frq=440 filter=off")
}

fn build(config: &RackConfig) -> Rack {
    Rack::new(RATE, config, &Catalog::built_in(), Seed(0)).unwrap()
}

fn routed(slots: Vec<SlotConfig>, modulator: Modulator, to: &str, amount: f32) -> RackConfig {
    let mut config = RackConfig::new(slots);
    config.modulators.insert("m".into(), modulator);
    config.routes.push(Route::new("m", to, amount));
    config
}

/// The level of the last tenth of the next `seconds`.
fn level_db(rack: &mut Rack, seconds: f64) -> f32 {
    let out = left(rack, seconds);
    gain_to_db(rms(&out[out.len() - 4800..]))
}

#[test]
fn an_effect_goes_on_a_slot_a_send_or_the_master() {
    let quieter = || chain(&["gain gain_db=-6"]);
    let level = |config: &RackConfig, stem| level_db(&mut build(config).into_stem(stem), 1.0);
    let plain = RackConfig::new([SlotConfig { echo: 0.5, ..drone() }]);
    let on_slot = RackConfig::new([SlotConfig { effects: quieter(), ..plain.slots[0].clone() }]);
    let on_echo = RackConfig { echo_effects: quieter(), ..plain.clone() };
    assert_near(level(&on_slot, Stem::Slot(0)) - level(&plain, Stem::Slot(0)), -6.0, 0.01);
    assert_near(level(&on_echo, Stem::Returns) - level(&plain, Stem::Returns), -6.0, 0.01);
    let on_master = RackConfig { effects: quieter(), ..plain.clone() };
    assert_near(
        level_db(&mut build(&on_master), 1.0) - level_db(&mut build(&plain), 1.0),
        -6.0,
        0.01,
    );
}

#[test]
fn a_slot_with_latency_stays_in_phase_with_the_others() {
    let soft = SlotConfig { gain_db: -12.0, ..drone() };
    let late = SlotConfig { effects: chain(&["limiter"]), ..soft.clone() };
    let (mut plain, mut mixed) = (rack([soft.clone(), soft.clone()]), rack([soft, late]));
    assert!(mixed.latency_frames() > plain.latency_frames());
    assert_near(level_db(&mut mixed, 0.3) - level_db(&mut plain, 0.3), 0.0, 0.01);
}

#[test]
fn an_lfo_moves_a_control_by_its_share_of_the_travel() {
    let square = Modulator { shape: Some(ModulatorShape::Square), ..Modulator::lfo(2.0) };
    let mut rack = build(&routed(vec![drone()], square, "1.frq", 0.1));
    // FRQ spans a ratio of 400.
    for share in [0.1, -0.1] {
        let half = left(&mut rack, 0.5);
        let heard = Spectrum::new(RATE, &half[4800..]).peak_hz(100.0..2000.0);
        assert_near(heard, 440.0 * 400_f64.powf(share), 0.5);
    }
    assert_eq!(rack.param(rack.find_param("1.frq").unwrap()), Some(440.0));
}

#[test]
fn a_controller_reaches_a_parameter_of_an_insert() {
    let slot = SlotConfig { effects: chain(&["pan"]), ..drone() };
    let mut rack = build(&routed(vec![slot], Modulator::cc(1), "1.pan.position", 0.5));
    assert!(level_db(&mut rack, 0.2) > -30.0);
    rack.midi(&[0xb0, 1, 127]);
    assert!(level_db(&mut rack, 0.2) < -100.0);
}

#[test]
fn a_follower_ducks_one_slot_under_another() {
    let lead = SlotConfig { pan: 1.0, ..slot("sine", "env=midi sustain=1") };
    let mut rack = build(&routed(vec![lead, drone()], Modulator::follower(1), "2.gain_db", -0.4));
    let open = level_db(&mut rack, 0.2);
    rack.midi(&[0x90, 69, 127]);
    let ducked = level_db(&mut rack, 0.3);
    assert!(ducked < open - 10.0, "{open} dB became {ducked}");
    rack.handle(NoteEvent::all_sound_off());
    assert_near(level_db(&mut rack, 1.5) - open, 0.0, 0.1);
}

#[test]
fn velocity_moves_each_note_apart() {
    let keys = slot("sine", "env=midi sustain=1 filter=off");
    let velocity = Modulator::new(ModulatorKind::Velocity);
    // A quarter of the travel is two octaves.
    let mut rack = build(&routed(vec![keys], velocity, "1.transpose", 0.25));
    rack.handle(NoteEvent::note_on(45.0, 0.5));
    rack.handle(NoteEvent::note_on(57.0, 1.0));
    let spectrum = spectrum(&mut rack);
    assert_near(spectrum.peak_hz(50.0..400.0), 220.0, 0.5);
    assert_near(spectrum.peak_hz(400.0..2000.0), 880.0, 0.5);
}

#[test]
fn slow_random_wanders_by_the_seed() {
    let config = routed(vec![drone()], Modulator::random(0.25), "1.gain_db", 0.05);
    let levels = |seed| {
        let mut rack = Rack::new(RATE, &config, &Catalog::built_in(), Seed(seed)).unwrap();
        [(); 8].map(|()| level_db(&mut rack, 0.125))
    };
    let (low, high) =
        levels(1).into_iter().fold((0.0_f32, -99.0_f32), |(l, h), x| (l.min(x), h.max(x)));
    assert!((1.0..12.0).contains(&(high - low)), "{low} to {high}");
    assert!(levels(1) == levels(1) && levels(1) != levels(2));
}

#[test]
fn a_held_key_stays_at_its_sustain_until_it_comes_up() {
    let held = |sustain: f32| {
        let mut rack = rack([slot("sine", &format!("env=midi dec=0.05 sustain={sustain}"))]);
        rack.midi(&[0x90, 69, 127]);
        (level_db(&mut rack, 1.0), rack)
    };
    let ((full, _), (half, mut rack)) = (held(1.0), held(0.5));
    assert_near(half - full, -6.02, 0.05);
    assert!(held(0.0).0 < -100.0);
    rack.midi(&[0x80, 69, 0]);
    left(&mut rack, 0.5);
    assert!(block::peak(&left(&mut rack, 0.1)) < 1e-9);
}

#[test]
fn a_slot_transposes_and_glides() {
    let mut rack = rack([slot("sine", "env=midi sustain=1 transpose=12 glide_s=4")]);
    rack.midi(&[0x90, 45, 127]);
    assert_near(spectrum(&mut rack).peak_hz(100.0..2000.0), 220.0, 0.5);
    rack.midi(&[0x80, 45, 0, 0x90, 69, 127]);
    left(&mut rack, 1.8);
    assert_near(spectrum(&mut rack).peak_hz(100.0..2000.0), 440.0, 5.0);
}

#[test]
fn a_config_lists_the_parameters_of_its_rack() {
    for config in RackConfig::built_ins() {
        let (listed, rack) = (config.params(&Catalog::built_in()).unwrap(), build(&config));
        assert!(listed.iter().map(|info| info.key).eq(rack.params().map(|info| info.key)));
        for (index, info) in listed.iter().enumerate() {
            assert_near(rack.param(index).unwrap(), info.default.into(), 1e-4);
        }
    }
}

#[test]
fn a_remote_turns_an_insert_and_saves_the_value() {
    let config = RackConfig::new([SlotConfig { effects: chain(&["gain"]), ..drone() }]);
    let (mut rack, mut remote) =
        Rack::with_remote(RATE, &config, &Catalog::built_in(), Seed(0)).unwrap();
    let before = level_db(&mut rack, 0.2);
    remote.set_param("1.gain.gain_db", -12.0).unwrap();
    assert_near(level_db(&mut rack, 0.2) - before, -12.0, 0.01);
    assert_eq!(remote.config().slots[0].effects, chain(&["gain gain_db=-12"]));
}

#[test]
fn a_rack_with_inserts_and_routes_keeps_the_five_promises() {
    let slot = SlotConfig { effects: chain(&["svf cutoff_hz=900"]), ..drone() };
    let config = routed(vec![slot], Modulator::lfo(1.0), "1.svf.cutoff_hz", 0.1);
    let build = move |rate| Rack::new(rate, &config, &Catalog::built_in(), Seed(0)).unwrap();
    Conformance::stereo_source(build).check();
}

#[test]
fn what_is_unknown_or_too_much_is_refused_by_its_field() {
    let refusal =
        |config: RackConfig| config.validate(&Catalog::built_in()).unwrap_err().to_string();
    let with =
        |effects: &[&str]| RackConfig::new([SlotConfig { effects: chain(effects), ..drone() }]);
    let mut crowded = routed(vec![drone()], Modulator::cc(1), "1.cut", 0.1);
    crowded.routes = vec![crowded.routes[0].clone(); 65];
    for (config, field, help) in [
        (with(&["gian"]), "slots[0].effects[0].effect", "`gain`"),
        (with(&["svf cutof_hz=1"]), "slots[0].effects[0].cutof_hz", "`cutoff_hz`"),
        (with(&["svf cutoff_hz=1e6"]), "slots[0].effects[0].cutoff_hz", " to "),
        (with(&["gain"; 17]), "slots[0].effects", "16"),
        (routed(vec![drone()], Modulator::cc(1), "1.cutt", 0.1), "routes[0].to", "`1.cut`"),
        (crowded, "routes", "64"),
    ] {
        let refusal = refusal(config);
        assert!(refusal.starts_with(&format!("{field}: ")) && refusal.contains(help), "{refusal}");
    }
}
