//! The render path, on a source whose every sample is known.

use super::*;
use clap::{Args, FromArgMatches};
use dspkit::Processor;
use std::fs;

const MIX_LATENCY: u64 = 9000;
const STEM_LATENCY: u64 = 3;
const LOUD_FRAME: u64 = 100;

/// One loud frame, late by the latency.
struct Click {
    frame: u64,
    frames: u64,
}

impl Click {
    fn new(frames: u64) -> Self {
        Self { frame: 0, frames }
    }

    fn add_to(&self, block: &mut [f32], latency: u64) {
        let at = (LOUD_FRAME + latency).checked_sub(self.frame);
        if let Some(sample) = at.and_then(|at| block.get_mut(at as usize)) {
            *sample += 0.5;
        }
    }
}

impl Processor for Click {
    fn sample_rate(&self) -> SampleRate {
        SampleRate::MIN
    }
    fn reset(&mut self) {
        self.frame = 0;
    }
    fn is_idle(&self) -> bool {
        false
    }
    fn latency_frames(&self) -> usize {
        MIX_LATENCY as usize
    }
}

impl StereoSource for Click {
    fn render(&mut self, left: &mut [f32], _: &mut [f32]) {
        self.add_to(left, MIX_LATENCY);
        self.frame += left.len() as u64;
    }
    fn remaining_frames(&self) -> Option<u64> {
        Some(self.frames.saturating_sub(self.frame))
    }
}

impl Stems for Click {
    fn stem_names(&self) -> Vec<String> {
        ["Kick", "kick", "../up"].map(String::from).into()
    }
    fn stem_latency_frames(&self) -> usize {
        STEM_LATENCY as usize
    }
    fn render_with_stems(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        stems: &mut [[&mut [f32]; 2]],
    ) {
        stems.iter_mut().for_each(|[left, _]| self.add_to(left, STEM_LATENCY));
        self.render(left, right);
    }
}

/// Renders with stems into `folder`, where `input.wav` is an input and each file of `args` lies.
fn run(folder: &Path, args: &str, source: &mut Click) -> Result<()> {
    let place = |arg: &str| if arg.contains('.') { folder.join(arg) } else { arg.into() };
    let grammar = RenderFlags::augment_args(clap::Command::new("").no_binary_name(true));
    let flags =
        RenderFlags::from_arg_matches(&grammar.get_matches_from(args.split(' ').map(place)))?;
    let job = &mut Job::new(false);
    job.input(&folder.join("input.wav"))?;
    let stems = folder.join("stems");
    render_with_stems(job, &flags, "click", source, Some(&stems))?.finish(job, &(), "")
}

#[test]
fn the_mix_and_the_stems_line_up_and_keep_their_length() {
    let folder = tempfile::tempdir().unwrap();
    run(folder.path(), "-o mix.wav --plot mix.png", &mut Click::new(20_000)).unwrap();
    let mut expected = vec![0; 2 * 20_000];
    expected[2 * LOUD_FRAME as usize] = 1 << 22;
    for file in ["mix.wav", "stems/kick.wav", "stems/kick-2.wav", "stems/___up.wav"] {
        let samples = hound::WavReader::open(folder.path().join(file)).unwrap().into_samples();
        assert!(samples.map(Result::unwrap).collect::<Vec<i32>>() == expected, "{file}");
    }
    assert!(fs::read(folder.path().join("mix.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn a_bad_request_is_refused_before_any_work_and_leaves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("input.wav"), "precious").unwrap();
    for (args, frames, cause) in [
        ("-o stems/../input.wav", 1, "is an input"),
        ("-o stems/kick.wav", 1, "two outputs"),
        ("-o a.out --plot ./a.out", 1, "two outputs"),
        ("-o a.mp3", 1, "name it .wav"),
        ("-o a.wav --plot no/a.png", 1, "does not exist"),
        ("-o a.wav --bits 32", 8000 * 86_400, "4 GiB"),
        ("-o a.wav --bits 16", 8000 * 86_400 + 1, "the limit is 86400 s"),
    ] {
        let mut source = Click::new(frames);
        let message = run(folder.path(), args, &mut source).unwrap_err().to_string();
        assert!(message.contains(cause), "{args}: {message}");
        assert_eq!((source.frame, fs::read_dir(&folder).unwrap().count()), (0, 1), "{args}");
    }
    assert_eq!(fs::read_to_string(folder.path().join("input.wav")).unwrap(), "precious");
}

/// Runs `test` again in a process of its own, after the shell command `limit`, where it renders
/// hours of sound over an old file. Returns what that process said once `meanwhile` has had its id.
#[cfg(unix)]
fn in_doomed_process(test: &str, limit: &str, meanwhile: fn(u32)) -> std::process::Output {
    use std::process::{Command, Stdio, exit};
    const FOLDER: &str = "DSPKIT_TEST_FOLDER";
    if let Some(folder) = std::env::var_os(FOLDER) {
        crate::interrupt::watch().unwrap();
        let result = run(folder.as_ref(), "-o old.wav", &mut Click::new(8000 * 20_000));
        crate::interrupt::exit_if_interrupted();
        exit(result.map_or_else(
            |error| {
                console::error(&error);
                1
            },
            |()| 0,
        ));
    }
    let folder = tempfile::tempdir().unwrap();
    let (old, stems) = (folder.path().join("old.wav"), folder.path().join("stems"));
    fs::write(&old, "old").unwrap();
    fs::create_dir(&stems).unwrap();
    let mut child = Command::new("sh")
        .args(["-c", &format!("{limit}; exec \"$0\" {test}")])
        .arg(std::env::current_exe().unwrap())
        .env(FOLDER, folder.path())
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let entries = || [folder.path(), &stems].map(|path| fs::read_dir(path).unwrap().count());
    while entries() == [2, 0] && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    meanwhile(child.id());
    let output = child.wait_with_output().unwrap();
    assert_eq!((entries(), fs::read(&old).unwrap()), ([2, 0], b"old".into()));
    output
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_the_old_file_and_no_other() {
    use std::{os::unix::process::ExitStatusExt, process::Command};
    let output = in_doomed_process("ctrl_c_leaves", "true", |id| {
        Command::new("sh").args(["-c", &format!("kill -INT {id}")]).status().unwrap();
    });
    assert_eq!(output.status.signal(), Some(signal_hook::consts::SIGINT));
}

#[cfg(unix)]
#[test]
fn running_out_of_room_leaves_the_old_file_and_no_other() {
    let output = in_doomed_process("running_out_of_room", "ulimit -f 600", |_| ());
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
}
