//! `dspkit life`.

use crate::folder::Folder;
use approx::assert_abs_diff_eq;

const FIFTH: &str = r#"let held = derive(sine).phonation("hold");
create(held, 1).freq(200);
wait(0.5);
scene("answer", || {
    let voice = create(held, 1).place(consonance(200).range(1.2, 1.8));
    wait(0.2);
    voice.freq(400);
    wait(0.4);
});
"#;

#[test]
fn a_script_gives_sound_a_plot_and_the_lives_of_its_agents() {
    let folder = Folder::new();
    folder.write("fifth.rhai", FIFTH);
    let report = folder.json("life fifth.rhai --rate 8000 --plot fifth.png");
    let voice =
        ["born_s", "start_hz", "end_hz"].map(|key| report["agents"][1][key].as_f64().unwrap());
    assert_eq!([voice[0], voice[2]], [0.5, 400.0]);
    assert_abs_diff_eq!(voice[1], 300.0, epsilon = 1.0);
    assert_eq!(report["scenes"][0]["name"], "answer");
    assert!(folder.read("fifth.png").starts_with(b"\x89PNG"));

    folder.ok("life fifth.rhai --rate 8000 --threads 1 -o same.wav");
    folder.ok("life fifth.rhai --rate 8000 --seed 1 -o other.wav");
    assert!(folder.read("same.wav") == folder.read("fifth.wav"));
    assert!(folder.read("other.wav") != folder.read("fifth.wav"));
}

#[test]
fn agents_play_along_with_a_file_which_solo_leaves_out() {
    let folder = Folder::new();
    folder.write("drone.rhai", "create(sine, 1).phonation(\"hold\").freq(311); wait(2);");
    folder.write(
        "guest.rhai",
        "wait(0.5); create(sine, 1).place(consonance(380).range(1, 1.5)); wait(0.2);",
    );
    folder.ok("life drone.rhai --rate 8000");
    for (flag, is_played) in [("", true), ("--solo", false)] {
        let report = folder.json(&format!("life guest.rhai --rate 8000 --over drone.wav {flag}"));
        assert_abs_diff_eq!(
            report["agents"][0]["start_hz"].as_f64().unwrap(),
            466.5,
            epsilon = 1.5
        );
        let (_, [left, _]) = folder.wav("guest.wav");
        assert_eq!(
            (left[..3000].iter().any(|x| *x != 0.0), left.len() > 16_000),
            (is_played, is_played)
        );
    }
    folder.fails("life guest.rhai --over drone.wav -o drone.wav", "is an input");
    folder.fails("life guest.rhai --over gone.wav", "gone.wav");
}

#[test]
fn a_fault_is_given_with_its_file_line_and_column() {
    let folder = Folder::new();
    folder.write("bad.rhai", "wait(1);\r\n  create(sine, 1000000000);");
    for command in ["life", "check"] {
        folder.fails(
            &format!("{command} bad.rhai"),
            "bad.rhai:2:3: create: 1000000000 is out of range",
        );
    }
    folder.fails("life chior", "`choir`");
    folder.write("loud.rhai", "create(sine.amp(3), 1); wait(0.1);");
    assert!(folder.ok("life loud.rhai --rate 8000").stderr.contains("loud.rhai:1:13: amp: 3"));
}

#[test]
fn a_built_in_is_listed_shown_and_passes_its_check() {
    let folder = Folder::new();
    assert!(folder.ok("list life").stdout.contains("fireflies"));
    folder.write("copy.rhai", folder.ok("show life REEF").stdout);
    folder.ok("check copy.rhai");
}
