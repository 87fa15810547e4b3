//! An instrument's settings, and its strip of the mixer.

use super::{Control, Instrument};
use alloc::{collections::BTreeMap, vec::Vec};
use core::ops::RangeInclusive;
use dsp_core::config::{ConfigError, check_range};

/// How a part sounds. The signal passes the fields in their order here.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct Sound {
    /// What plays.
    pub instrument: Instrument,
    /// Those of [its controls](Instrument::controls) that differ from its defaults.
    #[cfg_attr(feature = "serde", serde(default))]
    pub controls: BTreeMap<Control, f32>,
    /// How far a slow sine moves the cutoff each way, 0 to 4. For a drum it moves the `decay_s`
    /// given in `controls`, which the sections' filter then moves too.
    #[cfg_attr(feature = "serde", serde(default))]
    pub sweep_octaves: f32,
    /// The period of that sweep, 0.25 to 1024; 16 by default.
    #[cfg_attr(feature = "serde", serde(default = "sweep_bars"))]
    pub sweep_bars: f32,
    /// Drives a soft clipper, 0 to 48.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub drive_db: Option<f32>,
    /// Rounds to so many bits, 2 to 16.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub crush_bits: Option<f32>,
    /// A high-pass that carves out room for the kick, 20 to 20,000.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub low_cut_hz: Option<f32>,
    /// A bell.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub peak: Option<Peak>,
    /// A low-pass, 20 to 20,000.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub high_cut_hz: Option<f32>,
    /// How much of the low band each kick takes away, 0 to 1.
    #[cfg_attr(feature = "serde", serde(default))]
    pub duck_low: f32,
    /// How much of the high band each kick takes away, 0 to 1.
    #[cfg_attr(feature = "serde", serde(default))]
    pub duck_high: f32,
    /// The fader, -80 to 24. At 0 every instrument is about as loud as the kick.
    #[cfg_attr(feature = "serde", serde(default))]
    pub level_db: f32,
    /// From -1 (left) to 1 (right).
    #[cfg_attr(feature = "serde", serde(default))]
    pub pan: f32,
    /// Widens by delaying the right side, or if negative the left, -0.04 to 0.04.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub haas_s: Option<f32>,
    /// The linear send to the echo, 0 to 2.
    #[cfg_attr(feature = "serde", serde(default))]
    pub echo: f32,
    /// The linear send to the reverb, 0 to 2.
    #[cfg_attr(feature = "serde", serde(default))]
    pub reverb: f32,
}

fn sweep_bars() -> f32 {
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
            controls: BTreeMap::new(),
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

    pub(crate) fn validate(&self) -> Result<(), ConfigError> {
        const AUDIBLE_HZ: RangeInclusive<f32> = 20.0..=20_000.0;
        for (&control, &value) in &self.controls {
            self.check_control(control, value).map_err(|e| e.in_field("controls"))?;
        }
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
        })
    }

    fn check_control(&self, control: Control, value: f32) -> Result<(), ConfigError> {
        let own = self.instrument.controls();
        if own.contains(&control) {
            return check_range(control.name(), value, control.range());
        }
        let names: Vec<&str> = own.iter().map(|control| control.name()).collect();
        let names = if names.is_empty() { "none".into() } else { names.join(", ") };
        let problem = alloc::format!("this instrument has no such control; it has {names}");
        Err(ConfigError::new(control.name(), problem))
    }
}
