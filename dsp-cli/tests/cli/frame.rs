//! What all commands share, and `list`, `show` and `check`.

use crate::folder::Folder;
use serde_json::Value;

#[test]
fn every_listed_built_in_shows_as_a_file_that_checks_as_its_kind() {
    let folder = Folder::new();
    for (kind, built_ins) in folder.json("list").as_object().unwrap() {
        let file = if kind == "life" { "copy.rhai" } else { "copy.json" };
        for built_in in built_ins.as_array().unwrap() {
            let name = built_in["name"].as_str().unwrap().to_uppercase().replace(' ', "_");
            folder.write(file, folder.ok(&format!("show {kind} {name}")).stdout);
            assert_eq!(folder.json(&format!("check {file}"))["kind"], **kind, "{name}");
        }
    }
}

#[test]
fn wrong_words_get_the_nearest_right_one() {
    let folder = Folder::new();
    folder.fails("trakc acid", "track");
    folder.fails("list GESTRUE", "did you mean `gesture`?");
    folder.fails("show Tracks polka", "no track is called `polka`");
    folder.fails("list --threads 0", "from 1 to 256");
}

#[test]
fn check_reports_every_file_and_then_fails() {
    let folder = Folder::new();
    folder.write("broken.json", "{\n\"a\": [1 2] }");
    folder.write("other.json", r#"{ "dependencies": {} }"#);
    let run = folder.fails("check broken.json gone.json other.json --json", "3 of 3 files failed");
    let causes = ["broken.json:2: not valid JSON", "gone.json: there is no such", "give --kind"];
    assert_eq!(run.stdout.lines().count(), causes.len());
    for (line, cause) in run.stdout.lines().zip(causes) {
        let report: Value = serde_json::from_str(line).unwrap();
        assert!(report["error"].as_str().unwrap().contains(cause) && run.stderr.contains(cause));
    }
}

#[test]
fn a_closed_pipe_changes_no_exit_status() {
    let folder = Folder::new();
    for (args, code) in [("list --json", 0), ("--help", 0), ("check gone.json", 1)] {
        let (_, closed) = std::io::pipe().unwrap();
        let mut command = folder.command(args);
        let status = command.stdout(closed.try_clone().unwrap()).stderr(closed).status().unwrap();
        assert_eq!(status.code(), Some(code), "{args}");
    }
}
