//! Values by key: what a file stores of a processor.

use super::{ParamInfo, ParamType, Parameters};
use crate::config::{ConfigError, check_range};
use crate::name;
use alloc::{collections::BTreeMap, format, string::String, vec::Vec};

/// The value of a parameter as a file gives it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(untagged, expecting = "expected a number, true or false, or the name of a choice")
)]
#[non_exhaustive]
pub enum SettingValue {
    /// In the parameter's unit.
    Number(f32),
    /// The same as 1 or 0.
    Switch(bool),
    /// One of the parameter's [`choices`](ParamInfo::choices).
    Text(String),
}

impl SettingValue {
    /// What a person means by `text` on a command line.
    pub fn from_text(text: &str) -> Self {
        let text = text.trim();
        let number = text.parse().map(Self::Number).ok();
        number.or(text.parse().map(Self::Switch).ok()).unwrap_or_else(|| text.into())
    }

    /// The number that this is for `param`, or an error that gives the range or the choices.
    pub fn resolve(&self, param: &ParamInfo) -> Result<f32, ConfigError> {
        let ParamInfo { min, max, choices, .. } = *param;
        let number = match self {
            Self::Number(number) => *number,
            Self::Switch(is_on) if param.steps == Some(2) => [min, max][usize::from(*is_on)],
            Self::Switch(is_on) => {
                return Err(ConfigError::new(
                    "",
                    format!("{is_on} is no number; use {min} to {max}"),
                ));
            }
            Self::Text(text) => param.value_of(text).ok_or_else(|| match choices {
                [] => {
                    ConfigError::new("", format!("`{text:.60}` is no number; use {min} to {max}"))
                }
                _ => ConfigError::new("", name::unknown("choice", text, choices)),
            })?,
        };
        check_range("", number, min..=max)?;
        Ok(param.nearest(number).unwrap_or(param.default))
    }
}

impl<T: ParamType> From<T> for SettingValue {
    fn from(value: T) -> Self {
        let number = value.to_number();
        T::CHOICES.get(number as usize).map_or(Self::Number(number), |&choice| choice.into())
    }
}

impl From<&str> for SettingValue {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

/// Values for some of a processor's parameters, by key. In JSON it is an object.
///
/// A later release may add parameters and move their indices, so this is the way to store them.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Settings(BTreeMap<String, SettingValue>);

impl Settings {
    /// No values.
    pub fn new() -> Self {
        Self::default()
    }

    /// Every value that `processor` has now. Choices go by their names.
    pub fn of(processor: &impl Parameters) -> Self {
        let setting = |(index, info): (usize, ParamInfo)| {
            // A rate may hold a value outside its range, and that would not load again.
            let value = info.nearest(processor.param(index)?)?;
            let value = info.choice_at(value).map_or(value.into(), SettingValue::from);
            Some((info.key.as_str().into(), value))
        };
        Self(processor.params().enumerate().filter_map(setting).collect())
    }

    /// As [`set`](Self::set), for construction.
    #[must_use]
    pub fn with(mut self, key: impl AsRef<str>, value: impl Into<SettingValue>) -> Self {
        self.set(key, value);
        self
    }

    /// Gives a value to `key`, in place of one under any spelling of it.
    pub fn set(&mut self, key: impl AsRef<str>, value: impl Into<SettingValue>) {
        self.0.retain(|other, _| !name::same(other, key.as_ref()));
        self.0.insert(key.as_ref().into(), value.into());
    }

    /// The value of `key`, however it is spelt.
    pub fn get(&self, key: impl AsRef<str>) -> Option<&SettingValue> {
        self.0.get(name::find(key.as_ref(), self.0.keys())?)
    }

    /// The keys and values, in the order of the keys.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &SettingValue)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value))
    }

    /// Whether it has no values.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The index in `table` and the number of each value, in the table's order.
    ///
    /// # Errors
    /// For an unknown key, a key under two spellings, or a value out of range.
    pub fn resolve(&self, table: &[ParamInfo]) -> Result<Vec<(usize, f32)>, ConfigError> {
        let mut values = BTreeMap::new();
        for (key, value) in self.iter() {
            let index = name::position(key, table).ok_or_else(|| {
                ConfigError::new(key, format!("unknown key; {}", name::suggest(key, table)))
            })?;
            let number = value.resolve(&table[index]).map_err(|error| error.in_field(key))?;
            if values.insert(index, number).is_some() {
                return Err(ConfigError::new(key, "is set twice; keep one"));
            }
        }
        Ok(values.into_iter().collect())
    }

    /// Sets all the values, or none if one does not [`resolve`](Self::resolve). It allocates.
    pub fn apply(&self, processor: &mut impl Parameters) -> Result<(), ConfigError> {
        let table: Vec<_> = processor.params().collect();
        self.resolve(&table)?.into_iter().for_each(|(index, x)| processor.set_param(index, x));
        Ok(())
    }
}

/// Keeps keys that differ only in spelling, for [`resolve`](Settings::resolve) to refuse.
impl FromIterator<(String, SettingValue)> for Settings {
    fn from_iter<I: IntoIterator<Item = (String, SettingValue)>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}
