//! Effects and instruments of the catalogue, in `list`, `show`, `check` and configs.

use crate::folder::Folder;
use serde_json::{Value, json};

#[test]
fn every_effect_is_shown_as_a_chain_file_and_as_a_table() {
    let folder = Folder::new();
    for effect in folder.json("list effects")["effect"].as_array().unwrap() {
        let show = format!("show effect {}", effect["name"].as_str().unwrap());
        folder.write("chain.json", folder.ok(&show).stdout);
        assert_eq!(folder.json("check chain.json")["kind"], "effect");
    }
    let mix = &folder.json("show effect Reverb")["params"];
    let mix = mix.as_array().unwrap().iter().find(|param| param["key"] == "mix").unwrap();
    assert_eq!([&mix["unit"], &mix["min"], &mix["max"]], [&json!(""), &json!(0.0), &json!(1.0)]);
    folder.fails("show effect revrb", "`reverb`");
}

/// The acid track with another sound for its first part, one key to a line.
fn write_preset(folder: &Folder, sound: Value) {
    let mut preset = folder.json("show track acid");
    preset["parts"][0]["sound"] = sound;
    folder.write("mine.json", serde_json::to_string_pretty(&preset).unwrap());
}

#[test]
fn a_preset_takes_any_instrument_by_any_spelling_and_inserts() {
    let folder = Folder::new();
    for instrument in ["karplus", "kick_808", "kick808"] {
        write_preset(
            &folder,
            json!({ "instrument": instrument, "effects": [{ "effect": "haas" }] }),
        );
        assert!(!folder.ok("track mine.json --bars 1 --rate 8000").stderr.contains("warning"));
    }
    folder.ok("generator kick808 --seconds 0.1");
}

#[test]
fn a_released_control_beyond_its_instruments_range_warns_and_still_renders() {
    let folder = Folder::new();
    write_preset(&folder, json!({ "instrument": "kick", "controls": { "tune_hz": 3000 } }));
    for command in ["check mine.json", "track mine.json --bars 1 --rate 8000"] {
        let warning = folder.ok(command).stderr;
        let has = |text| warning.contains(text);
        assert!(has("mine.json:") && has("controls.tune_hz") && has("120"), "{warning}");
    }
}

#[test]
fn an_unknown_effect_key_or_target_gets_its_line_and_the_nearest_name() {
    let folder = Folder::new();
    let wheel = r#""modulators": { "wheel": { "type": "cc", "number": 1 } }"#;
    for (rest, nearest) in [
        (r#""effects": [{ "effect": "revrb" }]"#, "`reverb`"),
        (r#""effects": [{ "effect": "reverb", "mixx": 1 }]"#, "`mix`"),
        (r#""routes": [{ "from": "wheel", "to": "1.cutt", "amount": 1 }]"#, "`1.cut`"),
        (r#""routes": [{ "from": "weel", "to": "1.cut", "amount": 1 }]"#, "`wheel`"),
    ] {
        let rack = format!("{{ \"slots\": [{{ \"generator\": \"saw\" }}], {wheel},\n{rest} }}");
        folder.write("rack.json", rack);
        let error = folder.fails("check rack.json", "rack.json:2: ").stderr;
        assert!(error.contains(nearest), "{error}");
    }
}
