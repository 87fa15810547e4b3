//! No text from a file, or from its name, reaches the terminal as a control code.

use crate::folder::{Folder, Run};
use dspkit::io::config;
use serde_json::Value;

/// Escape, the one-byte form of its `ESC [`, a carriage return and delete, as JSON and Rhai write
/// them.
const WRITTEN: &str = r"\u001b[31m\u009b2J\u000d\u007fend";

#[track_caller]
fn shown(run: &Run) -> String {
    let text = format!("{}{}", run.stdout, run.stderr);
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
    text
}

#[test]
fn codes_in_configs_and_scripts_are_shown_as_text() {
    let folder = Folder::new();
    for (command, text) in [
        ("rack", r#"{ "slots": [{ "generator": "@" }] }"#),
        ("rack", r#"{ "slots": [], "@": 1 }"#),
        ("rack", r#"{ "slots": [{ "generator": "saw", "steps": "@" }] }"#),
        ("generator", r#"{ "name": "a", "synthdef": "@" }"#),
        ("gesture", r#"{ "@": { "duration_base": -1 } }"#),
        ("moments", r#"{ "sections": [{ "moments": [{ "type": "@", "second": 0 }] }] }"#),
        ("life", r#"print("@"); scene("@", || { wait(0.1); });"#),
        ("life", r#"throw "@";"#),
    ] {
        folder.write("file.in", text.replace('@', WRITTEN));
        let text = shown(&folder.run(&format!("{command} file.in --rate 8000")));
        assert!(text.contains(r"\u001b[31m"), "{command}: {text}");
    }
}

#[test]
fn json_keeps_its_meaning() {
    let folder = Folder::new();
    let tags = r#"{ "sections": [{ "moments": [{ "type": "@", "second": 0 }] }] }"#;
    folder.write("tags.json", tags.replace('@', WRITTEN));
    let run = folder.ok("moments tags.json --rate 8000 --json");
    shown(&run);
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    let name: String = config::from_str(&format!("\"{WRITTEN}\"")).unwrap();
    assert_eq!(report["moments"][0]["type"], name);
}

#[test]
fn a_line_end_in_a_name_forges_no_message() {
    let folder = Folder::new();
    folder.write("rack.json", r#"{ "slots": [{ "generator": "a\nwrote b.wav" }] }"#);
    assert_eq!(folder.fails("rack rack.json", "wrote b.wav").stderr.lines().count(), 1);
}

#[test]
fn codes_in_the_name_of_a_midi_track_are_not_passed_on() {
    let folder = Folder::new();
    let track = b"\0\xff\x03\x09\x1b[2J\x07Bass\0\x90\x3c\x40\x60\x80\x3c\0\0\xff\x2f\0";
    let head = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0";
    folder.write("a.mid", [&head[..], &[track.len() as u8], track].concat());
    assert!(shown(&folder.ok("analyze a.mid")).contains("Bass"));
}

#[cfg(unix)]
#[test]
fn codes_in_file_names_are_shown_as_text() {
    let (folder, name) = (Folder::new(), "a\u{9b}2J\x1b[31m");
    folder.write(&format!("{name}.json"), folder.ok("show gesture move").stdout);
    for args in [
        "check @.json",
        "gesture @.json --rate 8000",
        "analyze @.wav",
        "analyze @.wav @.wav @.gone",
        "list track @.json",
    ] {
        let text = shown(&folder.run(&args.replace('@', name)));
        assert!(text.contains(r"a\u009b2J"), "{args}: {text}");
    }
}
