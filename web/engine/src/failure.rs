//! An error as the page gets it.

use serde::Serialize;
use serde_json::Value;
use std::fmt::Display;

pub(crate) type Reply = Result<Value, Failure>;

#[derive(Serialize)]
pub(crate) struct Failure {
    pub(crate) message: String,
    /// The place in a script, counted from 1.
    pub(crate) line: Option<usize>,
}

impl<E: Display> From<E> for Failure {
    fn from(error: E) -> Self {
        Self { message: error.to_string(), line: None }
    }
}
