//! The half of a rack that lives off the audio thread.
//!
//! Two wait-free rings join the halves. One carries changes and new patches to the rack; the
//! other carries old patches back, to be freed here.

use super::{GAIN_DB, RackConfig, SLOTS, Setting, SlotConfig};
use super::{engine::build_patch, patch::Patch, slot::Slot};
use crate::generator::{Control, Metadata, Registry};
use alloc::{boxed::Box, collections::BTreeMap};
use core::fmt;
use dsp_core::{SampleRate, Seed, config::ConfigError, math, music::Tempo};
use rtrb::{Consumer, Producer, RingBuffer};

/// Changes, or bytes of MIDI, that can wait for the next block.
const QUEUE: usize = 4096;

pub(super) enum Command {
    Set(usize, Setting),
    Swap(usize, Option<Box<Patch>>),
    Midi(u8),
    Tempo(Tempo),
    GainDb(f32),
}

/// The rack's ends of the rings.
pub(super) struct Link {
    commands: Consumer<Command>,
    retired: Producer<Box<Patch>>,
}

impl Link {
    /// Sends back the patches that have faded out, and returns how many commands wait.
    pub(super) fn retire(&mut self, slots: &mut [Slot]) -> usize {
        for slot in slots {
            if !self.retired.is_full()
                && let Some(patch) = slot.take_retired()
            {
                // There is room, so the patch cannot come back to be freed here.
                let _ = self.retired.push(patch);
            }
        }
        self.commands.slots()
    }

    /// The next command, unless it is a swap that must wait for the last one's fade.
    pub(super) fn next(&mut self, slots: &[Slot]) -> Option<Command> {
        match self.commands.peek().ok()? {
            Command::Swap(slot, _) if !slots[*slot].can_swap() => None,
            _ => self.commands.pop().ok(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.commands.is_empty()
    }
}

/// Why a [`Remote`] changed nothing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum RemoteError {
    /// The rack has no slot of this index.
    NoSuchSlot(usize),
    /// The slot's config is not valid.
    Config(ConfigError),
    /// The queue is full, as the rack is not rendering. Try again later.
    Full,
    /// The rack has been dropped.
    Disconnected,
}

impl fmt::Display for RemoteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchSlot(slot) => write!(f, "there is no slot {slot}; use 0 to {}", SLOTS - 1),
            Self::Config(error) => error.fmt(f),
            Self::Full => f.write_str("the rack's queue is full; it empties as the rack renders"),
            Self::Disconnected => f.write_str("the rack has been dropped"),
        }
    }
}

impl core::error::Error for RemoteError {}

/// Changes a [`Rack`](super::Rack) from another thread, or between its blocks, without a lock.
///
/// Changes take effect in order at the start of the next block. The remote does all allocating
/// and freeing, and keeps the [`config`](Self::config) that its changes add up to.
pub struct Remote {
    rate: SampleRate,
    seed: Seed,
    registry: Registry,
    config: RackConfig,
    commands: Producer<Command>,
    retired: Consumer<Box<Patch>>,
}

impl Remote {
    pub(super) fn new(
        rate: SampleRate,
        mut config: RackConfig,
        registry: Registry,
        seed: Seed,
    ) -> (Self, Link) {
        config.slots.resize(SLOTS, SlotConfig::default());
        let (commands, to_rack) = RingBuffer::new(QUEUE);
        // Each waiting swap retires a patch, as does each fade under way.
        let (from_rack, retired) = RingBuffer::new(QUEUE + SLOTS);
        let remote = Self { rate, seed, registry, config, commands, retired };
        (remote, Link { commands: to_rack, retired: from_rack })
    }

    /// The rack as this remote has left it, with all eight slots: a rack file, ready to save.
    /// Changes made on the [`Rack`](super::Rack) itself are not in it.
    pub fn config(&self) -> &RackConfig {
        &self.config
    }

    /// The generators to choose from, the rack's own among them.
    pub fn registry(&self) -> &Registry {
        &self.registry
    }

    /// The metadata of a slot's generator, for its labels and ranges.
    pub fn metadata(&self, slot: usize) -> Option<&Metadata> {
        self.registry.get(self.config.slots.get(slot)?.generator.as_ref()?)
    }

    /// Every setting of a slot as it stands, defaults included: what a panel shows.
    pub fn settings(&self, slot: usize) -> impl Iterator<Item = Setting> {
        let config = self.config.slots.get(slot);
        let sound = config.zip(self.metadata(slot)).and_then(|(config, metadata)| {
            let sound = config.sound(metadata).ok()?;
            let values = sound.standard.into_iter().chain(sound.custom);
            let slider = |(control, value): (Control, f32)| Setting::Control(control, value);
            Some(metadata.controls().zip(values).map(slider).chain([
                Setting::Filter(sound.filter),
                Setting::Env(sound.env),
                Setting::Clock(sound.clock),
                Setting::Spread(sound.spread),
            ]))
        });
        sound.into_iter().flatten().chain(config.into_iter().flat_map(SlotConfig::strip))
    }

    /// Changes a slot, counted from 0.
    pub fn set(&mut self, slot: usize, setting: Setting) -> Result<(), RemoteError> {
        self.slot(slot)?;
        self.send([Command::Set(slot, setting)].into_iter())?;
        let config = &mut self.config.slots[slot];
        config.record(config.generator.as_ref().and_then(|name| self.registry.get(name)), setting);
        Ok(())
    }

    /// Swaps a slot's generator. The custom controls go to the new one's defaults, and whatever
    /// else the slot states stays.
    pub fn set_generator(&mut self, slot: usize, name: &str) -> Result<(), RemoteError> {
        let (generator, params) = (Some(name.into()), BTreeMap::new());
        self.load(slot, SlotConfig { generator, params, ..self.slot(slot)?.clone() })
    }

    /// Replaces all of a slot; the default config empties it.
    ///
    /// The old generator fades out over 20 ms. The new one takes over a drone and held keys at
    /// once, and the clock at its next tick. A further swap of the slot, and whatever is sent
    /// after that, waits for the fade.
    pub fn load(&mut self, slot: usize, config: SlotConfig) -> Result<(), RemoteError> {
        self.slot(slot)?;
        let patch = build_patch(self.rate, &config, slot, &self.registry, self.seed);
        let swap = Command::Swap(slot, patch.map_err(RemoteError::Config)?);
        let [a, b, c, d, e] = config.strip().map(|setting| Command::Set(slot, setting));
        self.send([swap, a, b, c, d, e].into_iter())?;
        self.config.slots[slot] = config;
        Ok(())
    }

    /// Sends MIDI bytes, all or none, as to [`Rack::midi`](super::Rack::midi).
    pub fn midi(&mut self, bytes: &[u8]) -> Result<(), RemoteError> {
        self.send(bytes.iter().copied().map(Command::Midi))
    }

    /// Changes the tempo.
    pub fn set_tempo(&mut self, tempo: Tempo) -> Result<(), RemoteError> {
        self.send([Command::Tempo(tempo)].into_iter())?;
        self.config.bpm = tempo.bpm();
        Ok(())
    }

    /// Sets the master fader, clamped to -96..=24.
    pub fn set_gain_db(&mut self, gain_db: f32) -> Result<(), RemoteError> {
        self.send([Command::GainDb(gain_db)].into_iter())?;
        self.config.gain_db = math::clamp_or(gain_db, GAIN_DB, self.config.gain_db);
        Ok(())
    }

    fn slot(&self, slot: usize) -> Result<&SlotConfig, RemoteError> {
        self.config.slots.get(slot).ok_or(RemoteError::NoSuchSlot(slot))
    }

    /// Frees what has come back, and then sends all of `commands` at once, or none.
    fn send(
        &mut self,
        commands: impl ExactSizeIterator<Item = Command>,
    ) -> Result<(), RemoteError> {
        while self.retired.pop().is_ok() {}
        if self.commands.is_abandoned() {
            return Err(RemoteError::Disconnected);
        }
        let room = self.commands.write_chunk_uninit(commands.len()).or(Err(RemoteError::Full))?;
        room.fill_from_iter(commands);
        Ok(())
    }
}

impl fmt::Debug for Remote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Remote").field("config", &self.config).finish_non_exhaustive()
    }
}
