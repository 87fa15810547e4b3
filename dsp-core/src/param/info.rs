//! What a host knows of one parameter, and the map from a slider to its value.

use super::{ParamKey, ParamType};
use crate::math;

/// The end of a key, the unit that it stands for, and whether that is heard in ratios.
const UNITS: [(&str, &str, bool); 7] = [
    ("_hz", "Hz", true),
    ("_s", "s", true),
    ("_beats", "beats", true),
    ("_db", "dB", false),
    ("_cents", "ct", false),
    ("_semitones", "st", false),
    ("_octaves", "oct", false),
];

/// How a slider's travel is spread over a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Taper {
    /// Equal differences for equal travel.
    Lin,
    /// Equal ratios for equal travel.
    Exp,
}

/// One row of a table of parameters. It stands in for its key wherever one is asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct ParamInfo {
    /// Its name in files and hosts: the setter's, without `set_`.
    pub key: ParamKey,
    /// What it does.
    pub description: &'static str,
    /// The unit to print after a value, or nothing.
    pub unit: &'static str,
    /// The least value.
    pub min: f32,
    /// The greatest value.
    pub max: f32,
    /// The value to which a host resets it.
    pub default: f32,
    /// How a slider spans the range.
    pub curve: Taper,
    /// Whether a slider runs from `max` to `min`.
    pub invert: bool,
    /// How many values it has, if it is not continuous.
    pub steps: Option<u32>,
    /// A name for each step from `min` up, or none.
    pub choices: &'static [&'static str],
}

impl ParamInfo {
    /// A continuous parameter. The end of its key gives the unit: `_hz`, `_s`, `_beats`, `_db`,
    /// `_cents`, `_semitones` or `_octaves`. The first three are exponential if `min` is above 0.
    pub const fn new(key: &str, min: f32, max: f32, default: f32) -> Self {
        let (mut unit, mut curve, mut row) = ("", Taper::Lin, 0);
        while row < UNITS.len() {
            if ends_with(key.as_bytes(), UNITS[row].0.as_bytes()) {
                unit = UNITS[row].1;
                curve = if UNITS[row].2 && min > 0.0 { Taper::Exp } else { Taper::Lin };
            }
            row += 1;
        }
        let (key, invert, steps) = (ParamKey::new(key), false, None);
        Self { key, description: "", unit, min, max, default, curve, invert, steps, choices: &[] }
    }

    /// Gives it the steps and choices of a type.
    #[must_use]
    pub const fn of_type<T: ParamType>(mut self) -> Self {
        if !T::CHOICES.is_empty() {
            (self.choices, self.min, self.max) = (T::CHOICES, 0.0, (T::CHOICES.len() - 1) as f32);
        }
        if T::IS_WHOLE { self.whole() } else { self }
    }

    /// Lets it take only whole numbers.
    #[must_use]
    pub const fn whole(self) -> Self {
        Self { steps: Some((self.max - self.min) as u32 + 1), curve: Taper::Lin, ..self }
    }

    /// Makes the curve exponential, which needs a `min` above 0.
    #[must_use]
    pub const fn exp(self) -> Self {
        Self { curve: if self.min > 0.0 { Taper::Exp } else { self.curve }, ..self }
    }

    /// Makes the curve linear.
    #[must_use]
    pub const fn lin(self) -> Self {
        Self { curve: Taper::Lin, ..self }
    }

    /// Makes a slider run from `max` to `min`.
    #[must_use]
    pub const fn inverted(self) -> Self {
        Self { invert: true, ..self }
    }

    /// Sets the unit.
    #[must_use]
    pub const fn with_unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    /// Says what it does.
    #[must_use]
    pub const fn with_description(self, description: &'static str) -> Self {
        Self { description: description.trim_ascii(), ..self }
    }

    /// This as a parameter of a part called `name`, with the key `name.key`.
    #[must_use]
    pub fn under(self, name: &str) -> Self {
        Self { key: self.key.under(name), ..self }
    }

    /// The value of a slider `position`: clamped to 0..=1, inverted, quantised, then curved.
    pub fn value_at(&self, position: f32) -> f32 {
        let position = f64::from(math::clamp(position, 0.0, 1.0));
        let mut t = if self.invert { 1.0 - position } else { position };
        if let Some(steps @ 2..) = self.steps {
            t = libm::round(t * f64::from(steps - 1)) / f64::from(steps - 1);
        }
        let (min, max) = (f64::from(self.min), f64::from(self.max));
        let value = match self.curve {
            Taper::Lin => min + (max - min) * t,
            Taper::Exp => min * libm::pow(max / min, t),
        };
        math::clamp(value as f32, self.min, self.max)
    }

    /// The slider position, from 0 to 1, that shows `value`.
    pub fn position_of(&self, value: f32) -> f32 {
        let [value, min, max] =
            [math::clamp(value, self.min, self.max), self.min, self.max].map(f64::from);
        let t = match self.curve {
            Taper::Lin => (value - min) / (max - min),
            Taper::Exp => libm::log(value / min) / libm::log(max / min),
        };
        math::clamp(if self.invert { 1.0 - t } else { t } as f32, 0.0, 1.0)
    }

    /// The value nearest to `value` that it can take; `None` for NaN.
    #[inline]
    pub fn nearest(&self, value: f32) -> Option<f32> {
        match self.steps {
            _ if value.is_nan() => None,
            Some(_) => Some(self.value_at(self.position_of(value))),
            None => Some(math::clamp(value, self.min, self.max)),
        }
    }

    /// The name of the choice that `value` is, if it has choices.
    pub fn choice_at(&self, value: f32) -> Option<&'static str> {
        let last = self.choices.len().checked_sub(1)?;
        let t = Self { invert: false, ..*self }.position_of(value);
        self.choices.get(usize::from_number(t * last as f32)).copied()
    }

    /// The value of the choice called `name`, however that is [spelt](crate::name::same).
    pub fn value_of(&self, name: &str) -> Option<f32> {
        let index = crate::name::position(name, self.choices)?;
        let t = index as f32 / (self.choices.len() - 1).max(1) as f32;
        Some(Self { invert: false, ..*self }.value_at(t))
    }
}

impl AsRef<str> for ParamInfo {
    fn as_ref(&self) -> &str {
        &self.key
    }
}

const fn ends_with(text: &[u8], end: &[u8]) -> bool {
    match (text, end) {
        (_, []) => true,
        ([text @ .., a], [end @ .., b]) => *a == *b && ends_with(text, end),
        _ => false,
    }
}
