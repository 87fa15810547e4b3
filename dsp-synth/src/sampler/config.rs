//! Zones as a file states them.

use super::SampleZone;
use alloc::{format, string::String, vec::Vec};
use dsp_core::config::{ConfigError, check_len, check_range};
use dsp_mix::EffectCatalog;

const MAX_ZONES: usize = 512;

/// A [`SampleZone`] as plain data.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
#[non_exhaustive]
pub struct ZoneConfig {
    /// The recording, as the catalogue knows it. For the command it is a path from the config.
    pub file: String,
    /// The MIDI note at which it plays as it was recorded; by default the instrument's `root`.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub root: Option<f32>,
    /// The lowest and highest MIDI keys that may play it; all by default.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub keys: Option<[u8; 2]>,
    /// The first frame of its loop, and the one after the last.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub loop_frames: Option<[usize; 2]>,
    /// The crossfade at the loop's seam, from 0 to 60.
    #[cfg_attr(feature = "serde", serde(default))]
    pub crossfade_s: f32,
}

impl ZoneConfig {
    /// `file` on every key, with no loop.
    pub fn new(file: impl Into<String>) -> Self {
        Self { file: file.into(), root: None, keys: None, loop_frames: None, crossfade_s: 0.0 }
    }

    fn load(&self, clips: &EffectCatalog) -> Result<SampleZone, ConfigError> {
        let clip = clips.clip(&self.file).map_err(|error| error.in_field("file"))?;
        let [low, high] = self.keys.unwrap_or([0, 127]);
        if low > high || high > 127 {
            return Err(ConfigError::new("keys", "give the lowest and highest key, from 0 to 127"));
        }
        check_range("crossfade_s", self.crossfade_s, 0.0..=60.0)?;
        let mut zone = SampleZone::new(&clip).with_keys(low..=high);
        if let Some(root) = self.root {
            check_range("root", root, 0.0..=127.0)?;
            zone = zone.with_root(root);
        }
        let Some([start, end]) = self.loop_frames else { return Ok(zone) };
        zone.with_loop(start..end, self.crossfade_s)
            .map_err(|error| ConfigError::new("loop_frames", format!("{error}")))
    }
}

/// The zones that a config's `file` and `zones` mean.
pub(crate) fn load(
    file: Option<&str>,
    zones: &[ZoneConfig],
    clips: &EffectCatalog,
) -> Result<Vec<SampleZone>, ConfigError> {
    check_len("zones", zones, 0..=MAX_ZONES)?;
    let zones = zones
        .iter()
        .enumerate()
        .map(|(index, zone)| zone.load(clips).map_err(|e| e.in_item("zones", index)));
    zones.chain(file.map(|file| ZoneConfig::new(file).load(clips))).collect()
}
