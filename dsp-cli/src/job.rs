//! One run of a command: the files that it reads and writes, and its result.

use crate::console;
use anyhow::{Context, Result, bail, ensure};
use dspkit::io::output::{self, AtomicFile};
use serde::Serialize;
use std::{
    fmt::Display,
    fs,
    path::{Path, PathBuf},
};

/// Extensions that promise a format. Any other is the user's own business.
const EXTENSIONS: [&str; 26] = [
    "aac", "aif", "aiff", "caf", "flac", "gif", "jpeg", "jpg", "json", "m4a", "mid", "midi", "mka",
    "mkv", "mov", "mp3", "mp4", "ogg", "opus", "pdf", "png", "rhai", "svg", "w64", "wav", "webm",
];

/// What an output holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Content {
    Audio,
    Json,
    Midi,
    Png,
}

impl Content {
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Json => &["json"],
            Self::Midi => &["mid", "midi"],
            Self::Png => &["png"],
            Self::Audio => &["wav", "flac"],
        }
    }
}

/// Keeps outputs from replacing inputs or each other, and holds them back until all are whole.
#[derive(Debug)]
pub(crate) struct Job {
    is_json: bool,
    /// Whether an output goes to standard output, where a report would corrupt it.
    is_stdout_taken: bool,
    inputs: Vec<PathBuf>,
    outputs: Vec<PathBuf>,
    finished: Vec<AtomicFile>,
    /// The folders that were made for outputs, innermost first.
    new_folders: Vec<PathBuf>,
}

impl Job {
    pub(crate) fn new(is_json: bool) -> Self {
        Self {
            is_json,
            is_stdout_taken: false,
            inputs: vec![],
            outputs: vec![],
            finished: vec![],
            new_folders: vec![],
        }
    }

    /// A job that knows the same paths, on which outputs can be tried and dropped.
    pub(crate) fn rehearsal(&self) -> Self {
        let mut job = Self::new(self.is_json);
        job.inputs.clone_from(&self.inputs);
        job.outputs.clone_from(&self.outputs);
        job
    }

    /// Whether `--json` was given.
    pub(crate) fn is_json(&self) -> bool {
        self.is_json
    }

    /// Declares a file that is read, so that no output replaces it.
    pub(crate) fn input<'a>(&mut self, path: &'a Path) -> Result<&'a Path> {
        let file = output::destination(path);
        ensure!(!self.outputs.contains(&file), replaces_input(path));
        self.inputs.push(file);
        Ok(path)
    }

    /// Starts an output. Call it before the work, so that a bad path fails at once, and hand the
    /// file to [`finish`](Self::finish) after.
    pub(crate) fn create(&mut self, path: &Path, content: Content) -> Result<AtomicFile> {
        self.claim(path, content)?;
        Ok(AtomicFile::create(path)?)
    }

    /// Fills `file`, which takes its name when the command succeeds.
    pub(crate) fn finish(&mut self, mut file: AtomicFile, bytes: impl AsRef<[u8]>) -> Result<()> {
        file.append(bytes.as_ref())?;
        self.finished.push(file);
        Ok(())
    }

    /// Reserves `path` for an output that the caller opens.
    pub(crate) fn claim(&mut self, path: &Path, content: Content) -> Result<()> {
        if is_stdout(path) {
            ensure!(!self.is_stdout_taken, "two outputs go to standard output; give one a file");
            self.is_stdout_taken = true;
        }
        // A device such as /dev/null is not replaced, and can take any number of outputs.
        if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
            return Ok(());
        }
        let (file, name) = (output::destination(path), path.display());
        ensure!(!self.inputs.contains(&file), replaces_input(path));
        ensure!(
            !self.outputs.contains(&file),
            "two outputs are both {name}; give each its own name"
        );
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if EXTENSIONS.contains(&&*extension) && !content.extensions().contains(&&*extension) {
            let right = content.extensions()[0];
            let all = content.extensions().join(" or .");
            bail!("cannot write {name}: this output is {}; name it .{all}", right.to_uppercase());
        }
        self.outputs.push(file);
        Ok(())
    }

    /// Makes a folder for outputs. It goes again if the command fails.
    pub(crate) fn create_folder(&mut self, folder: &Path) -> Result<()> {
        ensure!(!folder.is_file(), "{} is a file; give a folder", folder.display());
        for made in folder.ancestors() {
            let is_free = !self.outputs.contains(&output::destination(made));
            ensure!(is_free, "two outputs are both {}; give each its own name", made.display());
        }
        self.new_folders.extend(folder.ancestors().take_while(|f| !f.exists()).map(PathBuf::from));
        fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))
    }

    /// Gives the finished outputs their names, and says so.
    pub(crate) fn commit(&mut self) -> Result<()> {
        self.finished.iter().try_for_each(AtomicFile::sync)?;
        for file in self.finished.drain(..) {
            let path = file.path().to_owned();
            file.commit()?;
            console::note(format_args!("wrote {}", console::one_line(path.display())));
        }
        Ok(())
    }

    /// Commits, then prints one line of `json` if `--json` was given, and `text` if not. It
    /// goes to standard error if an output has taken standard output.
    pub(crate) fn report(&mut self, json: &impl Serialize, text: impl Display) -> Result<()> {
        self.commit()?;
        let text = if self.is_json { serde_json::to_string(json)? } else { text.to_string() };
        match (text.is_empty(), self.is_stdout_taken) {
            (true, _) => {}
            (false, true) => console::note(text.trim_end()),
            (false, false) => console::print(text)?,
        }
        Ok(())
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.finished.clear();
        for folder in &self.new_folders {
            // This fails, rightly, on a folder that holds anything.
            let _ = fs::remove_dir(folder);
        }
    }
}

/// Whether `path` is a pipe or a device, which may not bear being opened twice.
pub(crate) fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Whether `path` is the pipe or file that standard output leads to.
#[cfg(unix)]
fn is_stdout(path: &Path) -> bool {
    use std::os::unix::fs::{FileTypeExt, MetadataExt};
    let identity = |path: &Path| {
        let found = fs::metadata(path).ok().filter(|found| !found.file_type().is_char_device())?;
        Some((found.dev(), found.ino()))
    };
    identity(path).is_some_and(|file| identity(Path::new("/dev/stdout")) == Some(file))
}

#[cfg(not(unix))]
fn is_stdout(_: &Path) -> bool {
    false
}

fn replaces_input(path: &Path) -> String {
    format!("{} is an input, and an output would replace it; give another name", path.display())
}
