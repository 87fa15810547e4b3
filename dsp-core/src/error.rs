//! The error for a number that a constructor cannot accept.

use core::{fmt, ops::RangeInclusive};

/// A value outside its allowed range, or NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RangeError {
    /// The argument's name.
    pub field: &'static str,
    /// What was given.
    pub value: f64,
    /// The least value allowed.
    pub min: f64,
    /// The greatest value allowed.
    pub max: f64,
}

impl RangeError {
    /// Passes `value` through if it lies in `range`.
    pub fn check<T: Copy + Into<f64>>(
        field: &'static str,
        value: T,
        range: RangeInclusive<T>,
    ) -> Result<T, Self> {
        let error = Self {
            field,
            value: value.into(),
            min: (*range.start()).into(),
            max: (*range.end()).into(),
        };
        let allowed = (error.min..=error.max).contains(&error.value);
        if allowed { Ok(value) } else { Err(error) }
    }

    /// The message without the field's name.
    pub(crate) fn problem(&self) -> impl fmt::Display {
        let [value, min, max] = [self.value, self.min, self.max].map(as_typed);
        fmt::from_fn(move |f| write!(f, "{value} is out of range; use {min} to {max}"))
    }
}

/// Prints a widened `f32` as it was written: 0.1, not 0.10000000149011612.
fn as_typed(value: f64) -> impl fmt::Display {
    fmt::from_fn(move |f| match value as f32 {
        narrow if f64::from(narrow) == value && narrow.abs() < 1e7 => write!(f, "{narrow}"),
        _ if value.abs() >= 1e16 => write!(f, "{value:.1e}"),
        _ => write!(f, "{value}"),
    })
}

impl fmt::Display for RangeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.field, self.problem())
    }
}

impl core::error::Error for RangeError {}

#[cfg(test)]
mod tests {
    use super::*;
    use std::string::ToString;

    #[test]
    fn the_message_names_the_field_the_value_and_the_range() {
        let error = RangeError::check("mix", 1.1_f32, 0.1..=1.0).unwrap_err();
        assert_eq!(error.to_string(), "mix: 1.1 is out of range; use 0.1 to 1");
    }

    #[test]
    fn nan_is_in_no_range() {
        assert!(RangeError::check("mix", f32::NAN, f32::MIN..=f32::MAX).is_err());
    }
}
