//! The half of a rack that lives on the audio thread.

use super::master::{Buses, Master, Stem};
use super::remote::{Command, Link, Remote};
use super::{RackConfig, SLOTS, Setting, SlotConfig};
use super::{clock::Clock, midi::Channels, patch::Patch, slot::Slot};
use crate::generator::Registry;
use alloc::{boxed::Box, vec::Vec};
use core::fmt;
use dsp_core::block::{self, CHUNK};
use dsp_core::{config::ConfigError, music::Tempo, prelude::*};

/// Plays eight slots, without end. Give it a length with [`take`](StereoSource::take).
///
/// After construction nothing here allocates, frees or locks. An event takes effect on the next
/// frame rendered, and is heard after the limiter's [latency](Processor::latency_frames).
pub struct Rack {
    rate: SampleRate,
    clock: Clock,
    channels: Channels,
    slots: Vec<Slot>,
    master: Box<Master>,
    link: Option<Link>,
}

/// Validates a slot and builds its voices, which draw on the slot's own stream of `seed`.
pub(super) fn build_patch(
    rate: SampleRate,
    config: &SlotConfig,
    index: usize,
    registry: &Registry,
    seed: Seed,
) -> Result<Option<Box<Patch>>, ConfigError> {
    let plan = config.plan(index, registry).map_err(|error| error.in_item("slots", index))?;
    Ok(plan.map(|plan| Patch::new(rate, plan, seed.stream(index as u64))))
}

impl Rack {
    /// Builds the rack that `config` describes from the generators of `registry`.
    pub fn new(
        rate: SampleRate,
        config: &RackConfig,
        registry: &Registry,
        seed: Seed,
    ) -> Result<Self, ConfigError> {
        Self::build(rate, config, &mut registry.clone(), seed)
    }

    /// As [`new`](Self::new), with the means to change it from another thread.
    pub fn with_remote(
        rate: SampleRate,
        config: &RackConfig,
        registry: &Registry,
        seed: Seed,
    ) -> Result<(Self, Remote), ConfigError> {
        let mut registry = registry.clone();
        let rack = Self::build(rate, config, &mut registry, seed)?;
        let (remote, link) = Remote::new(rate, config.clone(), registry, seed);
        Ok((Self { link: Some(link), ..rack }, remote))
    }

    fn build(
        rate: SampleRate,
        config: &RackConfig,
        registry: &mut Registry,
        seed: Seed,
    ) -> Result<Self, ConfigError> {
        config.prepare(registry)?;
        let (tempo, empty) = (Tempo::new(config.bpm)?, SlotConfig::default());
        let slot = |index| {
            let slot = config.slots.get(index).unwrap_or(&empty);
            Ok(Slot::new(rate, build_patch(rate, slot, index, registry, seed)?, slot.strip()))
        };
        Ok(Self {
            rate,
            clock: Clock::new(rate, tempo),
            channels: Channels::new(),
            slots: (0..SLOTS).map(slot).collect::<Result<_, ConfigError>>()?,
            master: Box::new(Master::new(rate, tempo, config)),
            link: None,
        })
    }

    /// Leaves one part of the mix, to render beside the whole. It frees the slots that it has no
    /// need of.
    #[must_use]
    pub fn into_stem(mut self, stem: Stem) -> Self {
        for (index, slot) in self.slots.iter_mut().enumerate() {
            slot.patch.take_if(|_| stem != Stem::Returns && stem != Stem::Slot(index));
        }
        self.master.stem = Some(stem);
        self
    }

    /// Changes a slot, counted from 0. One past the last is ignored.
    pub fn set(&mut self, slot: usize, setting: Setting) {
        if let Some(slot) = self.slots.get_mut(slot) {
            slot.set(setting);
        }
    }

    /// Sets the master fader, clamped to -96..=24.
    pub fn set_gain_db(&mut self, gain_db: f32) {
        self.master.set_gain_db(gain_db);
    }

    /// Changes the tempo. The clock keeps its place in the beat.
    pub fn set_tempo(&mut self, tempo: Tempo) {
        if tempo != self.clock.tempo() {
            self.clock.set_tempo(tempo);
            self.master.set_tempo(tempo);
        }
    }

    /// Moves the clock to `beat`, to follow a host's transport. A negative one is ignored.
    pub fn set_beat(&mut self, beat: f64) {
        self.clock.set_beat(beat);
    }

    /// The tempo of the clock.
    pub fn tempo(&self) -> Tempo {
        self.clock.tempo()
    }

    /// The beat on which the next frame falls.
    pub fn beat(&self) -> f64 {
        self.clock.beat()
    }

    /// Takes MIDI bytes as they come from a port: one message, several, or part of one.
    ///
    /// It follows notes, velocity, pitch bend and its range (2 semitones unless RPN 0 is sent),
    /// the sustain pedal, and the messages that end all notes. The rest is passed over.
    pub fn midi(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if let Some((channel, event)) = self.channels.read(byte) {
                for patch in self.slots.iter_mut().filter_map(|slot| slot.patch.as_mut()) {
                    patch.midi(channel, event, &self.channels);
                }
            }
        }
    }

    fn patches(&mut self) -> impl Iterator<Item = &mut Patch> {
        self.slots.iter_mut().filter_map(|slot| slot.patch.as_deref_mut())
    }

    /// Carries out what the remote has sent so far.
    fn obey_remote(&mut self) {
        for _ in 0..self.link.as_mut().map_or(0, |link| link.retire(&mut self.slots)) {
            match self.link.as_mut().and_then(|link| link.next(&self.slots)) {
                Some(Command::Set(slot, setting)) => self.set(slot, setting),
                Some(Command::Swap(slot, patch)) => self.slots[slot].swap(patch),
                Some(Command::Midi(byte)) => self.midi(&[byte]),
                Some(Command::Tempo(tempo)) => self.set_tempo(tempo),
                Some(Command::GainDb(gain_db)) => self.set_gain_db(gain_db),
                None => break,
            }
        }
    }
}

impl Processor for Rack {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.clock = Clock::new(self.rate, self.clock.tempo());
        self.channels = Channels::new();
        self.slots.iter_mut().for_each(Slot::reset);
        self.master.reset();
    }

    fn is_idle(&self) -> bool {
        self.link.as_ref().is_none_or(Link::is_empty)
            && self.slots.iter().all(Slot::is_idle)
            && self.master.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.master.latency_frames()
    }
}

impl StereoSource for Rack {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.obey_remote();
        let (left, right) = block::same_length(left, right);
        let mut start = 0;
        while start < left.len() {
            while let Some(pulse) = self.clock.take_pulse() {
                self.patches().for_each(|patch| patch.pulse(pulse));
            }
            let to_grid = CHUNK - (self.clock.frame() % CHUNK as u64) as usize;
            let frames = (to_grid.min(left.len() - start) as u64).min(self.clock.frames_to_pulse());
            let (frames, mut buses) = (frames as usize, Buses::SILENT);
            self.slots.iter_mut().for_each(|slot| slot.add_to(&mut buses, frames));
            self.master.mix(
                &mut buses,
                &mut left[start..][..frames],
                &mut right[start..][..frames],
            );
            if frames == to_grid {
                self.patches().for_each(Patch::rest_silent_voices);
            }
            self.clock.advance(frames);
            start += frames;
        }
    }
}

impl fmt::Debug for Rack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rack").field("clock", &self.clock).finish_non_exhaustive()
    }
}
