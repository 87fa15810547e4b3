//! The loader, on a format with every kind of field.

use super::*;
use dsp_core::{Seed, config::check_range};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Patch {
    version: u32,
    name: String,
    gain: f32,
    range_hz: [f32; 2],
    waves: Vec<Wave>,
    curves: Vec<Curve>,
    macros: BTreeMap<String, u8>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Wave {
    PinkNoise,
    Pulse { width: f32 },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)]
enum Curve {
    Flat {},
    Steps { count: u32, wave: Option<Wave> },
}

fn patch() -> Patch {
    Patch {
        version: 1,
        name: "Étude \"1\"".into(),
        gain: 0.1,
        range_hz: [20.0, 440.5],
        waves: vec![Wave::PinkNoise, Wave::Pulse { width: 0.3 }],
        curves: vec![Curve::Flat {}, Curve::Steps { count: 4, wave: Some(Wave::PinkNoise) }],
        macros: [("Big".into(), 1)].into(),
    }
}

const PRINTED: &str = r#"{
  "version": 1,
  "name": "Étude \"1\"",
  "gain": 0.1,
  "range_hz": [20, 440.5],
  "waves": ["pink_noise", { "pulse": { "width": 0.3 } }],
  "curves": [{ "type": "flat" }, { "type": "steps", "count": 4, "wave": "pink_noise" }],
  "macros": { "Big": 1 }
}
"#;

fn problem(text: &str) -> String {
    from_str::<Patch>(text).unwrap_err().to_string()
}

#[test]
fn printing_keeps_short_things_on_a_line_and_floats_as_written() {
    assert_eq!(to_string(&patch()).unwrap(), PRINTED);
    let long = to_string(&vec![0.25_f32; 40]).unwrap();
    assert_eq!((long.lines().count(), from_str(&long)), (5, Ok(vec![0.25_f32; 40])));
}

#[test]
fn every_encoding_and_line_end_reads_alike() {
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}// a comment\n{PRINTED}").replace('\n', line_end);
            let encodings: [Vec<u8>; 4] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            ];
            for bytes in encodings {
                assert_eq!(from_str(&decode_text(&bytes).unwrap()), Ok(patch()));
            }
        }
    }
}

#[test]
fn a_code_page_is_refused_at_its_line_and_a_binary_file_as_such() {
    assert_eq!(decode_text(b"{\r\n\"\xc9tude\"").unwrap_err().line, Some(2));
    assert_eq!(decode_text(b"RIFF\xa4\x08\0\0WAVE").unwrap_err().problem, "it is not a text file");
}

#[test]
fn case_commas_and_number_forms_are_free_even_in_tagged_enums() {
    let text = r#"{
      "VERSION": 1.0, "Name": "Étude \"1\"", "gain": 1e-1, "rangeHz": [20, 440.5,], /* note */
      "waves": ["Pink_Noise", { "PULSE": { "Width": 0.3 } }],
      "curves": [{ "Type": "Flat" }, { "COUNT": 4.0, "TYPE": "STEPS", "Wave": "PINK_NOISE" }],
      "macros": { "Big": 1 },
    }"#;
    assert_eq!(from_str(text), Ok(patch()));
    let many = format!("[{}]", r#"{ "TYPE": "Steps", "Count": 1 },"#.repeat(2 * 256));
    assert_eq!(from_str::<Vec<Curve>>(&many).unwrap().len(), 512);
}

#[test]
fn errors_give_the_line_the_field_and_the_fix() {
    for (body, expected) in [
        (r#""gian": 1"#, "gian: unknown key; did you mean `gain`?"),
        (r#""gain": "0.5""#, "gain: expected a number, found \"0.5\"; remove the quotes"),
        (r#""gain": 1e39"#, "gain: the number 1e39 is too large"),
        (r#""gain": 1, "Gain": 2"#, "Gain: this key is given twice, first on line 2; keep one"),
        (r#""macros": {"a": 1, "a": 2}"#, "macros.a: this key is given twice"),
        (r#""macros": {"a": 256}"#, "macros.a: expected a whole number from 0 to 255, found 256"),
        (r#""range_hz": [1, 2, 3]"#, "range_hz: expected a list of 2, found a list of 3"),
        (r#""range_hz": [1]"#, "range_hz: expected a list of 2, found a list of 1"),
        (r#""waves": ["pink"]"#, "waves[0]: unknown name `pink`; did you mean `pink_noise`?"),
        (r#""waves": ["pulse"]"#, "waves[0]: `pulse` needs a value"),
        (r#""waves": [{"pulse": {}}]"#, "waves[0].pulse: the key `width` is missing"),
        (r#""curves": [{"type": "step"}]"#, "curves[0].type: unknown name `step`; did you mean"),
        (r#""curves": [{"type": "steps", "cuont": 1}]"#, "curves[0].cuont: unknown key; did you"),
        (r#""curves": [{"type": "steps", "count": 1.5}]"#, "curves[0].count: expected a whole"),
        (r#""curves": [{"count": 1}]"#, "curves[0]: the key `type` is missing"),
        (r#""name": “x”"#, "not valid JSON at `“x”`: use straight quotes"),
        (r#""gain": 1 "name": """#, "not valid JSON at `\"name\": \"\"`: expected comma"),
    ] {
        let message = problem(&format!("{{\n{body}\n}}"));
        assert!(message.starts_with(&format!("line 2: {expected}")), "{message}");
    }
}

#[test]
fn a_newer_version_is_reported_rather_than_its_keys() {
    let text = r#"{ "shimmer": 1, "version": 2 }"#;
    assert!(problem(text).contains("version: 2 is newer"));
    let document = text.parse::<Document>().unwrap().with_newest_version(2);
    assert_eq!(document.deserialize::<Patch>().unwrap_err().field, "shimmer");
}

#[test]
fn a_validation_error_gets_its_file_and_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("patch.json");
    std::fs::write(&path, PRINTED.replace("range_hz", "RANGE_HZ")).unwrap();
    let validate = |patch: Patch| check_range("range_hz[1]", patch.range_hz[1], 0.0..=1.0);
    let expected = "patch.json:5: range_hz[1]: 440.5 is out of range; use 0 to 1";
    assert!(load_with(&path, validate).unwrap_err().to_string().ends_with(expected));
}

#[test]
fn limits_hold_from_both_sides() {
    let nested = |depth| ("[".repeat(depth) + &"]".repeat(depth)).parse::<Document>();
    assert!(nested(MAX_DEPTH).is_ok());
    for depth in [MAX_DEPTH + 1, 100_000] {
        assert!(nested(depth).unwrap_err().problem.contains("limit of 64"));
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    for (bytes, is_ok) in [(MAX_BYTES, true), (MAX_BYTES + 1, false)] {
        std::fs::write(&file, " ".repeat(bytes - 2) + "{}").unwrap();
        assert_eq!(load::<Patch>(&file).is_ok(), is_ok);
    }
}

#[test]
fn flattened_and_untagged_types_load_as_documented() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Inner {
        required: u8,
        optional: Option<u8>,
    }
    #[derive(Debug, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        inner: Inner,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged, expecting = "give a count or an object")]
    enum Either {
        Count(u8),
        Object(Inner),
    }
    let flat: Flat = from_str(r#"{ "Required": 1.0, "Optional": 2 }"#).unwrap();
    assert_eq!(flat.inner, Inner { required: 1, optional: None });
    assert_eq!(from_str("4.0"), Ok(Either::Count(4)));
    let error = from_str::<Either>(r#"{ "Required": 1 }"#).unwrap_err();
    assert_eq!(error.problem, "give a count or an object");
}

#[test]
fn damaged_text_loads_or_gets_a_line_within_it() {
    let mut rng = Seed(3).rng();
    for _ in 0..5000 {
        let mut text: Vec<char> = PRINTED.chars().collect();
        for _ in 0..=rng.below(3) {
            let at = rng.below(text.len() as u32) as usize;
            text[at] = *rng.pick(&"{}[]\",:\\/*-+.e0 uÉ'".chars().collect::<Vec<_>>()).unwrap();
        }
        if let Err(error) = from_str::<Patch>(&String::from_iter(text)) {
            assert!(error.line.is_none_or(|line| line <= 10), "{error}");
        }
    }
}
