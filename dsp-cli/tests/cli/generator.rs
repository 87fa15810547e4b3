//! `dspkit generator`, and `list`, `show` and `check` for generators.

use crate::folder::Folder;
use approx::assert_abs_diff_eq;
use serde_json::json;

/// The pitch of a plain wave at 48 kHz, from its upward zero crossings.
pub(crate) fn pitch_hz(samples: &[f32]) -> f32 {
    let rises: Vec<_> =
        (1..samples.len()).filter(|&i| samples[i - 1] < 0.0 && samples[i] >= 0.0).collect();
    48e3 * (rises.len() - 1) as f32 / (rises[rises.len() - 1] - rises[0]) as f32
}

pub(crate) fn peak(samples: &[f32]) -> f32 {
    dspkit::block::peak(samples)
}

#[test]
fn it_renders_the_pitch_length_and_filter_that_were_asked_for() {
    let folder = Folder::new();
    let render = |settings: &str| {
        folder.ok(&format!("generator SINE --seconds 0.5 --set env=OFF {settings}"));
        let (_, [left, _]) = folder.wav("sine.wav");
        assert_eq!(left.len(), 24_000);
        left[8_000..20_000].to_vec()
    };
    let plain = render("--hz A4 --set filter=off");
    assert_abs_diff_eq!(pitch_hz(&plain), 440.0, epsilon = 0.1);
    let resonant = render("--hz 440 --set cut=440 --set RES=0.5");
    assert_abs_diff_eq!(peak(&resonant) / peak(&plain), 2.0, epsilon = 0.01);
}

#[test]
fn the_clock_rate_and_the_tempo_place_the_notes() {
    let folder = Folder::new();
    folder.ok("generator saw --seconds 2 --bpm 300 --set clock=/4 --set dec=0.05");
    let (_, [left, _]) = folder.wav("saw.wav");
    let sounding: Vec<_> = (0..20).filter(|i| peak(&left[4_800 * i..][..4_000]) > 0.01).collect();
    assert_eq!(sounding, [0, 8, 16]);
}

#[test]
fn a_custom_control_is_set_by_key_label_or_place_and_takes_the_pitch_if_it_is_the_target() {
    let folder = Folder::new();
    let settings =
        |args: &str| folder.json(&format!("generator {args} --seconds 0.01"))["settings"].clone();
    let modal = settings("modal --set material=Bell --set BRT=0.1 --set p3=0.9");
    let read = ["material", "brightness", "damping"].map(|key| modal[key].clone());
    assert_eq!(read, [json!(2.0), json!(0.1), json!(0.9)]);
    assert_eq!(settings("comb --hz 250")["delay_time"], 0.004);
}

#[test]
fn every_listed_generator_sounds_the_same_from_the_file_that_show_prints() {
    let folder = Folder::new();
    let listed = folder.json("list generators");
    let listed = listed["generator"].as_array().unwrap();
    assert!(listed.len() >= 14);
    for name in listed.iter().map(|generator| generator["name"].as_str().unwrap()) {
        folder.write("copy.json", folder.ok(&format!("show generator {name}")).stdout);
        assert!(
            folder.json(&format!("generator {name} --seconds 0.8 -o own.wav"))["peak"].as_f64()
                > Some(0.003),
            "{name}"
        );
        assert!(!folder.ok("generator copy.json --seconds 0.8").stderr.contains("warning"));
        assert!(folder.read("own.wav") == folder.read("copy.wav"), "{name}");
    }
}

#[test]
fn the_trim_of_a_file_sets_its_level() {
    let folder = Folder::new();
    let level = |trim_db: f32| {
        let file = json!({ "name": "Soft", "synthdef": "sine", "output_trim_db": trim_db });
        folder.write("soft.json", file.to_string());
        folder.json("generator soft.json --seconds 0.1")["peak"].as_f64().unwrap()
    };
    assert_abs_diff_eq!(level(-20.0) / level(0.0), 0.1, epsilon = 1e-4);
}

#[test]
fn metadata_of_other_programs_passes_check_and_says_why_it_cannot_be_rendered() {
    let folder = Folder::new();
    let file = r#"{ "name": "Theremin", "synthdef": "etherWave", "reference": { "year": 1920 },
        "pitch_target": "frequency",
        "custom_params": [{ "key": "wobble", "min": 0, "max": 9, "curve": "exp", "default": 2 }] }"#;
    folder.write("theremin.json", file);
    let report = folder.json("check theremin.json");
    assert_eq!((&report["kind"], &report["ok"]), (&json!("generator"), &json!(true)));
    assert!(report["warnings"][0].as_str().unwrap().contains("custom_params[0].min"));
    folder.fails("generator theremin.json", "there is no DSP called `etherWave`");
}

#[test]
fn a_wrong_name_setting_or_file_is_named_and_nothing_is_written() {
    let folder = Folder::new();
    let range = r#"{ "name": "a", "synthdef": "fm", "custom_params": [{ "key": "k", "min": 2 }] }"#;
    folder.write("range.json", range);
    for (args, cause) in [
        ("karplos", "did you mean `karplus`?"),
        ("fm --set ratoi=2", "did you mean `ratio`?"),
        ("fm --set ratio=99", "use 0.5 to 8"),
        ("saw --set cut=nan", "--set cut=nan"),
        ("saw --set cut", "KEY=VALUE"),
        ("saw --set clock=/3", "is not one of /32, /16"),
        ("saw --hz 9000", "20 to 8000"),
        ("range.json", "range.json:1: custom_params[0].max"),
    ] {
        folder.fails(&format!("generator {args}"), cause);
    }
}
