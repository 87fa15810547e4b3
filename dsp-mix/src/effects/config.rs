//! Effects as a file or a command line states them.

use alloc::{format, string::String};
use core::str::FromStr;
use dsp_core::config::ConfigError;
use dsp_core::param::{SettingValue, Settings};

/// The name of an effect, and values for some of its parameters.
///
/// In JSON it is `{ "effect": "chorus", "mix": 0.4 }`, and as text `chorus mix=0.4`.
///
/// ```
/// use dsp_core::combinator::Gain;
/// use dsp_mix::EffectConfig;
///
/// assert_eq!(EffectConfig::new("gain").with(Gain::GAIN_DB, -6.0), "gain gain_db=-6".parse()?);
/// # Ok::<(), dsp_core::config::ConfigError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EffectConfig {
    /// A name in the [`EffectCatalog`](crate::EffectCatalog).
    pub effect: String,
    /// The values that differ from the effect's defaults.
    pub settings: Settings,
}

impl EffectConfig {
    /// The effect of this name, at its defaults.
    pub fn new(effect: impl Into<String>) -> Self {
        Self { effect: effect.into(), settings: Settings::new() }
    }

    /// Gives a value to a parameter, named by its key or its constant.
    #[must_use]
    pub fn with(mut self, key: impl AsRef<str>, value: impl Into<SettingValue>) -> Self {
        self.settings.set(key, value);
        self
    }
}

/// Reads `NAME KEY=VALUE …`. A value with spaces goes in single or double quotes.
impl FromStr for EffectConfig {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let (name, mut rest) = first_word(text);
        if name.is_empty() || name.contains('=') {
            return Err(ConfigError::new("effect", "the name is missing; write NAME KEY=VALUE …"));
        }
        let mut config = Self::new(name);
        while !rest.is_empty() {
            let is_key = |key: &str| !key.is_empty() && first_word(key).1.is_empty();
            let Some((key, after)) = rest.split_once('=').filter(|(key, _)| is_key(key)) else {
                let word = format!("{:.60}", first_word(rest).0);
                return Err(ConfigError::new(word, "is no setting; write KEY=VALUE"));
            };
            let key = key.trim();
            let (value, after) = first_value(after).map_err(|error| error.in_field(key))?;
            if config.settings.get(key).is_some() {
                return Err(ConfigError::new(key, "is set twice; keep one"));
            }
            config.settings.set(key, value);
            rest = after;
        }
        Ok(config)
    }
}

/// The first word, and what follows the space after it.
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

/// The value that `text` begins with, and what follows it.
fn first_value(text: &str) -> Result<(SettingValue, &str), ConfigError> {
    let text = text.trim();
    let (value, rest) = match text.chars().next() {
        None => return Err(ConfigError::new("", "has no value; write KEY=VALUE")),
        Some(quote @ ('"' | '\'')) => text[1..]
            .split_once(quote)
            .ok_or_else(|| ConfigError::new("", format!("the closing {quote} is missing")))?,
        Some(_) => first_word(text),
    };
    Ok((SettingValue::from_text(value), rest.trim()))
}
