//! One slot as plain data.

use super::{ClockRate, EnvSource, FilterType};
use crate::sampler::ZoneConfig;
use alloc::{collections::BTreeMap, string::String, vec::Vec};
use dsp_mix::EffectConfig;

/// A generator, its settings and its place in the mix. A setting that is `None` takes
/// [the generator's default](crate::generator::Defaults).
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
    /// The recording that a `sampler` or a `granular` plays, as the catalogue knows it.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub file: Option<String>,
    /// Up to 512 recordings for it, each with its root, its keys and its loop.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub zones: Vec<ZoneConfig>,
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
    /// The custom controls, and any other parameter of the instrument, by key.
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
    /// The level at which a held MIDI key stays after the decay, from 0 to 1.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub sustain: f32,
    /// How long a note takes to slide from the pitch of the last, from 0 to 10.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub glide_s: f32,
    /// Moves every note by semitones, from -48 to 48.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub transpose: f32,
    /// Up to 16 effects, ahead of the pan and the fader.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub effects: Vec<EffectConfig>,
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
    /// One of the control's [`choices`](crate::generator::Param::choices).
    Choice(String),
}

impl SlotConfig {
    /// A slot that holds `generator` at its defaults.
    pub fn new(generator: &str) -> Self {
        Self { generator: Some(generator.into()), ..Self::default() }
    }

    /// Whether this, as slot `index` (from 0), hears `key` on a MIDI `channel` (from 0).
    pub fn hears(&self, index: usize, channel: u8, key: u8) -> bool {
        let [low, high] = self.keys.unwrap_or([0, 127]);
        (low..=high).contains(&key) && self.hears_channel(index, channel)
    }

    pub(super) fn hears_channel(&self, index: usize, channel: u8) -> bool {
        match &self.channels {
            Some(channels) => channels.contains(&channel.saturating_add(1)),
            None => usize::from(channel) == index,
        }
    }
}
