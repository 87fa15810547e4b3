//! One recording, and the keys that play it.

use core::ops::{Range, RangeInclusive};
use dsp_core::clip::{Clip, ClipPlayer};
use dsp_core::{RangeError, SampleRate, math, units};

pub(crate) const MIDDLE_C_HZ: f32 = 261.625_58;
/// A note this near to the root, in semitones, plays the clip's own samples.
const UNISON: f32 = 0.001;

/// A clip with its root note, its keys and its loop. Where the keys of several zones overlap, the
/// one with the nearest root plays.
#[derive(Clone, Debug)]
pub struct SampleZone {
    clip: Clip,
    root: Option<f32>,
    keys: RangeInclusive<u8>,
    looped: Option<(Range<usize>, f32)>,
}

impl SampleZone {
    /// On every key, with the instrument's own `root`, and no loop.
    pub fn new(clip: &Clip) -> Self {
        Self { clip: clip.clone(), root: None, keys: 0..=127, looped: None }
    }

    /// Sets the MIDI note at which it plays as it was recorded, clamped to 0..=127.
    #[must_use]
    pub fn with_root(self, note: f32) -> Self {
        Self { root: Some(math::clamp_or(note, 0.0..=127.0, 60.0)), ..self }
    }

    /// Sets the MIDI keys that may play it.
    #[must_use]
    pub fn with_keys(self, keys: RangeInclusive<u8>) -> Self {
        Self { keys, ..self }
    }

    /// Loops it until its note has died away, with the errors of [`ClipPlayer::set_loop`].
    pub fn with_loop(self, frames: Range<usize>, crossfade_s: f32) -> Result<Self, RangeError> {
        self.clip.player(SampleRate::MIN).set_loop(frames.clone(), crossfade_s)?;
        Ok(Self { looped: Some((frames, crossfade_s)), ..self })
    }

    /// What it plays.
    pub fn clip(&self) -> &Clip {
        &self.clip
    }

    /// The index of the zone that plays `hz`, where `root` stands in for one that is not given.
    pub fn choose(zones: &[Self], hz: f32, root: f32) -> Option<usize> {
        let note = units::hz_to_note(hz);
        let distance = |zone: &Self| (zone.root.unwrap_or(root) - note).abs();
        let key = math::round(math::clamp(note, 0.0, 127.0)) as u8;
        let hearing = zones.iter().enumerate().filter(|(_, zone)| zone.keys.contains(&key));
        hearing.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1))).map(|(index, _)| index)
    }

    /// The speed at which it sounds at `hz`.
    pub fn speed(&self, hz: f32, root: f32) -> f32 {
        let semitones = units::hz_to_note(hz) - self.root.unwrap_or(root);
        if semitones.abs() < UNISON { 1.0 } else { units::semitones_to_ratio(semitones) }
    }

    /// With `loops`, a zone that has no loop of its own goes round all of its clip.
    pub(super) fn player(&self, rate: SampleRate, loops: bool) -> ClipPlayer {
        let mut player = self.clip.player(rate);
        let whole = loops.then_some((0..self.clip.frames(), 0.0));
        if let Some((frames, crossfade_s)) = self.looped.clone().or(whole) {
            _ = player.set_loop(frames, crossfade_s);
        }
        player
    }
}
