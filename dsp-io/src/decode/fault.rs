//! Symphonia's failures, in our words.

use super::{Format, Problem};
use std::io::ErrorKind;
use std::panic::{AssertUnwindSafe, catch_unwind};
use symphonia::core::errors::Error;

pub(super) fn explain(error: Error, format: Format) -> Problem {
    let why = match error {
        Error::IoError(error) if error.raw_os_error().is_some() => return error.into(),
        Error::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
            "it ends before its audio begins".into()
        }
        Error::Unsupported(why) if why.contains("probe") => "no audio was found in it".into(),
        Error::DecodeError(why) | Error::Unsupported(why) | Error::LimitError(why) => why.into(),
        other => other.to_string(),
    };
    Problem::Malformed(format, why)
}

/// Turns a codec's panic on hostile bytes into an error.
pub(super) fn contained<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(Error::DecodeError("it cannot be decoded")))
}
