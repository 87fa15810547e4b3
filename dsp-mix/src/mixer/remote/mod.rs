//! The half of a mixer that lives off the audio thread. It does all the checking, allocating and
//! freeing.

mod buses;
mod controls;
mod sources;

use super::command::{Command, MAX_LATENCY_S, Shared};
use super::id::{BusId, SourceId};
use super::{channel::Channel, error::MixerError, meter::Readout, table::Table};
use crate::{CommandSender, SharedCounter};
use alloc::{boxed::Box, collections::BTreeMap, sync::Arc, vec::Vec};
use dsp_core::SampleRate;

/// Fills and plays a [`Mixer`](crate::Mixer) from any one other thread. It never blocks.
///
/// A call that fails changes nothing, and gives back what it was offered. Any call that sends can
/// fail with [`QueueFull`](MixerError::QueueFull) or [`Disconnected`](MixerError::Disconnected).
/// A source can end at any moment, so a change to one that has ended is no error.
#[derive(Debug)]
pub struct MixerRemote {
    rate: SampleRate,
    sender: CommandSender<Command, Box<Channel>>,
    shared: Arc<Shared>,
    buses: Vec<BusRecord>,
    /// By serial. Counting these is what leaves the mixer room to keep and to return each.
    sources: BTreeMap<u64, SourceRecord>,
    max_sources: usize,
    next_serial: u64,
}

#[derive(Debug)]
struct BusRecord {
    /// From its input to the mixer's output.
    latency: usize,
    sends: Vec<BusId>,
    table: Table,
    readout: Arc<Readout>,
}

#[derive(Debug)]
struct SourceRecord {
    id: SourceId,
    table: Table,
    position: Arc<SharedCounter>,
}

impl MixerRemote {
    pub(super) fn new(
        rate: SampleRate,
        max_sources: usize,
        sender: CommandSender<Command, Box<Channel>>,
        shared: Arc<Shared>,
    ) -> Self {
        let (buses, sources) = (Vec::new(), BTreeMap::new());
        Self { rate, sender, shared, buses, sources, max_sources, next_serial: 0 }
    }

    /// The rate at which to build sources and inserts.
    pub fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    /// How far the mixer has rendered.
    pub fn now_s(&self) -> f64 {
        self.rate.seconds(self.shared.clock.get())
    }

    /// How long after its start a source leaves the mixer.
    pub fn latency_frames(&self) -> usize {
        self.shared.latency()
    }

    /// Raises the latency to at least `frames` now, so that it need not grow for a later source or
    /// bus.
    ///
    /// # Errors
    /// Above [`Mixer::MAX_LATENCY_S`](crate::Mixer::MAX_LATENCY_S).
    pub fn reserve_latency_frames(&mut self, frames: usize) -> Result<(), MixerError> {
        self.check_latency(frames).map(|()| self.shared.raise_latency(frames))
    }

    fn check_latency(&self, frames: usize) -> Result<(), MixerError> {
        let is_allowed = frames as u64 <= self.rate.frames(MAX_LATENCY_S);
        is_allowed.then_some(()).ok_or(MixerError::TooMuchLatency(MAX_LATENCY_S))
    }

    fn bus(&self, bus: BusId) -> Result<&BusRecord, MixerError> {
        self.buses.get(bus.0).ok_or(MixerError::UnknownBus)
    }

    fn source(&self, source: SourceId) -> Option<&SourceRecord> {
        self.sources.get(&source.serial).filter(|record| record.id == source)
    }

    /// Sends a command for which there was room. That fails only if the mixer has been dropped
    /// since, and then it is as if the command had gone with it.
    fn send_checked(&mut self, command: Command) {
        self.sender.send(command).ok();
    }
}
