//! Parsers for numeric arguments, used as `value_parser = number::within(0.0..=1.0_f32)`.

use std::{fmt::Display, ops::RangeInclusive, str::FromStr};

/// The longest render: a day.
pub(crate) const MAX_SECONDS: f64 = 86_400.0;

/// Takes a number in `range`, which NaN never is.
pub(crate) fn within<T>(
    range: RangeInclusive<T>,
) -> impl Fn(&str) -> Result<T, String> + Clone + Send + Sync
where
    T: FromStr + PartialOrd + Display + Clone + Send + Sync,
{
    move |text| {
        let kind = if "0.5".parse::<T>().is_ok() { "number" } else { "whole number" };
        let number = text.trim().parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("use a {kind} from {} to {}", range.start(), range.end()))
    }
}

/// Takes the length of a render.
pub(crate) fn seconds(text: &str) -> Result<f64, String> {
    within(0.001..=MAX_SECONDS)(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_numbers_in_range_pass_and_the_error_gives_the_range() {
        assert_eq!(seconds("86400"), Ok(86_400.0));
        for text in ["0", "-1", "86401", "nan", "inf", "1,5", ""] {
            assert_eq!(seconds(text).unwrap_err(), "use a number from 0.001 to 86400");
        }
        assert_eq!(within(1..=8)("2.5").unwrap_err(), "use a whole number from 1 to 8");
    }
}
