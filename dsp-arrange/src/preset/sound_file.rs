//! A [`Sound`] in a file, where every instrument and control goes by its name.

use super::{Control, Instrument, Peak, Sound};
use alloc::{collections::BTreeMap, string::String, vec::Vec};
use dsp_core::param::Settings;
use dsp_mix::EffectConfig;
use dsp_synth::sampler::ZoneConfig;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Serialize, Deserialize)]
#[serde(remote = "Sound", rename = "Sound", deny_unknown_fields)]
struct ByName {
    #[serde(skip, default = "named")]
    instrument: Instrument,
    #[serde(rename = "instrument")]
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    zones: Vec<ZoneConfig>,
    #[serde(skip)]
    controls: BTreeMap<Control, f32>,
    #[serde(default, rename = "controls")]
    params: Settings,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    voices: Option<u32>,
    #[serde(default)]
    sweep_octaves: f32,
    #[serde(default = "super::sound::sweep_bars")]
    sweep_bars: f32,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    effects: Vec<EffectConfig>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    drive_db: Option<f32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    crush_bits: Option<f32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    low_cut_hz: Option<f32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    peak: Option<Peak>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    high_cut_hz: Option<f32>,
    #[serde(default)]
    duck_low: f32,
    #[serde(default)]
    duck_high: f32,
    #[serde(default)]
    level_db: f32,
    #[serde(default)]
    pan: f32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    haas_s: Option<f32>,
    #[serde(default)]
    echo: f32,
    #[serde(default)]
    reverb: f32,
}

fn named() -> Instrument {
    Instrument::Named
}

impl Serialize for Sound {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut sound = Self { name: self.instrument_name().into(), ..self.clone() };
        for (control, &value) in &self.controls {
            sound.params.set(control, value);
        }
        ByName::serialize(&sound, serializer)
    }
}

impl<'de> Deserialize<'de> for Sound {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        ByName::deserialize(deserializer).map(Self::typed)
    }
}
