//! A control's label and range, and the map from its slider to real units.

use alloc::{format, string::String, vec::Vec};
use core::ops::RangeInclusive;
use dsp_core::config::{ConfigError, check_range};
use dsp_core::param::{ParamInfo, Taper};
use dsp_core::{math, name};

/// Where an exponential curve starts if its file says 0.
const LEAST_EXP_MIN: f32 = 0.001;
const MAX_STEPS: u32 = 1 << 16;

/// How a slider's travel is spread over its range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Curve {
    /// Equal differences for equal travel.
    #[default]
    Lin,
    /// Equal ratios for equal travel.
    Exp,
}

/// What a user interface needs to show a control, and to map its slider.
///
/// ```
/// use dsp_synth::generator::Param;
///
/// let time = Param::new("delay_time", "DLY", 0.01..=1.0, 0.3).exp().with_unit("s");
/// assert!((time.value_at(0.5) - 0.1).abs() < 1e-6);
/// assert!((time.position_of(0.1) - 0.5).abs() < 1e-6);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Param {
    /// Its name in a rack file and on the command line.
    pub key: String,
    /// Three or four letters for a panel.
    pub label: String,
    /// What it does.
    pub tooltip: String,
    /// Its first value, in real units.
    pub default: f32,
    /// The least value.
    pub min: f32,
    /// The greatest value.
    pub max: f32,
    /// How the slider spans the range.
    pub curve: Curve,
    /// The unit to print after a value.
    pub unit: String,
    /// Whether the slider runs from `max` to `min`.
    pub invert: bool,
    /// How many positions the slider has, if it is not continuous.
    pub steps: Option<u32>,
    /// A name for each step from `min` up, or none.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub choices: Vec<String>,
}

impl Default for Param {
    fn default() -> Self {
        Self::new("", "", 0.0..=1.0, 0.5)
    }
}

/// A control stands in for its key.
impl AsRef<str> for Param {
    fn as_ref(&self) -> &str {
        &self.key
    }
}

impl Param {
    /// A linear, continuous control.
    pub fn new(key: &str, label: &str, range: RangeInclusive<f32>, default: f32) -> Self {
        Self {
            key: key.into(),
            label: label.into(),
            tooltip: String::new(),
            default,
            min: *range.start(),
            max: *range.end(),
            curve: Curve::Lin,
            unit: String::new(),
            invert: false,
            steps: None,
            choices: Vec::new(),
        }
    }

    /// A switch between named `choices`, whose values count from 0. The first is the default.
    pub fn choice(key: &str, label: &str, choices: &[&str]) -> Self {
        Self {
            choices: choices.iter().map(|&choice| choice.into()).collect(),
            ..Self::new(key, label, 0.0..=choices.len() as f32 - 1.0, 0.0)
        }
        .with_steps(choices.len() as u32)
    }

    /// Makes the curve exponential.
    #[must_use]
    pub fn exp(self) -> Self {
        Self { curve: Curve::Exp, ..self }
    }

    /// Makes the slider run from `max` to `min`.
    #[must_use]
    pub fn inverted(self) -> Self {
        Self { invert: true, ..self }
    }

    /// Gives the slider this many positions.
    #[must_use]
    pub fn with_steps(self, steps: u32) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Sets the unit.
    #[must_use]
    pub fn with_unit(self, unit: &str) -> Self {
        Self { unit: unit.into(), ..self }
    }

    /// Says what it does.
    #[must_use]
    pub fn with_tooltip(self, tooltip: &str) -> Self {
        Self { tooltip: tooltip.into(), ..self }
    }

    /// The value of a slider `position`: clamped to 0..=1, inverted, quantised, then curved.
    pub fn value_at(&self, position: f32) -> f32 {
        self.slider().value_at(position)
    }

    /// The slider position, from 0 to 1, that shows `value`.
    pub fn position_of(&self, value: f32) -> f32 {
        self.slider().position_of(value)
    }

    /// The value nearest to `value` that the slider can give.
    pub fn nearest(&self, value: f32) -> f32 {
        self.slider().nearest(value).unwrap_or(self.value_at(self.position_of(value)))
    }

    /// The value of the choice called `name`, in any letter case.
    pub fn value_of(&self, name: &str) -> Option<f32> {
        let index = name::position(name, &self.choices)?;
        let t = index as f32 / (self.choices.len() - 1).max(1) as f32;
        Some(self.value_at(if self.invert { 1.0 - t } else { t }))
    }

    /// A knob for a row of a table. Without a label, the key gives one.
    pub(crate) fn of(info: &ParamInfo, label: &str) -> Self {
        Self {
            curve: if info.curve == Taper::Exp { Curve::Exp } else { Curve::Lin },
            invert: info.invert,
            steps: info.steps,
            choices: info.choices.iter().map(|&choice| choice.into()).collect(),
            ..Self::new(&info.key, label, info.min..=info.max, info.default)
        }
        .with_unit(info.unit)
        .with_tooltip(info.description)
        .labelled()
    }

    /// This as a row of a table, which has no room for its texts.
    pub(crate) fn info(&self) -> ParamInfo {
        let mut info = self.slider();
        info.key = dsp_core::param::ParamKey::new(&self.key);
        info
    }

    fn slider(&self) -> ParamInfo {
        let mut info = const { ParamInfo::new("", 0.0, 1.0, 0.0) };
        (info.min, info.max, info.default) = (self.min, self.max, self.default);
        (info.invert, info.steps) = (self.invert, self.steps);
        info.curve = if self.curve == Curve::Exp { Taper::Exp } else { Taper::Lin };
        info
    }

    fn labelled(mut self) -> Self {
        if self.label.is_empty() {
            self.label = self.key.chars().take(3).flat_map(char::to_uppercase).collect();
        }
        self
    }

    /// Refuses what cannot work, and mends the two slips that real files hold.
    pub(super) fn mend(&mut self) -> Result<Vec<ConfigError>, ConfigError> {
        let mut warnings = Vec::new();
        if self.key.trim().is_empty() {
            return Err(ConfigError::new("key", "is missing; name the control"));
        }
        *self = core::mem::take(self).labelled();
        check_range("min", self.min, -math::HUGE..=math::HUGE)?;
        check_range("max", self.max, -math::HUGE..=math::HUGE)?;
        if self.curve == Curve::Exp && self.min <= 0.0 {
            let problem = format!("an exp curve cannot start at {}", self.min);
            if self.min < 0.0 {
                let problem = format!("{problem}; start above 0, or use the curve `lin`");
                return Err(ConfigError::new("min", problem));
            }
            self.min = LEAST_EXP_MIN;
            warnings.push(ConfigError::new("min", format!("{problem}; taken as {}", self.min)));
        }
        let Self { min, max, default, .. } = *self;
        if min >= max {
            let problem = format!("{max} is not above `min` ({min}); `invert` reverses a slider");
            return Err(ConfigError::new("max", problem));
        }
        if let Some(steps) = self.steps {
            check_range("steps", steps, 2..=MAX_STEPS)?;
        }
        if !self.choices.is_empty() && self.steps != Some(self.choices.len() as u32) {
            let problem = format!("names {0} steps; set `steps` to {0}", self.choices.len());
            return Err(ConfigError::new("choices", problem));
        }
        if !(min..=max).contains(&default) && (0.0..=1.0).contains(&default) {
            self.default = self.value_at(default);
            let problem = format!(
                "{default} is outside {min} to {max}; taken as a slider position, which is {}",
                self.default
            );
            warnings.push(ConfigError::new("default", problem));
        }
        check_range("default", self.default, min..=max)?;
        Ok(warnings)
    }
}
