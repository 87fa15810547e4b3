//! `dspkit process`, and recordings in configs.

use crate::folder::Folder;
use dspkit::testing::{Spectrum, assert_near};
use dspkit::{SampleRate, block::peak};
use serde_json::json;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.ok("generator sine --hz 440 --set env=off --seconds 1 --rate 22050 --bits 32 -o in.wav");
    folder
}

fn pitch_hz((rate_hz, [left, _]): (u32, [Vec<f32>; 2])) -> f64 {
    Spectrum::new(SampleRate::new(rate_hz).unwrap(), &left).peak_hz(100.0..5e3)
}

fn chain(folder: &Folder, effects: serde_json::Value) {
    folder.write("chain.json", json!({ "effects": effects }).to_string());
}

#[test]
fn it_keeps_the_rate_and_the_length_and_trims_the_latency() {
    let folder = folder();
    folder.ok("process in.wav -o same.wav --bits 32");
    assert!(folder.wav("same.wav") == folder.wav("in.wav"));
    chain(&folder, json!([{ "effect": "limiter" }, { "effect": "gain", "gain_db": -20 }]));
    let report =
        folder.json("process in.wav --chain chain.json --fx pitch_shift --bits 32 --plot p.png");
    assert_eq!(report["effects"], json!(["limiter", "gain", "pitch_shift"]));
    let ((rate_hz, [out, _]), (_, [input, _])) =
        (folder.wav("in-processed.wav"), folder.wav("in.wav"));
    assert_eq!((rate_hz, out.len()), (22_050, 22_050));
    out.into_iter()
        .zip(input)
        .for_each(|(out, input)| assert_near(out, 0.1 * f64::from(input), 1e-5));
}

#[test]
fn it_stretches_shifts_rings_out_and_reaches_a_loudness() {
    let folder = folder();
    chain(&folder, json!([{ "effect": "pitch_shift", "semitones": 12 }]));
    let report = folder
        .json("process in.wav -o out.wav --chain chain.json --stretch 1.5 --tail 0.5 --lufs -9");
    assert_eq!(report["frames"], 44_100);
    assert_near(pitch_hz(folder.wav("out.wav")), 880.0, 0.2);
    let mut meter =
        dspkit::analysis::meter::LoudnessMeter::new(SampleRate::new(22_050).unwrap(), 2);
    meter.push(&folder.wav("out.wav").1);
    assert_near(meter.lufs().unwrap(), -9.0, 0.15);

    folder.ok("process in.wav -o out.wav --fx reverb --tail auto");
    let (_, [left, _]) = folder.wav("out.wav");
    assert!(left.len() > 40_000 && peak(&left[left.len() - 100..]) < 2e-4);
}

#[test]
fn a_config_finds_its_recordings_beside_itself_and_no_output_replaces_them() {
    let folder = folder();
    std::fs::create_dir(folder.path("kit")).unwrap();
    folder.write("kit/tone.wav", folder.read("in.wav"));
    folder
        .write("kit/rack.json", r#"{ "slots": [{ "generator": "sampler", "file": "tone.wav" }] }"#);
    folder.ok("rack kit/rack.json --seconds 0.4 -o out.wav");
    assert_near(pitch_hz(folder.wav("out.wav")), 440.0, 0.2);
    folder.fails("rack kit/rack.json -o kit/tone.wav", "is an input");

    let mut preset = folder.json("show track acid");
    preset["parts"][0]["sound"] =
        json!({ "instrument": "granular", "zones": [{ "file": "tone.wav", "root": 36 }] });
    folder.write("kit/track.json", preset.to_string());
    folder.ok("track kit/track.json --bars 1 --rate 8000 --lufs -14");

    folder.write(
        "kit/chain.json",
        r#"{ "effects": [{ "effect": "convolver", "impulse": "tone.wav", "normalize": true }] }"#,
    );
    folder.ok("process in.wav --chain kit/chain.json --bits 32");
    std::fs::remove_file(folder.path("kit/tone.wav")).unwrap();
    for config in ["rack", "track", "chain"] {
        let error =
            folder.fails(&format!("check kit/{config}.json"), "tone.wav: there is no such file");
        assert!(error.stderr.contains(&format!("{config}.json:1: ")), "{}", error.stderr);
    }
}

#[test]
fn what_cannot_be_done_is_refused_before_anything_is_written() {
    let folder = folder();
    folder.ok("generator sine --seconds 0.1 -o short.wav");
    for (args, cause) in [
        ("gone.wav", "no such file"),
        ("in.wav -o in.wav", "is an input"),
        ("in.wav --fx chorsu", "`chorus`"),
        ("short.wav --lufs -14", "under 400 ms"),
    ] {
        folder.fails(&format!("process {args}"), cause);
    }
    assert_eq!(folder.files(), ["in.wav", "short.wav"]);
}
