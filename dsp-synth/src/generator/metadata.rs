//! The description of a generator, in the JSON schema of Gareth Millar's Noise Engine.
//!
//! `description`, `defaults` and a parameter's `choices` are additions. Unknown keys are passed
//! over, as other programs add their own.

use super::{Control, Param};
use crate::rack::{ClockRate, EnvSource, FilterType, MAX_VOICES};
use alloc::{format, string::String, vec::Vec};
use dsp_core::config::{ConfigError, check_len, check_range};
use dsp_core::{name, param::ParamInfo};

/// How many controls of its own a generator may have.
pub const MAX_CUSTOM_PARAMS: usize = 5;

/// A generator's name, custom controls and manners.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Metadata {
    /// What a slot calls it.
    pub name: String,
    /// The DSP that it describes. Several generators may share one.
    pub synthdef: String,
    /// What it sounds like, in a line.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "String::is_empty"))]
    pub description: String,
    /// Matches its loudness to the others', apart from the slot's fader: -60 to 24.
    #[cfg_attr(feature = "serde", serde(default))]
    pub output_trim_db: f32,
    /// Whether a held MIDI key triggers it again 30 times a second.
    #[cfg_attr(feature = "serde", serde(default))]
    pub midi_retrig: bool,
    /// The custom control that takes the pitch of notes in place of FRQ. One whose unit is `s` or
    /// `ms` takes the period.
    #[cfg_attr(feature = "serde", serde(default))]
    pub pitch_target: Option<PitchTarget>,
    /// Where a slot's standard settings start.
    #[cfg_attr(feature = "serde", serde(default))]
    pub defaults: Defaults,
    /// P1 to P5.
    #[cfg_attr(feature = "serde", serde(default))]
    pub custom_params: Vec<Param>,
}

/// Names the custom control that takes the pitch.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(untagged, expecting = "expected null, an index from 0 to 4, or a control's key")
)]
#[non_exhaustive]
pub enum PitchTarget {
    /// Its place, where P1 is 0.
    Index(u32),
    /// Its key. `frequency` means FRQ.
    Key(String),
}

/// The settings that suit a generator, where they differ from the usual. Each is as in a
/// [`SlotConfig`](crate::rack::SlotConfig), which overrides it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Defaults {
    /// FRQ; usually 220 Hz.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub frq: Option<f32>,
    /// CUT; usually 16000 Hz.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub cut: Option<f32>,
    /// RES; usually 1.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub res: Option<f32>,
    /// ATK; usually 0.002 s.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub atk: Option<f32>,
    /// DEC; usually 1 s.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub dec: Option<f32>,
    /// Usually a low-pass.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub filter: Option<FilterType>,
    /// Usually the clock.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub env: Option<EnvSource>,
    /// Usually once a beat.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub clock: Option<ClockRate>,
    /// Usually 0.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub spread: Option<f32>,
    /// How many MIDI notes sound at once; usually 8.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub voices: Option<u32>,
}

impl Defaults {
    /// These settings, and those of `base` where there is none.
    pub(crate) fn or(self, base: Self) -> Self {
        Self {
            frq: self.frq.or(base.frq),
            cut: self.cut.or(base.cut),
            res: self.res.or(base.res),
            atk: self.atk.or(base.atk),
            dec: self.dec.or(base.dec),
            filter: self.filter.or(base.filter),
            env: self.env.or(base.env),
            clock: self.clock.or(base.clock),
            spread: self.spread.or(base.spread),
            voices: self.voices.or(base.voices),
        }
    }

    fn standard(&self) -> [Option<f32>; 5] {
        [self.frq, self.cut, self.res, self.atk, self.dec]
    }

    /// FRQ to DEC, with these defaults where there are any.
    pub(crate) fn sliders(&self) -> [ParamInfo; 5] {
        let mut sliders = Control::TABLE;
        for (slider, default) in sliders.iter_mut().zip(self.standard()) {
            slider.default = default.unwrap_or(slider.default);
        }
        sliders
    }

    pub(crate) fn midi_voices(&self) -> usize {
        self.voices.unwrap_or(8) as usize
    }

    pub(crate) fn validate(&self) -> Result<(), ConfigError> {
        for (key, slider) in ["frq", "cut", "res", "atk", "dec"].into_iter().zip(self.sliders()) {
            check_range(key, slider.default, slider.min..=slider.max)?;
        }
        check_range("spread", self.spread.unwrap_or(0.0), 0.0..=1.0)?;
        check_range("voices", self.voices.unwrap_or(1), 1..=MAX_VOICES)
    }
}

impl Metadata {
    /// A generator with no custom controls, whose DSP is also called `name`.
    pub fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            synthdef: name.into(),
            description: String::new(),
            output_trim_db: 0.0,
            midi_retrig: false,
            pitch_target: None,
            defaults: Defaults::default(),
            custom_params: Vec::new(),
        }
    }

    /// Adds the next custom control.
    #[must_use]
    pub fn with_param(mut self, param: Param) -> Self {
        self.custom_params.push(param);
        self
    }

    /// Sets the trim.
    #[must_use]
    pub fn with_trim_db(self, output_trim_db: f32) -> Self {
        Self { output_trim_db, ..self }
    }

    /// The controls that this generator has: FRQ to DEC, then its own.
    pub fn controls(&self) -> impl Iterator<Item = Control> + use<> {
        Control::STANDARD.into_iter().chain((0..self.custom_params.len()).map(Control::Custom))
    }

    /// The label, range, curve and default of a control; `None` for one that it lacks.
    pub fn param(&self, control: Control) -> Option<Param> {
        if let Control::Custom(index) = control {
            return self.custom_params.get(index).cloned();
        }
        let index = control.standard_index()?;
        Some(Param::of(&self.defaults.sliders()[index], ""))
    }

    /// The place of the custom control that has `name` as its key, its label, or `p1` to `p5`.
    pub fn find_custom(&self, name: &str) -> Option<usize> {
        let params = || self.custom_params.iter();
        name::position(name, params())
            .or_else(|| params().position(|param| name::same(&param.label, name)))
            .or_else(|| (0..params().len()).find(|i| name::same(&format!("p{}", i + 1), name)))
    }

    /// The control that takes a pitch of `hz`, and its value for that pitch.
    pub fn pitch_control(&self, hz: f32) -> (Control, f32) {
        let index = match &self.pitch_target {
            Some(PitchTarget::Index(index)) => Some(*index as usize),
            Some(PitchTarget::Key(key)) => name::position(key, &self.custom_params),
            None => None,
        };
        let Some((index, param)) = index.and_then(|i| Some((i, self.custom_params.get(i)?))) else {
            return (Control::Frequency, hz);
        };
        let value = match param.unit.as_str() {
            "s" => 1.0 / hz,
            "ms" => 1_000.0 / hz,
            _ => hz,
        };
        (Control::Custom(index), value)
    }

    /// Refuses metadata that cannot work, mends the slips that real files hold, and returns a
    /// warning for each of those.
    ///
    /// An exp curve from 0 starts at 0.001. A default outside its range but within 0..=1 is a
    /// slider position. A word in `pitch_target` that is no control's key means FRQ.
    pub fn mend(&mut self) -> Result<Vec<ConfigError>, ConfigError> {
        for (field, name) in [("name", &self.name), ("synthdef", &self.synthdef)] {
            if name.trim().is_empty() {
                return Err(ConfigError::new(field, "is empty; give a name"));
            }
        }
        check_range("output_trim_db", self.output_trim_db, -60.0..=24.0)?;
        check_len("custom_params", &self.custom_params, 0..=MAX_CUSTOM_PARAMS)?;
        self.defaults.validate().map_err(|error| error.in_field("defaults"))?;
        let mut warnings = Vec::new();
        for index in 0..self.custom_params.len() {
            let place = |error: ConfigError| error.in_item("custom_params", index);
            warnings
                .extend(self.custom_params[index].mend().map_err(place)?.into_iter().map(place));
            let key = &self.custom_params[index].key;
            if self.custom_params[..index].iter().any(|other| name::same(&other.key, key)) {
                let problem = format!("`{key}` is used twice; give each control its own key");
                return Err(place(ConfigError::new("key", problem)));
            }
        }
        warnings.extend(self.mend_pitch_target()?);
        Ok(warnings)
    }

    fn mend_pitch_target(&mut self) -> Result<Option<ConfigError>, ConfigError> {
        if self.pitch_control(1.0).0 != Control::Frequency {
            return Ok(None);
        }
        let problem = |problem| ConfigError::new("pitch_target", problem);
        match self.pitch_target.take() {
            Some(PitchTarget::Index(index)) => Err(problem(format!(
                "{index} is not among the {} custom controls, which count from 0; use null for FRQ",
                self.custom_params.len()
            ))),
            Some(PitchTarget::Key(key))
                if !["frequency", "freq", "frq"].iter().any(|word| name::same(word, &key)) =>
            {
                Ok(Some(problem(format!("no custom control is called `{key}`; taken as FRQ"))))
            }
            _ => Ok(None),
        }
    }
}
