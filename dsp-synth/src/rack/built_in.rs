//! The racks that come with dspkit. Between them, each one's slots hear all 16 MIDI channels.

use super::ClockRate::{self, Beat, Div2, Div4, Div8, X2, X4};
use super::{EchoConfig, FilterType, Modulator, ModulatorKind, ParamValue};
use super::{RackConfig, ReverbConfig, SlotConfig};
use alloc::collections::BTreeMap;
use alloc::{string::String, vec, vec::Vec};
use dsp_core::{distortion::Clipper, filter::Svf, stereo::Haas};
use dsp_mix::{EffectConfig, Route};

/// General MIDI's channel for drums, and its keys for each kind.
const DRUMS: u8 = 10;
const KICKS: [u8; 2] = [0, 36];
const SNARES: [u8; 2] = [37, 41];
const CYMBALS: [u8; 2] = [42, 59];
const PERCUSSION: [u8; 2] = [60, 127];

impl RackConfig {
    /// The racks that come with dspkit: `cellar`, `lanterns` and `undertow`.
    pub fn built_ins() -> Vec<Self> {
        vec![cellar(), lanterns(), undertow()]
    }

    /// The built-in rack of this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::built_ins().into_iter().find(|rack| dsp_core::name::same(&rack.name, name))
    }
}

fn part(
    generator: &str,
    gain_db: f32,
    channels: &[u8],
    clock: ClockRate,
    steps: &str,
) -> SlotConfig {
    SlotConfig {
        gain_db,
        channels: Some(channels.into()),
        clock: Some(clock),
        steps: steps.into(),
        ..SlotConfig::new(generator)
    }
}

fn drum(generator: &str, gain_db: f32, keys: [u8; 2], clock: ClockRate, steps: &str) -> SlotConfig {
    let slot = part(generator, gain_db, &[DRUMS], clock, steps);
    SlotConfig { keys: Some(keys), fixed_pitch: true, ..slot }
}

fn params<const N: usize>(values: [(&str, f32); N]) -> BTreeMap<String, ParamValue> {
    values.into_iter().map(|(key, value)| (key.into(), ParamValue::Number(value))).collect()
}

/// The loops have lengths that do not divide each other, so no two bars are alike.
fn cellar() -> RackConfig {
    let kick = "x! x! x! x! | x! x! x! x! | x! x! x! x! | x! x! x! x! | \
                x! x! x! x! | x! x! x! x! | x! x! x! x! | x! x! . .";
    let line = "G1! . G1 G2 ~F2 . G1 Bb1! | . G1 G1? G2! ~Bb2 G1 . F1 | \
                G1! . G1 G2 ~F2 . G1 C2! | ~Db2 G1 . G2! . G1? D2 ~F2";
    let stabs = ". . . G3+Bb3+D4 . . . . . . G3+Bb3+F4? . . . . . | \
                 . . . G3+Bb3+D4 . . F3+A3+C4? . . . . . . . . .";
    let slots = [
        drum("kick", 5.0, KICKS, Beat, kick),
        SlotConfig { pan: -0.1, reverb: 0.25, ..drum("clap", -2.0, SNARES, Beat, ". x . x!") },
        SlotConfig {
            pan: 0.25,
            params: params([("open_above", 0.9), ("open_decay", 0.35)]),
            ..drum("hats", -4.0, CYMBALS, X4, "x? x? x! x? x? x x! x?")
        },
        SlotConfig {
            frq: Some(784.0),
            dec: Some(0.15),
            pan: -0.5,
            echo: 0.35,
            ..drum("metal", -3.0, PERCUSSION, X4, ". . . x . . x? . . . . . . x")
        },
        SlotConfig {
            cut: Some(330.0),
            res: Some(0.2),
            dec: Some(0.7),
            echo: 0.15,
            params: params([("drive", 0.6)]),
            ..part("acid", 2.0, &[2], X4, line)
        },
        SlotConfig { dec: Some(0.5), ..part("sub", 4.0, &[3], X2, ". G1 . G1 . G1 . F1") },
        SlotConfig { echo: 0.6, reverb: 0.3, ..part("arp", -1.0, &[1, 5, 6, 7, 8, 9], X4, stabs) },
        SlotConfig {
            atk: Some(2.0),
            filter: Some(FilterType::HighPass),
            cut: Some(300.0),
            reverb: 0.6,
            voices: Some(6),
            ..part(
                "pad",
                -9.0,
                &[4, 11, 12, 13, 14, 15, 16],
                Div8,
                ". G3+D4+Bb4 . F3+C4+A4 Eb3+Bb3+G4",
            )
        },
    ];
    RackConfig {
        name: "cellar".into(),
        description: "Acid techno in G minor".into(),
        bpm: 128.0,
        seconds: 30.0,
        echo: EchoConfig { beats: 0.75, feedback: 0.5 },
        ..RackConfig::new(slots)
    }
}

/// Four chords of two bars each, under loops of 7, 11 and 13 steps.
fn lanterns() -> RackConfig {
    let strings = "D3! A3 E4 F4 A4? E4 A3? F4 | D3 A3 E4 F4 C5? A4 F4? E4 | \
                   Bb2! F3 C4 D4 A4? D4 F3? C4 | Bb2 F3 C4 D4 F4? A4 D4? C4 | \
                   F3! C4 G4 A4 C5? G4 C4? A4 | F3 C4 G4 A4 E5? C5 A4? G4 | \
                   C3! G3 D4 E4 G4? D4 G3? E4 | C3 G3 D4 E4 A4? G4 E4? D4";
    let chords = "D3+A3+F4 Bb2+F3+D4 C3+A3+F4 C3+G3+E4";
    let slots = [
        SlotConfig {
            voices: Some(10),
            pan: -0.2,
            echo: 0.15,
            reverb: 0.3,
            ..part("karplus", 2.0, &[1, 2, 3, 4], X2, strings)
        },
        SlotConfig {
            voices: Some(6),
            dec: Some(1.2),
            pan: 0.45,
            echo: 0.4,
            reverb: 0.3,
            ..part("modal", 4.0, &[5, 6, 7], X2, ". . A5 . D5? . . G5 . C6? .")
        },
        SlotConfig {
            voices: Some(6),
            dec: Some(5.0),
            pan: -0.45,
            echo: 0.3,
            reverb: 0.6,
            params: params([("ratio", 3.5), ("index", 1.6), ("index_env", 0.9)]),
            ..part("fm", -7.0, &[8, 9], Div2, ". . D6 . . A5? . . . G5 . C6? .")
        },
        SlotConfig {
            voices: Some(6),
            atk: Some(2.0),
            dec: Some(10.0),
            cut: Some(2_200.0),
            spread: Some(0.7),
            reverb: 0.7,
            ..part("additive", -5.0, &[11, 12, 13], Div8, chords)
        },
        SlotConfig {
            atk: Some(0.03),
            dec: Some(6.0),
            params: params([("drive", 0.2)]),
            ..part("sub", 2.0, &[14], Div4, "D2 D2? Bb1 Bb1? F2 F1? C2 C2?")
        },
        SlotConfig {
            voices: Some(4),
            atk: Some(1.5),
            dec: Some(5.0),
            filter: Some(FilterType::BandPass),
            cut: Some(900.0),
            reverb: 0.8,
            ..part("comb", -5.0, &[15, 16], Div4, ". A4 . . D5 . G4")
        },
        SlotConfig {
            frq: Some(73.4),
            dec: Some(0.5),
            ..drum("kick_808", -1.0, [0, 41], X2, "x . . x? . . . . x . . . . . x? .")
        },
        SlotConfig {
            dec: Some(0.08),
            pan: 0.3,
            reverb: 0.2,
            params: params([("metal", 0.1)]),
            ..drum("hats", -6.0, [42, 127], X4, ". . x x? . . x . . x? x . . . x x?")
        },
    ];
    RackConfig {
        name: "lanterns".into(),
        description: "Strings, mallets and slow chords in D minor".into(),
        bpm: 96.0,
        seconds: 40.0,
        echo: EchoConfig { beats: 0.75, feedback: 0.45 },
        reverb: ReverbConfig { decay_s: 4.5, damping: 0.35 },
        ..RackConfig::new(slots)
    }
}

/// Few notes, and all the movement from routes and inserts.
fn undertow() -> RackConfig {
    let stabs = ". . F3+Ab3+C4! . . F3+Ab3+C4? . . . . F3+Ab3+C4 . . . . . | \
                 . . F3+Ab3+C4! . . F3+Ab3+C4? . . . . . Eb3+G3+C4 . . . .";
    let band = EffectConfig::new("svf").with(Svf::MORPH, 0.3).with(Svf::Q, 2.0);
    let slots = [
        drum("kick", 5.0, KICKS, Beat, "x!"),
        SlotConfig {
            echo: 0.3,
            reverb: 0.4,
            ..drum("clap", -5.0, SNARES, Beat, ". . . x . x? . x")
        },
        SlotConfig {
            effects: vec![EffectConfig::new("haas").with(Haas::DELAY_S, 0.006)],
            ..drum("hats", -5.0, [42, 127], X4, "x? . x! x? x? . x! .")
        },
        SlotConfig {
            dec: Some(1.0),
            ..part("sub", 6.0, &[2, 3], X4, ". . F1 . . F1? . . . . F1 . . . Ab1 .")
        },
        SlotConfig {
            voices: Some(6),
            cut: Some(1_500.0),
            dec: Some(0.5),
            echo: 0.7,
            reverb: 0.3,
            effects: vec![band.clone().with(Svf::CUTOFF_HZ, 900.0)],
            ..part("saw", 2.0, &[1, 4, 5, 6, 7, 8, 9], X4, stabs)
        },
        SlotConfig {
            voices: Some(6),
            atk: Some(2.0),
            reverb: 0.6,
            effects: vec![band.with(Svf::CUTOFF_HZ, 1_200.0)],
            ..part("pad", -3.0, &[11, 12, 13, 14, 15, 16], Div8, "F3+C4+Ab4 F3+C4+G4 Db3+Ab3+F4")
        },
    ];
    let modulators = [
        ("tide", Modulator::lfo(32.0)),
        ("drift", Modulator::random(3.0)),
        ("kick", Modulator::follower(1)),
        ("touch", Modulator::new(ModulatorKind::Velocity)),
        ("wheel", Modulator::cc(1)),
    ];
    let routes = [
        ("tide", "5.svf.cutoff_hz", 0.14),
        ("tide", "echo.svf.cutoff_hz", -0.08),
        ("tide", "3.dec", 0.08),
        ("drift", "6.svf.cutoff_hz", 0.1),
        ("drift", "5.pan", 0.2),
        ("kick", "6.gain_db", -0.08),
        ("touch", "5.cut", 0.2),
        ("wheel", "5.svf.q", 0.3),
    ];
    RackConfig {
        name: "undertow".into(),
        description: "Dub techno in F minor, moved by routes and inserts".into(),
        bpm: 120.0,
        seconds: 32.0,
        echo: EchoConfig { beats: 0.75, feedback: 0.7 },
        reverb: ReverbConfig { decay_s: 3.5, damping: 0.5 },
        echo_effects: vec![
            EffectConfig::new("svf").with(Svf::CUTOFF_HZ, 1_800.0),
            EffectConfig::new("clipper")
                .with(Clipper::DRIVE_DB, 12.0)
                .with(Clipper::OUTPUT_DB, -12.0),
        ],
        modulators: modulators.map(|(name, modulator)| (name.into(), modulator)).into(),
        routes: routes.map(|(from, to, amount)| Route::new(from, to, amount)).into(),
        ..RackConfig::new(slots)
    }
}
