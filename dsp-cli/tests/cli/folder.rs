//! Runs the binary in an empty folder of its own.

use serde_json::Value;
use std::{
    fs,
    path::PathBuf,
    process::{Command, Output},
};

/// A temporary working folder. Arguments are given as one string, which is split at spaces.
pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names of all that is here, sorted.
    pub(crate) fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The rate of a stereo WAV file, and its two channels.
    pub(crate) fn wav(&self, name: &str) -> (u32, [Vec<f32>; 2]) {
        let mut reader = hound::WavReader::open(self.path(name)).unwrap();
        let spec = reader.spec();
        let full_scale = 2_f32.powi(i32::from(spec.bits_per_sample) - 1);
        let samples: Vec<f32> = match spec.sample_format {
            hound::SampleFormat::Float => reader.samples().map(Result::unwrap).collect(),
            _ => reader.samples::<i32>().map(|x| x.unwrap() as f32 / full_scale).collect(),
        };
        (spec.sample_rate, [0, 1].map(|c| samples.iter().skip(c).step_by(2).copied().collect()))
    }

    pub(crate) fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dspkit"));
        command.args(args.split_whitespace()).current_dir(&self.0);
        command
    }

    /// Runs a command, whatever comes of it.
    pub(crate) fn run(&self, args: &str) -> Run {
        let Output { status, stdout, stderr } = self.command(args).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: status.code(), stdout, stderr }
    }

    /// Runs a command that must succeed.
    #[track_caller]
    pub(crate) fn ok(&self, args: &str) -> Run {
        let run = self.run(args);
        assert_eq!(run.code, Some(0), "dspkit {args}: {}", run.stderr);
        run
    }

    /// Runs a command that must succeed with `--json`, and parses what it prints.
    #[track_caller]
    pub(crate) fn json(&self, args: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{args} --json")).stdout).unwrap()
    }

    /// Runs a command that must fail without a panic, mention `cause` and leave no new file.
    #[track_caller]
    pub(crate) fn fails(&self, args: &str, cause: &str) -> Run {
        let (before, run) = (self.files(), self.run(args));
        assert!(matches!(run.code, Some(1 | 2)), "dspkit {args}: {run:?}");
        assert!(run.stderr.contains(cause), "dspkit {args}: {}", run.stderr);
        assert_eq!(self.files(), before, "dspkit {args}");
        run
    }
}

/// What a command left behind.
#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}
