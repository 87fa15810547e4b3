//! FLAC, pipes, and MIDI files as people have them.

use crate::folder::Folder;
use dspkit::io::decode::Decoder;
use dspkit::testing::{RATE, Spectrum, assert_near, rms};
use serde_json::{Value, json};
use std::{io::Write, process::Stdio};

fn piped(folder: &Folder, args: &str, input: &[u8]) -> Vec<u8> {
    let mut child =
        folder.command(args).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "dspkit {args}");
    output.stdout
}

/// One track at 96 ticks a beat and 120 BPM.
fn midi(track: &[u8]) -> Vec<u8> {
    let header = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk";
    [header, &(track.len() as u32 + 4).to_be_bytes()[..], track, b"\0\xff\x2f\0"].concat()
}

fn played(slot: Value, track: &[u8], flags: &str) -> (Vec<f32>, String) {
    let folder = Folder::new();
    folder.write("rack.json", json!({ "slots": [slot] }).to_string());
    folder.write("song.mid", midi(track));
    let run = folder.ok(&format!("rack rack.json --midi song.mid {flags}"));
    let (_, [left, _]) = folder.wav("rack.wav");
    (left, run.stderr)
}

#[test]
fn flac_holds_the_samples_of_wav_and_stems_follow_it() {
    let folder = Folder::new();
    for flags in ["--bits 16", "--bits 24 --rate 384000"] {
        folder.ok(&format!("rack cellar --seconds 0.2 {flags} -o a.wav"));
        folder.ok(&format!("rack cellar --seconds 0.2 {flags} -o a.FLAC --stems parts"));
        let (mut file, mut right) =
            (Decoder::open(folder.path("a.FLAC")).unwrap(), Vec::<f32>::new());
        while let Some(block) = file.next_block().unwrap() {
            right.extend(&block[1]);
        }
        assert!(
            right == folder.wav("a.wav").1[1] && file.stated_frames() == Some(right.len() as u64)
        );
        assert!(folder.read("parts/1-kick.flac").starts_with(b"fLaC"));
    }
    folder.fails("rack cellar --bits 32 -o b.flac", "FLAC holds no floats");
}

#[test]
fn a_dash_is_standard_input_and_output() {
    let folder = Folder::new();
    let wav = piped(&folder, "generator sine --seconds 0.1 --rate 8000 -o -", &[]);
    let report = |input| {
        serde_json::from_slice::<Value>(&piped(&folder, "analyze - --json", input)).unwrap()
    };
    assert_eq!(report(&wav)["frames"], 800);
    assert_eq!(report(&midi(&[0, 0x90, 60, 100, 96, 60, 0]))["notes"], 1);
    assert!(folder.files().is_empty());
}

#[test]
fn a_missing_figure_has_its_reason() {
    let folder = Folder::new();
    folder.ok("generator sine --seconds 0.1");
    let text = folder.ok("analyze sine.wav").stdout;
    for reason in [
        "loudness  none (it needs 0.4 s)",
        "range none (it needs 3 s)",
        "none (there is too little",
    ] {
        assert!(text.contains(reason), "{text}");
    }
}

#[test]
fn a_key_that_is_pressed_just_before_its_last_release_sounds_every_time() {
    let sine = || json!({ "generator": "sine", "dec": 10 });
    let [crossed, in_turn] = [[96, 60, 100, 0, 60, 0], [96, 60, 0, 0, 60, 100]].map(|again| {
        played(sine(), &[&[0, 0x90, 60, 100][..], &again.repeat(3), &[96, 60, 0]].concat(), "").0
    });
    for (crossed, in_turn) in crossed.chunks(24_000).zip(in_turn.chunks(24_000)) {
        assert_near(rms(crossed) / rms(in_turn), 1.0, 0.02);
    }
}

#[test]
fn a_stolen_voice_starts_with_its_whole_attack() {
    let slot = |voices| json!({ "generator": "sine", "atk": 1, "dec": 10, "voices": voices });
    let track = [0, 0x90, 48, 100, 0, 55, 100, 0x81, 0x40, 81, 100, 96, 81, 0];
    let [stolen, free] = [2, 3]
        .map(|voices| Spectrum::new(RATE, &played(slot(voices), &track, "").0[48_000..57_600]));
    assert_near(stolen.tone_db(880.0) - free.tone_db(880.0), 0.0, 0.5);
}

#[test]
fn a_last_note_of_no_length_warns_and_rings_out_with_an_automatic_tail() {
    let (slot, track) =
        (json!({ "generator": "sine" }), [0, 0x90, 60, 100, 0, 60, 0, 96, 62, 100, 2, 62, 0]);
    let (cut, warning) = played(slot.clone(), &track, "");
    assert!(rms(&cut[..2_400]) > 0.05 && warning.contains("--tail auto"));
    let (whole, warning) = played(slot, &track, "--tail auto");
    assert!(whole.len() > cut.len() + 2_400 && rms(&whole[whole.len() - 48..]) < 2e-4);
    assert!(!warning.contains("warning"));
}

#[test]
fn a_pickup_is_no_time_signature_and_no_bar() {
    let folder = Folder::new();
    let signature = |count| [0, 0xff, 0x58, 4, count, 2, 24, 8];
    let bars = [0, 0x90, 60, 100, 0x82, 0x20, 60, 0].repeat(8);
    folder.write(
        "a.mid",
        midi(&[&signature(1)[..], &[0, 0x90, 67, 200, 96, 67, 0], &signature(3), &bars].concat()),
    );
    let report = folder.json("analyze a.mid");
    let found = ["time_signature", "pickup_beats", "bars"].map(|key| report[key].clone());
    assert_eq!(found, [json!([3, 4]), json!(1.0), json!(8)]);
    assert_eq!(report["chords"].as_array().unwrap().len(), 9);
    assert!(report["warnings"][0].as_str().unwrap().contains("above 127"));
}
