//! An instrument's settings, and its strip of the mixer.

use super::{Control, Instrument};
use alloc::{collections::BTreeMap, format, string::String, vec::Vec};
use core::ops::RangeInclusive;
use dsp_core::config::{ConfigError, check_range};
use dsp_core::name;
use dsp_core::param::{ParamInfo, SettingValue, Settings};
use dsp_mix::{EffectConfig, Inserts};
use dsp_synth::{catalog::Catalog, rack::MAX_VOICES, sampler::ZoneConfig};

/// How a part sounds. The signal passes the fields in their order here.
///
/// ```
/// use dsp_arrange::preset::Sound;
/// use dsp_synth::struck::Karplus;
///
/// let harp = Sound::named("karplus").with(Karplus::BRIGHTNESS, 0.7).with_effect("reverb mix=0.2".parse()?);
/// # Ok::<(), dsp_core::config::ConfigError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sound {
    /// What plays.
    pub instrument: Instrument,
    /// The name in the catalogue, if the instrument is [`Named`](Instrument::Named).
    pub name: String,
    /// The recording that a `sampler` or a `granular` plays, as the catalogue knows it.
    pub file: Option<String>,
    /// Up to 512 recordings for it, each with its root, its keys and its loop.
    pub zones: Vec<ZoneConfig>,
    /// Those of [its controls](Instrument::controls) that differ from its defaults.
    pub controls: BTreeMap<Control, f32>,
    /// Values for any of its parameters, by key. A file has these and the controls as `controls`.
    pub params: Settings,
    /// How many notes sound at once, 1 to 16. By default it is one, or for a named instrument as
    /// many as suit it. The pad has its own voices.
    pub voices: Option<u32>,
    /// How far a slow sine moves the cutoff each way, 0 to 4. For a drum it moves the `decay_s`
    /// given in `controls`, which the sections' filter then moves too.
    pub sweep_octaves: f32,
    /// The period of that sweep, 0.25 to 1024; 16 by default.
    pub sweep_bars: f32,
    /// Up to 16 effects of the catalogue. The part is played early by their latency.
    pub effects: Vec<EffectConfig>,
    /// Drives a soft clipper, 0 to 48.
    pub drive_db: Option<f32>,
    /// Rounds to so many bits, 2 to 16.
    pub crush_bits: Option<f32>,
    /// A high-pass that carves out room for the kick, 20 to 20,000.
    pub low_cut_hz: Option<f32>,
    /// A bell.
    pub peak: Option<Peak>,
    /// A low-pass, 20 to 20,000.
    pub high_cut_hz: Option<f32>,
    /// How much of the low band each kick takes away, 0 to 1.
    pub duck_low: f32,
    /// How much of the high band each kick takes away, 0 to 1.
    pub duck_high: f32,
    /// The fader, -80 to 24. At 0 every instrument is about as loud as the kick.
    pub level_db: f32,
    /// From -1 (left) to 1 (right).
    pub pan: f32,
    /// Widens by delaying the right side, or if negative the left, -0.04 to 0.04.
    pub haas_s: Option<f32>,
    /// The linear send to the echo, 0 to 2.
    pub echo: f32,
    /// The linear send to the reverb, 0 to 2.
    pub reverb: f32,
}

pub(super) fn sweep_bars() -> f32 {
    16.0
}

/// A bell of an equaliser.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct Peak {
    /// Its centre, 20 to 20,000.
    pub hz: f32,
    /// Its height, -24 to 24.
    pub gain_db: f32,
    /// Its narrowness, 0.1 to 20.
    pub q: f32,
}

impl Peak {
    /// A bell with a Q of 1.
    pub const fn new(hz: f32, gain_db: f32) -> Self {
        Self { hz, gain_db, q: 1.0 }
    }
}

impl Sound {
    /// `instrument` at its defaults: dry, central and not ducked.
    pub fn new(instrument: Instrument) -> Self {
        Self {
            instrument,
            name: String::new(),
            file: None,
            zones: Vec::new(),
            controls: BTreeMap::new(),
            params: Settings::new(),
            voices: None,
            effects: Vec::new(),
            sweep_octaves: 0.0,
            sweep_bars: sweep_bars(),
            drive_db: None,
            crush_bits: None,
            low_cut_hz: None,
            peak: None,
            high_cut_hz: None,
            duck_low: 0.0,
            duck_high: 0.0,
            level_db: 0.0,
            pan: 0.0,
            haas_s: None,
            echo: 0.0,
            reverb: 0.0,
        }
    }

    /// Any instrument of the catalogue, at its defaults.
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), ..Self::new(Instrument::Named) }.typed()
    }

    /// Gives a value to a parameter, named by its key or its constant.
    #[must_use]
    pub fn with(mut self, key: impl AsRef<str>, value: impl Into<SettingValue>) -> Self {
        self.controls.retain(|control, _| !name::same(control.name(), key.as_ref()));
        self.params.set(key, value);
        self.typed()
    }

    /// Adds an effect after those that it has.
    #[must_use]
    pub fn with_effect(mut self, effect: EffectConfig) -> Self {
        self.effects.push(effect);
        self
    }

    /// What the catalogue calls its instrument.
    pub fn instrument_name(&self) -> &str {
        if self.instrument == Instrument::Named { &self.name } else { self.instrument.name() }
    }

    /// Moves the name and the keys to their typed twins, where they have any.
    pub(super) fn typed(mut self) -> Self {
        if self.instrument == Instrument::Named {
            self.instrument = Instrument::of_name(&self.name);
        }
        if self.instrument != Instrument::Named {
            self.name.clear();
        }
        let is_untyped = |&(key, value): &(&str, &SettingValue)| {
            let control = name::find(key, self.instrument.controls())
                .filter(|c| !self.controls.contains_key(c));
            let (Some(&control), &SettingValue::Number(value)) = (control, value) else {
                return true;
            };
            self.controls.insert(control, value);
            false
        };
        self.params = self
            .params
            .iter()
            .filter(is_untyped)
            .map(|(key, value)| (key.into(), value.clone()))
            .collect();
        self
    }

    /// The index in `table` and the value of each control and parameter, and the warnings.
    pub(crate) fn values(&self, table: &[ParamInfo]) -> Result<Resolved, ConfigError> {
        let place = |error: ConfigError| error.in_field("controls");
        let (mut values, mut warnings) = (self.params.resolve(table).map_err(place)?, Vec::new());
        for (&control, &value) in &self.controls {
            let key = control.name();
            let unknown =
                || ConfigError::new(key, format!("unknown key; {}", name::suggest(key, table)));
            let index = name::position(key, table).ok_or_else(unknown).map_err(place)?;
            if values.iter().any(|&(other, _)| other == index) {
                return Err(place(ConfigError::new(key, "is set twice; keep one")));
            }
            // Stored presets may hold a value that only suits another instrument.
            let ParamInfo { min, max, .. } = table[index];
            match check_range(key, value, min..=max).map_err(place) {
                Err(error)
                    if control.is_plausible(value) && self.instrument != Instrument::Named =>
                {
                    let problem = format!(
                        "{}; `{}` plays it as {}",
                        error.problem(),
                        self.instrument_name(),
                        value.clamp(min, max)
                    );
                    warnings.push(ConfigError::new(error.field(), problem));
                }
                result => result?,
            }
            values.push((index, value));
        }
        Ok((values, warnings))
    }

    /// Returns the warnings.
    pub(crate) fn validate(&self, catalog: &Catalog) -> Result<Vec<ConfigError>, ConfigError> {
        const AUDIBLE_HZ: RangeInclusive<f32> = 20.0..=20_000.0;
        let (_, warnings) = self.values(&catalog.params(self.instrument_name())?)?;
        catalog.playing(self.instrument_name(), self.file.as_deref(), &self.zones)?;
        check_range("voices", self.voices.unwrap_or(1), 1..=MAX_VOICES)?;
        Inserts::validate(&self.effects, catalog.effects())?;
        let fields = [
            ("sweep_octaves", Some(self.sweep_octaves), 0.0..=4.0),
            ("sweep_bars", Some(self.sweep_bars), 0.25..=1024.0),
            ("drive_db", self.drive_db, 0.0..=48.0),
            ("crush_bits", self.crush_bits, 2.0..=16.0),
            ("low_cut_hz", self.low_cut_hz, AUDIBLE_HZ),
            ("peak.hz", self.peak.map(|peak| peak.hz), AUDIBLE_HZ),
            ("peak.gain_db", self.peak.map(|peak| peak.gain_db), -24.0..=24.0),
            ("peak.q", self.peak.map(|peak| peak.q), 0.1..=20.0),
            ("high_cut_hz", self.high_cut_hz, AUDIBLE_HZ),
            ("duck_low", Some(self.duck_low), 0.0..=1.0),
            ("duck_high", Some(self.duck_high), 0.0..=1.0),
            ("level_db", Some(self.level_db), -80.0..=24.0),
            ("pan", Some(self.pan), -1.0..=1.0),
            ("haas_s", self.haas_s, -0.04..=0.04),
            ("echo", Some(self.echo), 0.0..=2.0),
            ("reverb", Some(self.reverb), 0.0..=2.0),
        ];
        fields.into_iter().try_for_each(|(field, value, range)| {
            value.map_or(Ok(()), |value| check_range(field, value, range))
        })?;
        Ok(warnings)
    }
}

/// Parameters by index with their values, and warnings.
type Resolved = (Vec<(usize, f32)>, Vec<ConfigError>);
