//! Why a MIDI file cannot be read.

use std::{fmt, path::PathBuf};

/// A file that is missing, broken or not MIDI.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The file, if the bytes came from one.
    pub path: Option<PathBuf>,
    /// What is wrong and, in a damaged file, at which track and byte.
    pub problem: String,
}

impl Error {
    pub(super) fn new(problem: impl ToString) -> Self {
        Self { path: None, problem: problem.to_string() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        f.write_str(&self.problem)
    }
}

impl std::error::Error for Error {}
