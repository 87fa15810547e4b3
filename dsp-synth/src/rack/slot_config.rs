//! One slot as plain data, and its validation.

use super::patch::{Plan, Sound};
use super::{ClockRate, EnvSource, FilterType, GAIN_DB, Setting, steps};
use crate::generator::{
    Control, Defaults, MAX_CUSTOM_PARAMS, Metadata, Param, Registry, same_name,
};
use alloc::{collections::BTreeMap, format, string::String, vec::Vec};
use core::ops::RangeInclusive;
use dsp_core::config::{ConfigError, check_range};
use dsp_core::{math, music::Note};

const USUAL_MIDI_VOICES: u32 = 8;

/// A generator, its settings and its place in the mix. A setting that is `None` takes
/// [the generator's default](Defaults).
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields)
)]
#[non_exhaustive]
pub struct SlotConfig {
    /// The name of the generator; none leaves the slot empty.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub generator: Option<String>,
    /// FRQ, from 20 to 8000 Hz.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub frq: Option<f32>,
    /// CUT, from 20 to 16000 Hz.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub cut: Option<f32>,
    /// RES as 1 / Q, from 1 (none) down to 0.1.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub res: Option<f32>,
    /// ATK, from 0.0001 to 2 s.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub atk: Option<f32>,
    /// DEC, from 0.01 to 10 s.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub dec: Option<f32>,
    /// The custom controls, by key.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "BTreeMap::is_empty"))]
    pub params: BTreeMap<String, ParamValue>,
    /// The filter.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub filter: Option<FilterType>,
    /// What triggers it.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub env: Option<EnvSource>,
    /// How often the clock does.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub clock: Option<ClockRate>,
    /// What each tick of the clock plays, in a loop of up to 1024 steps with spaces between: a note
    /// (`F#2`), a chord (`C3+G3`), `x` for the slot's own pitch, or `.` for a rest. `!` after a step
    /// accents it, `?` softens it, `~` before it ties it to the last, and `|` is a bar line. If
    /// it is empty, every tick is `x!`.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "String::is_empty"))]
    pub steps: String,
    /// How many notes sound at once, from 1 to 16. By default the clock plays one step at a time,
    /// and MIDI as many notes as suit the generator.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub voices: Option<u32>,
    /// How far a mono generator sways between the sides, from 0 to 1.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub spread: Option<f32>,
    /// The fader, from -96 to 24.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub gain_db: f32,
    /// From -1 (left) to 1 (right).
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub pan: f32,
    /// Whether it is silenced.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub mute: bool,
    /// The send to the rack's echo, from 0 to 1.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub echo: f32,
    /// The send to the rack's reverb, from 0 to 1.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub reverb: f32,
    /// The MIDI channels that it hears, from 1 to 16. By default slot 1 hears channel 1, and so on.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub channels: Option<Vec<u8>>,
    /// The lowest and highest MIDI keys that it hears; all by default.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub keys: Option<[u8; 2]>,
    /// Whether every key plays the slot's own pitch, as suits a drum.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub fixed_pitch: bool,
}

#[cfg(feature = "serde")]
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The value of a custom control.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(untagged, expecting = "expected a number, or the name of a choice")
)]
#[non_exhaustive]
pub enum ParamValue {
    /// In real units.
    Number(f32),
    /// One of the control's [`choices`](Param::choices).
    Choice(String),
}

impl ParamValue {
    fn resolve(&self, param: &Param) -> Result<f32, ConfigError> {
        let Param { key, min, max, choices, .. } = param;
        let problem = match self {
            Self::Number(value) if (min..=max).contains(&value) => return Ok(param.nearest(*value)),
            Self::Number(value) => format!("{value} is out of range; use {min} to {max}"),
            Self::Choice(name) => match param.value_of(name) {
                Some(value) => return Ok(value),
                None if choices.is_empty() => format!("`{name}` is no number; use {min} to {max}"),
                None => format!("`{name}` is not one of {}", choices.join(", ")),
            },
        };
        Err(ConfigError::new(key, problem))
    }
}

impl SlotConfig {
    /// The keys of [`set_text`](Self::set_text) that every generator has.
    pub const KEYS: &[&str] =
        &["frq", "cut", "res", "atk", "dec", "filter", "env", "clock", "steps", "spread"];

    /// A slot that holds `generator` at its defaults.
    pub fn new(generator: &str) -> Self {
        Self { generator: Some(generator.into()), ..Self::default() }
    }

    /// Sets one of [`KEYS`](Self::KEYS), or a custom control of the slot's generator, from text
    /// that a person typed: a number in real units, a label, or for `frq` a note.
    ///
    /// ```
    /// use dsp_synth::{generator::Registry, rack::SlotConfig};
    ///
    /// let registry = Registry::built_in();
    /// let mut slot = SlotConfig::new("modal");
    /// for (key, text) in [("frq", "A4"), ("clock", "/4"), ("material", "bell")] {
    ///     slot.set_text(registry.get("modal").unwrap(), key, text)?;
    /// }
    /// assert_eq!(slot.frq, Some(440.0));
    /// # Ok::<(), dsp_core::config::ConfigError>(())
    /// ```
    pub fn set_text(
        &mut self,
        metadata: &Metadata,
        key: &str,
        text: &str,
    ) -> Result<(), ConfigError> {
        let (text, mut slot) = (text.trim(), self.clone());
        let Some(&key) = Self::KEYS.iter().find(|known| same_name(known, key)) else {
            let index = find_custom(metadata, key)?;
            let value = text.parse().map_or(ParamValue::Choice(text.into()), ParamValue::Number);
            let value = value.resolve(&metadata.custom_params[index])?;
            self.record(Some(metadata), Setting::Control(Control::Custom(index), value));
            return Ok(());
        };
        let place = |error: ConfigError| error.in_field(key);
        let number = || {
            let problem = format!("`{text}` is no number; write one without its unit");
            text.parse().map(Some).map_err(|_| ConfigError::new(key, problem))
        };
        match key {
            "frq" => {
                slot.frq = number().or_else(|e| text.parse().map(Note::hz).map(Some).or(Err(e)))?
            }
            "cut" => slot.cut = number()?,
            "res" => slot.res = number()?,
            "atk" => slot.atk = number()?,
            "dec" => slot.dec = number()?,
            "spread" => slot.spread = number()?,
            "filter" => slot.filter = Some(text.parse().map_err(place)?),
            "env" => slot.env = Some(text.parse().map_err(place)?),
            "clock" => slot.clock = Some(text.parse().map_err(place)?),
            _ => slot.steps = steps::parse(text).map(|_| text.into())?,
        }
        slot.stated().validate()?;
        *self = slot;
        Ok(())
    }

    /// Notes a live change, clamped as the rack clamps it.
    pub(super) fn record(&mut self, metadata: Option<&Metadata>, setting: Setting) {
        fn clamp(field: &mut f32, value: f32, range: RangeInclusive<f32>) {
            *field = math::clamp_or(value, range, *field);
        }
        match setting {
            Setting::Control(_, value) | Setting::Spread(value) if value.is_nan() => {}
            Setting::Control(Control::Custom(index), value) => {
                let Some(metadata) = metadata else { return };
                let Some(param) = metadata.custom_params.get(index) else { return };
                self.params.retain(|key, _| metadata.find_custom(key) != Some(index));
                self.params.insert(param.key.clone(), ParamValue::Number(param.nearest(value)));
            }
            Setting::Control(control, value) => {
                let Some(index) = control.standard_index() else { return };
                let Self { frq, cut, res, atk, dec, .. } = self;
                *[frq, cut, res, atk, dec][index] =
                    Some(math::clamp_or(value, Control::key_and_range(index).1, value));
            }
            Setting::Filter(filter) => self.filter = Some(filter),
            Setting::Env(env) => self.env = Some(env),
            Setting::Clock(clock) => self.clock = Some(clock),
            Setting::Spread(spread) => self.spread = Some(math::clamp(spread, 0.0, 1.0)),
            Setting::GainDb(gain_db) => clamp(&mut self.gain_db, gain_db, GAIN_DB),
            Setting::Pan(pan) => clamp(&mut self.pan, pan, -1.0..=1.0),
            Setting::Mute(mute) => self.mute = mute,
            Setting::Echo(echo) => clamp(&mut self.echo, echo, 0.0..=1.0),
            Setting::Reverb(reverb) => clamp(&mut self.reverb, reverb, 0.0..=1.0),
        }
    }

    /// The settings of the slot's place in the mix.
    pub(super) fn strip(&self) -> [Setting; 5] {
        use Setting::{Echo, GainDb, Mute, Pan, Reverb};
        [GainDb(self.gain_db), Pan(self.pan), Mute(self.mute), Echo(self.echo), Reverb(self.reverb)]
    }

    fn stated(&self) -> Defaults {
        let Self { frq, cut, res, atk, dec, filter, env, clock, spread, voices, .. } = *self;
        Defaults { frq, cut, res, atk, dec, filter, env, clock, spread, voices }
    }

    /// Whether this, as slot `index` (from 0), hears `key` on a MIDI `channel` (from 0).
    pub fn hears(&self, index: usize, channel: u8, key: u8) -> bool {
        let [low, high] = self.keys.unwrap_or([0, 127]);
        (low..=high).contains(&key) && self.hears_channel(index, channel)
    }

    fn hears_channel(&self, index: usize, channel: u8) -> bool {
        match &self.channels {
            Some(channels) => channels.contains(&channel.saturating_add(1)),
            None => usize::from(channel) == index,
        }
    }

    /// Every setting of the sound, with the generator's defaults filled in.
    pub(super) fn sound(&self, metadata: &Metadata) -> Result<Sound, ConfigError> {
        let mut custom = [None; MAX_CUSTOM_PARAMS];
        for (key, value) in &self.params {
            let place = |error: ConfigError| error.in_field("params");
            let index = find_custom(metadata, key).map_err(place)?;
            let value = value.resolve(&metadata.custom_params[index]).map_err(place)?;
            if custom[index].replace(value).is_some() {
                return Err(place(ConfigError::new(key, "is set twice; keep one")));
            }
        }
        let default = |index| metadata.custom_params.get(index).map(|param: &Param| param.default);
        let settings = self.stated().or(metadata.defaults);
        Ok(Sound {
            standard: settings.standard_values(),
            custom: core::array::from_fn(|i| custom[i].or(default(i)).unwrap_or(0.0)),
            filter: settings.filter.unwrap_or_default(),
            env: settings.env.unwrap_or_default(),
            clock: settings.clock.unwrap_or_default(),
            spread: settings.spread.unwrap_or(0.0),
        })
    }

    /// Validates this as slot `index`. An empty slot has no plan.
    pub(super) fn plan(
        &self,
        index: usize,
        registry: &Registry,
    ) -> Result<Option<Plan>, ConfigError> {
        self.stated().validate()?;
        check_range("gain_db", self.gain_db, GAIN_DB)?;
        check_range("pan", self.pan, -1.0..=1.0)?;
        check_range("echo", self.echo, 0.0..=1.0)?;
        check_range("reverb", self.reverb, 0.0..=1.0)?;
        self.channels.iter().flatten().try_for_each(|&n| check_range("channels", n, 1..=16))?;
        let [low, high] = self.keys.unwrap_or([0, 127]);
        if low > high || high > 127 {
            return Err(ConfigError::new("keys", "give the lowest and highest key, from 0 to 127"));
        }
        let steps = steps::parse(&self.steps)?;
        let Some(name) = &self.generator else { return Ok(None) };
        let entry = registry.entry(name)?.clone();
        let widest_chord = steps.iter().map(|step| step.pitches.len()).fold(1, usize::max);
        let midi_voices =
            self.voices.or(entry.metadata.defaults.voices).unwrap_or(USUAL_MIDI_VOICES);
        Ok(Some(Plan {
            sound: self.sound(&entry.metadata)?,
            entry,
            steps,
            clock_voices: self.voices.map_or(widest_chord, |voices| voices as usize),
            midi_voices: midi_voices as usize,
            channels: core::array::from_fn(|channel| self.hears_channel(index, channel as u8)),
            keys: low..=high,
            fixed_pitch: self.fixed_pitch,
        }))
    }
}

fn find_custom(metadata: &Metadata, key: &str) -> Result<usize, ConfigError> {
    metadata.find_custom(key).ok_or_else(|| {
        let keys: Vec<_> = metadata.custom_params.iter().map(|param| param.key.as_str()).collect();
        let keys = if keys.is_empty() { "none".into() } else { keys.join(", ") };
        let problem =
            format!("unknown key; the custom controls of `{}` are: {keys}", metadata.name);
        ConfigError::new(key, problem)
    })
}
