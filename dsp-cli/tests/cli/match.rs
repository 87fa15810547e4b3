//! `dspkit match`.

use crate::folder::Folder;
use approx::assert_abs_diff_eq;

#[test]
fn a_recording_gives_a_preset_that_renders_like_it() {
    let folder = Folder::new();
    folder.ok("track melodic --bars 8 --bpm 150 --key Dm --rate 22050 -o song.wav");
    let facts = folder.json("match song.wav --style Hypnotic");
    assert_eq!(
        (facts["style"].as_str(), facts["key"].as_str()),
        (Some("hypnotic"), Some("D minor"))
    );
    assert!(facts["band_error_db"].as_f64().unwrap() < 3.0, "{facts}");

    let rendered = folder.json("track song.json --rate 8000 -o again.wav");
    assert_abs_diff_eq!(rendered["bpm"].as_f64().unwrap(), 150.0, epsilon = 0.1);
    assert_eq!(rendered["bars"], 8);
}

#[test]
fn bad_input_is_named_and_leaves_no_preset() {
    let folder = Folder::new();
    folder.ok("track acid --bars 1 --bpm 240 --rate 8000 -o short.wav");
    folder.write("text.wav", "not audio");
    folder.fails("match short.wav -o a.json", "cannot match short.wav: it has no tempo");
    folder.fails("match text.wav -o a.json", "text.wav");
    folder.fails("match missing.wav -o a.json", "missing.wav");
    folder.fails("match short.wav -o short.wav", "is an input");
    folder.fails("match short.wav --style acdi", "acid");
}
