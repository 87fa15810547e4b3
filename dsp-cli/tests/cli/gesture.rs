//! `dspkit gesture`, and `list`, `show` and `check` for archetypes.

use crate::folder::Folder;
use approx::abs_diff_eq;
use std::f64::consts::TAU;

/// A plain note at 430 Hz.
pub(crate) const BEEP: &str = r#"{
    "duration_base": 0.5,
    "pitch": { "type": "breakpoints", "points": [[0, 430]] }
}"#;

/// Writes `music.wav`, in mono at 11,025 Hz: a second of 400 Hz, then a second of 470 Hz.
pub(crate) fn write_music(folder: &Folder) {
    let sample_format = hound::SampleFormat::Int;
    let spec =
        hound::WavSpec { channels: 1, sample_rate: 11_025, bits_per_sample: 16, sample_format };
    let mut file = hound::WavWriter::create(folder.path("music.wav"), spec).unwrap();
    for frame in 0..22_050 {
        let hz = if frame < 11_025 { 400.0 } else { 470.0 };
        let sample = 8192.0 * (TAU * hz * f64::from(frame) / 11_025.0).sin();
        file.write_sample(sample as i16).unwrap();
    }
    file.finalize().unwrap();
}

/// The pitch of a sine at 8 kHz, from its first and last upward crossings of zero.
pub(crate) fn pitch_hz(samples: &[f32]) -> f64 {
    let crossings = samples.windows(2).zip(0..).filter(|(x, _)| x[0] < 0.0 && x[1] >= 0.0);
    let frames: Vec<u32> = crossings.map(|(_, frame)| frame).collect();
    8000.0 * (frames.len() - 1) as f64 / f64::from(frames[frames.len() - 1] - frames[0])
}

#[test]
fn a_gesture_follows_its_mood_and_is_drawn() {
    let folder = Folder::new();
    let json = folder.json("gesture Blunder --tension 1 --rate 8000 --plot blunder.png");
    assert_eq!((&json["voices"], &json["phases"][4]["end_s"]), (&5.into(), &3.7.into()));
    assert_eq!(folder.wav("blunder.wav").1[0].len(), 29_600);
    assert!(folder.read("blunder.png").starts_with(b"\x89PNG"));
    assert_eq!(folder.json("gesture blunder --tension 0 --rate 8000")["seconds"], 2.5);
}

#[test]
fn what_is_shown_checks_and_sounds_as_the_built_in() {
    let folder = Folder::new();
    let list = folder.json("list gestures");
    let names: Vec<_> = list["gesture"].as_array().unwrap().iter().map(|g| &g["name"]).collect();
    assert_eq!(names.len(), 32);
    for name in names.iter().map(|name| name.as_str().unwrap()) {
        folder.write(&format!("{name}.json"), folder.ok(&format!("show gesture {name}")).stdout);
    }
    let checked = folder.ok(&format!("check {}", folder.files().join(" "))).stdout;
    assert_eq!(checked.matches("ok (gesture)").count(), 32);
    for name in ["TIME_PRESSURE", "PROMOTION"] {
        folder.ok(&format!("gesture {name} --rate 8000 -o built_in.wav"));
        folder.ok(&format!("gesture {name}.json --rate 8000 -o copy.wav"));
        assert!(folder.read("built_in.wav") == folder.read("copy.wav"), "{name}");
    }
}

#[test]
fn a_file_may_hold_archetypes_by_name() {
    let folder = Folder::new();
    folder.write("one.json", format!(r#"{{ "Ping": {BEEP} }}"#));
    folder.write("two.json", format!(r#"{{ "PING": {BEEP}, "HISS": {{ "particle": {{}} }} }}"#));
    assert_eq!(folder.json("check two.json")["kind"], "gesture");
    assert_eq!(folder.json("gesture one.json --rate 8000")["voices"], 1);
    assert_eq!(folder.json("gesture two.json --name hiss --rate 8000")["output"], "hiss.wav");
    folder.fails("gesture two.json", "give --name (HISS, PING)");
    folder.fails("gesture two.json --name pnig", "`PING`");
    folder.write("twins.json", format!(r#"{{ "PING": {BEEP}, "ping": {BEEP} }}"#));
    folder.fails("check twins.json --kind gesture", "ping");
}

#[test]
fn a_bad_field_or_flag_is_named() {
    let folder = Folder::new();
    let blunder = folder.ok("show gesture blunder").stdout;
    for (old, new, cause) in [
        ("\"bloom\": 0.25", "\"bloom\": 0.75", "phases: they sum to 1.50"),
        ("\"attack_ms_base\": 1", "\"attack_ms_base\": -1", "envelope.attack_ms_base: -1"),
        ("\"bp_bandwidth\"", "\"bp_bandwith\"", "`bp_bandwidth`"),
        ("\"version\": 1", "\"version\": 2", "version"),
    ] {
        folder.write("bad.json", blunder.replace(old, new));
        folder.fails("check bad.json", cause);
        folder.fails("gesture bad.json", cause);
    }
    folder.fails("gesture blundre", "`BLUNDER`");
    folder.fails("gesture blunder --tension 1.5", "from 0 to 1");
    folder.fails("gesture blunder --at 1", "--over");
    folder.fails("gesture blunder --over gone.wav", "gone.wav");
    folder.fails("gesture blunder --over bad.json", "bad.json");
}

#[test]
fn over_music_it_takes_the_pitch_that_is_playing_then() {
    let folder = Folder::new();
    folder.write("beep.json", BEEP);
    write_music(&folder);
    let over = "gesture beep.json --over music.wav --rate 8000 --music-db -60 --at";
    for (flags, first, hz) in [
        ("0.25", 2000, 400.0),
        ("1.25", 10_000, 470.0),
        ("1.25 --untuned", 10_000, 430.0),
        ("1.25 --key C", 10_000, 440.0),
    ] {
        folder.ok(&format!("{over} {flags}"));
        let [left, _] = folder.wav("beep.wav").1;
        let found_hz = pitch_hz(&left[first + 100..first + 2000]);
        assert_eq!(left.len(), 16_000, "{flags}");
        assert!(abs_diff_eq!(found_hz, hz, epsilon = 1.0), "{flags}: {found_hz}");
    }
}

#[test]
fn the_music_comes_through_in_time_and_is_never_replaced() {
    let folder = Folder::new();
    folder.write("beep.json", BEEP);
    write_music(&folder);
    folder.ok("gesture beep.json --over music.wav --rate 11025 --at 3");
    let [left, _] = folder.wav("beep.wav").1;
    assert_eq!(left.len(), 38_588);
    for (frame, &x) in (0..11_025).zip(&left) {
        let expected = 0.25 * (TAU * 400.0 * f64::from(frame) / 11_025.0).sin();
        assert!(abs_diff_eq!(f64::from(x), expected, epsilon = 1e-4), "{frame}");
    }
    folder.fails("gesture beep.json --over music.wav -o music.wav", "is an input");
}
