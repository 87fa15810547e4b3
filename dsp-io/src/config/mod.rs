//! The JSON loader, for any type that serde can deserialize.
//!
//! It takes files as people save them: UTF-8 or UTF-16, a byte-order mark, any line ends,
//! comments, trailing commas, any letter case in keys and enum names, `4` for `4.0` and the
//! reverse. An error gives the file, the line and the field.
//!
//! ```
//! #[derive(Debug, serde::Deserialize)]
//! #[serde(deny_unknown_fields)]
//! struct Echo {
//!     repeats: u32,
//! }
//!
//! let echo: Echo = dsp_io::config::from_str(r#"{ "Repeats": 4.0, /* plenty */ }"#)?;
//! assert_eq!(echo.repeats, 4);
//!
//! let error = dsp_io::config::from_str::<Echo>(r#"{ "repeets": 4 }"#).unwrap_err();
//! assert_eq!(error.to_string(), "line 1: repeets: unknown key; did you mean `repeats`?");
//! # Ok::<(), dsp_io::config::Error>(())
//! ```
//!
//! # Serde attributes
//!
//! | Attribute | Any letter case | Errors point to |
//! |---|---|---|
//! | none, `default`, `rename`, `alias`, `transparent`, `from` | yes | the field |
//! | `try_from` | yes | the field; the converted value for errors of the conversion |
//! | `tag = "type"` with `deny_unknown_fields` | yes | the field, or its object if two fields hold the same bad value |
//! | `tag = "type"` alone, `flatten` | not in optional keys, which are passed over | as above |
//! | `untagged` | no | the enum, in the words of its `expecting = "…"` |
//!
//! Serde never checks the keys of a unit variant under `tag`; declare it as `Variant {}`. The keys
//! of a map are data, and keep their case.

mod deserializer;
mod document;
mod error;
mod fault;
mod name;
mod print;
#[cfg(test)]
mod tests;
mod text;
mod tree;

pub use document::Document;
pub use error::Error;
pub use name::{find_name, nearest_name, suggest_name};
pub use print::to_string;
pub use text::{decode_text, read_text};

use dsp_core::config::ConfigError;
use serde::de::DeserializeOwned;
use std::path::Path;

/// The largest config or script.
pub const MAX_BYTES: usize = 4 << 20;
/// How deeply lists and objects may nest.
pub const MAX_DEPTH: usize = 64;

/// Reads the file at `path` as a `T`.
pub fn load<T: DeserializeOwned>(path: impl AsRef<Path>) -> Result<T, Error> {
    Document::read(path)?.deserialize()
}

/// Reads a `T` and builds something from it, giving the file and line of a field that `build`
/// refuses.
pub fn load_with<T: DeserializeOwned, U>(
    path: impl AsRef<Path>,
    build: impl FnOnce(T) -> Result<U, ConfigError>,
) -> Result<U, Error> {
    let document = Document::read(path)?;
    build(document.deserialize()?).map_err(|error| document.locate(&error))
}

/// Reads `text` as a `T`.
pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    text.parse::<Document>()?.deserialize()
}
