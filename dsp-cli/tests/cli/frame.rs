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

#[test]
fn a_config_of_another_kind_gets_the_command_that_reads_it() {
    let folder = Folder::new();
    folder.write("rack.json", folder.ok("show rack cellar").stdout);
    for command in ["track", "generator", "gesture", "particles", "moments", "life"] {
        folder.fails(&format!("{command} rack.json"), "try `dspkit rack`");
    }
    folder.write("tags.json", r#"{ "sections": [{ "moments": [] }] }"#);
    folder.fails("rack tags.json", "try `dspkit moments`");
    folder.write("typo.json", r#"{ "slots": [], "secnods": 1 }"#);
    assert!(!folder.fails("rack typo.json", "secnods").stderr.contains("looks like"));
    folder.fails("show tags any", "there are no built-in tags files");
}

#[test]
fn a_bad_output_is_found_before_the_work_that_precedes_a_render() {
    let folder = Folder::new();
    folder.write("file", "");
    // The passes would end in "out of reach".
    for (flags, cause) in [
        ("-o no/a.wav", "does not exist"),
        ("-o a.mp3", "name it .wav"),
        ("--plot no/a.png", "does not exist"),
        ("--stems file", "give a folder"),
        ("--stems new -o new/kick.wav", "two outputs"),
        ("--stems new --export-midi new", "two outputs"),
    ] {
        folder.fails(&format!("track dark --bars 1 --rate 8000 --lufs 0 {flags}"), cause);
    }
    folder.fails("track dark --bars 4096 --bpm 20 --lufs -14", "4 GiB");
    folder.ok("track acid --bars 1 --rate 8000 --lufs -18 --stems new -o new/mix.wav");

    // Decoding would warn that the music is cut short.
    let music = folder.read("new/mix.wav");
    folder.write("cut.wav", &music[..music.len() / 2]);
    folder.write(
        "tags.json",
        r#"{ "sections": [{ "moments": [{ "type": "MOVE", "second": 0 }] }] }"#,
    );
    for command in ["gesture move", "moments tags.json", "life choir"] {
        let run = folder.fails(&format!("{command} --over cut.wav -o no/a.wav"), "does not exist");
        assert!(!run.stderr.contains("cut.wav"), "{command}: {}", run.stderr);
    }
}

#[cfg(unix)]
#[test]
fn an_output_has_standard_output_to_itself() {
    let folder = Folder::new();
    for (command, word) in [
        ("gesture move --rate 8000 -o", "impact"),
        ("gesture move --rate 8000 --json -o", "\"phases\""),
        ("consonance C4 --plot", "roughness"),
    ] {
        folder.ok(&format!("{command} file"));
        let piped = folder.command(&format!("{command} /dev/stdout")).output().unwrap();
        assert!(piped.stdout == folder.read("file"), "{command}");
        assert!(String::from_utf8_lossy(&piped.stderr).contains(word), "{command}");

        let mut held = tempfile::tempfile().unwrap();
        let mut redirected = folder.command(&format!("{command} /dev/stdout"));
        redirected.stdout(held.try_clone().unwrap()).output().unwrap();
        let mut bytes = Vec::new();
        std::io::Read::read_to_end(&mut held, &mut bytes).unwrap();
        assert!(bytes == folder.read("file"), "{command}");
    }
    folder.fails("gesture move -o /dev/stdout --plot /dev/stdout", "two outputs");
    assert_eq!(folder.json("gesture move --rate 8000 -o /dev/null")["name"], "move");
}

#[cfg(unix)]
#[test]
fn check_reads_a_pipe_once_it_knows_the_kind() {
    use std::io::Write;
    let folder = Folder::new();
    let check = |args: &str| {
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(folder.ok("show gesture move").stdout.as_bytes()).unwrap();
        drop(writer);
        folder.command(args).stdin(reader).output().unwrap()
    };
    assert!(String::from_utf8_lossy(&check("check /dev/stdin").stderr).contains("give --kind"));
    assert!(check("check /dev/stdin --kind gesture").status.success());
}

#[test]
fn a_score_may_be_written_into_the_new_folder_of_the_stems() {
    let folder = Folder::new();
    folder.ok("track acid --bars 1 --rate 8000 --stems parts --export-midi parts/acid.mid");
    assert!(folder.read("parts/acid.mid").starts_with(b"MThd"));
}

#[test]
fn the_analysis_counts_the_samples_that_were_not_finite() {
    let folder = Folder::new();
    folder.ok("gesture move --rate 8000 --bits 32 -o float.wav");
    let mut bytes = folder.read("float.wav");
    let end = bytes.len();
    bytes[end - 12..].fill(0xff);
    folder.write("float.wav", bytes);
    assert_eq!(folder.json("analyze float.wav")["non_finite_samples"], 3);
}
