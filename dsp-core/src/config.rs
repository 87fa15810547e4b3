//! What every config (preset, archetype, rack) shares: how it is validated and how it fails.
//!
//! ```
//! use dsp_core::config::{ConfigError, check_range};
//!
//! fn validate(bars: &[u32]) -> Result<(), ConfigError> {
//!     for (index, &bars) in bars.iter().enumerate() {
//!         check_range("bars", bars, 1..=512).map_err(|e| e.in_item("sections", index))?;
//!     }
//!     Ok(())
//! }
//!
//! let error = validate(&[16, 0]).unwrap_err();
//! assert_eq!(error.to_string(), "sections[1].bars: 0 is out of range; use 1 to 512");
//! ```

use crate::RangeError;
use alloc::{
    format,
    string::{String, ToString},
};
use core::{fmt, ops::RangeInclusive};

/// A field of a config that cannot be used, and how to mend it.
#[derive(Clone, Debug, PartialEq)]
pub struct ConfigError {
    field: String,
    problem: String,
    range: Option<RangeError>,
}

impl ConfigError {
    /// An error in `field`. `problem` says what is wrong and what to write instead.
    pub fn new(field: impl Into<String>, problem: impl Into<String>) -> Self {
        Self { field: field.into(), problem: problem.into(), range: None }
    }

    /// Places the field inside the object `parent`.
    #[must_use]
    pub fn in_field(mut self, parent: &str) -> Self {
        let dot = if self.field.is_empty() { "" } else { "." };
        self.field = format!("{parent}{dot}{}", self.field);
        self
    }

    /// Places the field inside item `index` of the list `parent`.
    #[must_use]
    pub fn in_item(self, parent: &str, index: usize) -> Self {
        self.in_field(&format!("{parent}[{index}]"))
    }

    /// The path of the field, such as `sections[1].bars`.
    pub fn field(&self) -> &str {
        &self.field
    }

    /// What is wrong with the field.
    pub fn problem(&self) -> &str {
        &self.problem
    }

    /// The value and its allowed range, if the field is a number out of range.
    pub fn range(&self) -> Option<&RangeError> {
        self.range.as_ref()
    }
}

impl From<RangeError> for ConfigError {
    fn from(error: RangeError) -> Self {
        Self { range: Some(error), ..Self::new(error.field, error.problem().to_string()) }
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.field, self.problem)
    }
}

impl core::error::Error for ConfigError {}

/// Refuses a value outside `range`, and NaN.
pub fn check_range<T: Copy + Into<f64>>(
    field: &'static str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), ConfigError> {
    RangeError::check(field, value, range)?;
    Ok(())
}

/// Refuses a list with too few or too many items.
pub fn check_len<T>(
    field: &'static str,
    items: &[T],
    range: RangeInclusive<usize>,
) -> Result<(), ConfigError> {
    if range.contains(&items.len()) {
        return Ok(());
    }
    let (len, min, max) = (items.len(), range.start(), range.end());
    Err(ConfigError::new(field, format!("has {len} items; give {min} to {max}")))
}

/// Refuses a format version that this release cannot read. Versions count from 1.
pub fn check_version(version: u32, newest: u32) -> Result<(), ConfigError> {
    let problem = match version {
        0 => "versions count from 1".into(),
        _ if version > newest => {
            format!("{version} is newer than this dspkit reads ({newest}); upgrade dspkit")
        }
        _ => return Ok(()),
    };
    Err(ConfigError::new("version", problem))
}
