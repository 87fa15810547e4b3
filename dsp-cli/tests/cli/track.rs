//! `dspkit track`.

use crate::folder::Folder;
use approx::assert_abs_diff_eq;
use dspkit::{SampleRate, analysis::meter::LoudnessMeter, io::midi::Song};
use serde_json::{Value, json};

/// A built-in preset as `show` prints it, changed by `edit`.
fn write_edited(folder: &Folder, edit: impl FnOnce(&mut Value)) {
    let mut preset = serde_json::from_str(&folder.ok("show track acid").stdout).unwrap();
    edit(&mut preset);
    folder.write("mine.json", preset.to_string());
}

#[test]
fn a_capital_m_is_major() {
    let key = |typed| Folder::new().json(&format!("track acid --bars 1 --rate 8000 --key {typed}"));
    assert_eq!([&key("CM")["key"], &key("Cm")["key"]], ["C major", "C minor"]);
}

#[test]
fn bars_tempo_and_key_are_as_asked() {
    let folder = Folder::new();
    let facts = folder.json("track Dark --bars 2 --bpm 240 --key F#m --rate 16000 --plot a.png");
    assert_eq!((&facts["bpm"], &facts["key"]), (&json!(240.0), &json!("F# minor")));
    assert_eq!(
        facts["sections"],
        json!([{"kind": "main", "bars": 2, "start_s": 0.0, "end_s": 2.0}])
    );
    let (rate_hz, [left, _]) = folder.wav("dark.wav");
    assert_eq!((rate_hz, left.len()), (16_000, 32_000));
    assert!(folder.read("a.png").starts_with(b"\x89PNG"));
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_threads_and_another_seed_does_not() {
    let folder = Folder::new();
    let bytes = |flags: &str| {
        folder.ok(&format!("track rave --bars 1 --bits 16 {flags}"));
        folder.read("rave.wav")
    };
    let first = bytes("--seed 1 --threads 1");
    assert!(first == bytes("--seed 1 --threads 2"));
    assert!(first != bytes("--seed 2 --threads 1"));
}

#[test]
fn every_shown_preset_reads_back_as_itself() {
    let folder = Folder::new();
    for preset in dspkit::arrange::Preset::built_ins() {
        let text = folder.ok(&format!("show track {}", preset.name)).stdout;
        assert_eq!(preset, dspkit::io::config::from_str(&text).unwrap());
    }
}

#[test]
fn an_edited_copy_renders() {
    let folder = Folder::new();
    write_edited(&folder, |preset| {
        preset["bpm"] = json!(240);
        preset["sections"] =
            json!([{"kind": "Build", "bars": 1, "filter": [0.5, 2]}, {"kind": "main", "bars": 1}]);
    });
    folder.ok("check mine.json");
    let facts = folder.json("track mine.json --rate 8000");
    assert_eq!(facts["sections"][1]["start_s"], 1.0);
    assert_eq!(folder.wav("mine.wav").1[0].len(), 16_000);
}

#[test]
fn impossible_presets_are_refused_by_field() {
    let folder = Folder::new();
    for (field, value, cause) in [
        ("sections", json!([]), "sections"),
        ("bpm", json!(0), "bpm"),
        ("sections", json!([{"kind": "main", "bars": 1_000_000}]), "sections[0].bars"),
        ("swingg", json!(0.5), "`swing`"),
    ] {
        write_edited(&folder, |preset| preset[field] = value);
        assert!(folder.fails("track mine.json", cause).stderr.contains("mine.json"));
    }
    folder.fails("track acdi", "acid");
    folder.fails("track acid --bars 0", "--bars");
    folder.fails("track acid --key H", "--key");
}

#[test]
fn lufs_hits_its_target_or_says_why_not() {
    let folder = Folder::new();
    folder.ok("track acid --bars 1 --lufs -18");
    let (rate_hz, audio) = folder.wav("acid.wav");
    let mut meter = LoudnessMeter::new(SampleRate::new(rate_hz).unwrap(), 2);
    meter.push(&audio);
    assert_abs_diff_eq!(meter.lufs().unwrap(), -18.0, epsilon = 0.5);
    folder.fails("track dark --bars 1 --rate 8000 --lufs 0 --export-midi a.mid", "out of reach");
}

#[test]
fn stems_and_midi_are_written_beside_the_mix() {
    let folder = Folder::new();
    folder.ok("track melodic --bars 1 --rate 16000 --stems stems --export-midi a.mid");
    let frames = folder.wav("melodic.wav").1[0].len();
    for name in ["kick", "sub", "pad", "echo", "reverb"] {
        let (_, [left, _]) = folder.wav(&format!("stems/{name}.wav"));
        assert!(left.len() == frames && left.iter().any(|x| x.abs() > 0.005), "{name}");
    }
    let notes = Song::from_bytes(&folder.read("a.mid")).unwrap().notes();
    assert_eq!(notes.iter().filter(|note| note.channel == 9 && note.note == 36).count(), 4);
}
