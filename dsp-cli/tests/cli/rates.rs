//! Every command at the highest sample rate.

use crate::folder::Folder;
use approx::abs_diff_eq;
use dspkit::{testing::rms, units::gain_to_db};

#[test]
fn each_render_has_at_384_khz_the_length_and_level_that_it_has_at_48() {
    let folder = Folder::new();
    let tags = r#"{ "sections": [{ "moments": [{ "type": "MOVE", "second": 0.1 }] }] }"#;
    folder.write("tags.json", tags);
    folder.write("one.rhai", r#"scene("a", || { create(sine, 1).freq(220); wait(0.5); });"#);
    for command in [
        "track acid --bars 1 --bpm 240 --stems stems",
        "rack cellar --seconds 1",
        "generator karplus --seconds 0.5",
        "gesture move --plot move.png",
        "particles TACTICAL_SEQUENCE",
        "moments tags.json",
        "life one.rhai",
    ] {
        let [usual, highest] = [48_000, 384_000].map(|hz| {
            folder.ok(&format!("{command} --rate {hz} -o out.wav"));
            let (file_hz, [left, _]) = folder.wav("out.wav");
            assert_eq!(file_hz, hz, "{command}");
            (left.len() as f64 / f64::from(hz), gain_to_db(rms(&left)))
        });
        let is_alike = abs_diff_eq!(highest.0, usual.0, epsilon = 0.005)
            && abs_diff_eq!(highest.1, usual.1, epsilon = 1.0);
        assert!(is_alike, "{command}: {highest:?} against {usual:?}");
    }
    folder.fails("gesture move --rate 384001", "384000");
}

#[test]
fn a_file_at_352_8_khz_is_measured_and_played_over_as_one_at_48() {
    let folder = Folder::new();
    let [usual, dxd] = [48_000, 352_800].map(|hz| {
        folder.ok(&format!("generator saw --seconds 1 --rate {hz} -o in.wav"));
        folder.ok(&format!("gesture move --over in.wav --rate {hz}"));
        let lufs = folder.json("analyze in.wav --plot in.png")["lufs"].as_f64().unwrap();
        (lufs, folder.json("consonance in.wav")["consonance"].as_f64().unwrap())
    });
    let is_alike =
        abs_diff_eq!(dxd.0, usual.0, epsilon = 0.1) && abs_diff_eq!(dxd.1, usual.1, epsilon = 0.05);
    assert!(is_alike, "{dxd:?} against {usual:?}");
}
