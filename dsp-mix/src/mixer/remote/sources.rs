//! Starting, swapping and stopping sources, and asking after them.

use super::{MixerRemote, SourceRecord};
use crate::SharedCounter;
use crate::mixer::error::{MixerError, Refused};
use crate::mixer::id::{BusId, SourceId};
use crate::mixer::playback::{IntoPlayback, Playback};
use crate::mixer::{channel::Channel, command::Command};
use alloc::{boxed::Box, sync::Arc};
use dsp_core::{math, prelude::*};

/// A quicker fade would click.
const MIN_FADE_S: f32 = 0.005;
const MAX_FADE_S: f32 = 60.0;

impl MixerRemote {
    /// Starts a mono or stereo source on `bus` with the next block, or as its [`Playback`] says.
    ///
    /// One of known length ends by itself, once its tail has rung out. Any other plays until it is
    /// [stopped](Self::stop).
    ///
    /// # Errors
    /// If the mixer is full, the bus is unknown, or the source has another sample rate or too much
    /// latency.
    pub fn play<Layout, S: IntoPlayback<Layout>>(
        &mut self,
        bus: BusId,
        source: S,
    ) -> Result<SourceId, Refused<S>> {
        let playback = self.admit(bus, source)?;
        let (id, channel) = self.build_channel(bus, playback);
        self.send_checked(Command::Play(channel));
        Ok(id)
    }

    /// Crosses from `old` to `new` on the same bus, at equal power, over `fade_s`, clamped to
    /// 0.005..=60. The fade begins when `new` does, which has its own id, gain and pan.
    ///
    /// # Errors
    /// As [`play`](Self::play): both count as sources during the fade. Then `old` plays on.
    #[doc(alias = "crossfade")]
    pub fn swap<Layout, S: IntoPlayback<Layout>>(
        &mut self,
        old: SourceId,
        new: S,
        fade_s: f32,
    ) -> Result<SourceId, Refused<S>> {
        let fade_s = math::clamp(fade_s, MIN_FADE_S, MAX_FADE_S);
        let playback = self.admit(old.bus, new)?.with_fade_in_s(fade_s);
        let at = self.rate.frames(playback.start_s);
        let (id, new) = self.build_channel(old.bus, playback);
        self.send_checked(Command::Swap { old, new, at, fade_s });
        Ok(id)
    }

    /// Fades `source` out over `fade_s`, clamped to 0.005..=60, and removes it. A second stop can
    /// only hasten the end.
    pub fn stop(&mut self, source: SourceId, fade_s: f32) -> Result<(), MixerError> {
        let fade_s = math::clamp(fade_s, MIN_FADE_S, MAX_FADE_S);
        self.bus(source.bus)?;
        Ok(self.sender.send(Command::Stop { source, fade_s })?)
    }

    /// Fades `source` out over 10 ms and holds it there, or lets it go on.
    pub fn set_paused(&mut self, source: SourceId, is_paused: bool) -> Result<(), MixerError> {
        Ok(self.sender.send(Command::Pause { source, is_paused })?)
    }

    /// How much of `source` has played, as of the last block; `None` once it has ended.
    pub fn position_s(&mut self, source: SourceId) -> Option<f64> {
        self.free_ended();
        self.source(source).map(|record| self.rate.seconds(record.position.get()))
    }

    /// Whether `source` is waiting, playing, paused or fading.
    pub fn is_playing(&mut self, source: SourceId) -> bool {
        self.position_s(source).is_some()
    }

    /// How many sources are waiting, playing, paused or fading.
    pub fn source_count(&mut self) -> usize {
        self.free_ended();
        self.sources.len()
    }

    /// Frees the sources that have ended. Each method that starts or asks after one does so too.
    pub fn free_ended(&mut self) {
        while let Some(channel) = self.sender.take_spent() {
            self.sources.remove(&channel.id.serial);
        }
        if !self.sender.is_connected() {
            self.sources.clear();
        }
    }

    fn admit<Layout, S: IntoPlayback<Layout>>(
        &mut self,
        bus: BusId,
        source: S,
    ) -> Result<Playback, Refused<S>> {
        match self.check_source(bus, &source) {
            Ok(()) => Ok(source.into_playback()),
            Err(error) => Err(Refused::new(error, source)),
        }
    }

    fn check_source(&mut self, bus: BusId, source: &dyn Processor) -> Result<(), MixerError> {
        let (found, wanted) = (source.sample_rate(), self.rate);
        if found != wanted {
            return Err(MixerError::WrongRate { found, wanted });
        }
        self.check_latency(source.latency_frames().saturating_add(self.bus(bus)?.latency))?;
        self.sender.check_room()?;
        if self.source_count() == self.max_sources {
            return Err(MixerError::TooManySources(self.max_sources));
        }
        Ok(())
    }

    /// Builds the channel of a source that has been checked, and records it.
    fn build_channel(&mut self, bus: BusId, mut playback: Playback) -> (SourceId, Box<Channel>) {
        let id = SourceId { serial: self.next_serial, bus };
        self.next_serial += 1;
        self.shared.raise_latency(playback.latency_frames() + self.buses[bus.0].latency);
        let (table, position) =
            (core::mem::take(&mut playback.table), Arc::<SharedCounter>::default());
        self.sources.insert(id.serial, SourceRecord { id, table, position: position.clone() });
        (id, Box::new(Channel::new(id, playback, position)))
    }
}
