//! A problem in a config, and where it is.

use std::{fmt, path::PathBuf};

/// A config or script that cannot be used. It prints as `file:line: field: problem`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The file, if the text came from one.
    pub path: Option<PathBuf>,
    /// The line, counted from 1, unless the whole file is at fault.
    pub line: Option<usize>,
    /// The field, such as `sections[1].bars`; empty if no field is at fault.
    pub field: String,
    /// What is wrong, and how to mend it.
    pub problem: String,
}

impl Error {
    pub(super) fn new(problem: impl ToString) -> Self {
        Self { path: None, line: None, field: String::new(), problem: problem.to_string() }
    }

    /// Places this at a byte of `text`.
    pub(super) fn at(self, text: &str, offset: usize) -> Self {
        Self { line: Some(line_of(text, offset)), ..self }
    }

    pub(super) fn in_file(self, path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()), ..self }
    }
}

pub(super) fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.path, self.line) {
            (Some(path), Some(line)) => write!(f, "{}:{line}: ", path.display())?,
            (Some(path), None) => write!(f, "{}: ", path.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        if !self.field.is_empty() {
            write!(f, "{}: ", self.field)?;
        }
        f.write_str(&self.problem)
    }
}

impl std::error::Error for Error {}
