//! The half of a mixer that lives on the audio thread.

use super::cell::{Buffer, cell_frames};
use super::channel::{Channel, Time};
use super::command::{Command, MAX_BUSES, MAX_LATENCY_S, Shared};
use super::id::{BusId, MixerTarget, SourceId};
use super::{bus::Bus, error::Refused, remote::MixerRemote, strip::Strip};
use crate::{CommandReceiver, command_queue};
use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::fmt;
use dsp_core::{block, param::Parameters, prelude::*};

const CEILING_DB: f32 = -1.0;
/// The commands that can wait, besides one for each source.
const QUEUE: usize = 1024;

/// An endless stereo source that plays what its [`MixerRemote`] sends it.
///
/// It never allocates, frees or blocks. Commands take effect in order at the start of a block.
///
/// Sources that start together are heard together, [`latency_frames`](Processor::latency_frames)
/// later, whatever their own latency and that of their buses. That figure grows to the longest way
/// that any bus or source has needed. What is playing then is not moved; to avoid the shift,
/// [reserve](MixerRemote::reserve_latency_frames) it first.
///
/// A reset rewinds the clock and each source that has not ended or been stopped.
///
/// ```
/// use dsp_core::{oscillator::Oscillator, prelude::*};
/// use dsp_mix::{Mixer, Strip};
///
/// let rate = SampleRate::new(48_000)?;
/// let (mut mixer, mut remote) = Mixer::with_remote(rate, 64);
/// let speech = remote.add_bus(Strip::new())?;
/// let music = remote.add_bus(Strip::new().ducked_by(speech))?;
/// remote.play(music, Oscillator::saw(rate, 110.0).gain(0.2))?;
/// remote.play(speech, Oscillator::saw(rate, 220.0).gain(0.2).take(1.0))?;
///
/// // In the audio callback:
/// mixer.render(&mut [0.0; 4800], &mut [0.0; 4800]);
///
/// assert_eq!(remote.levels(music)?.ducking_db, 12.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[allow(clippy::vec_box, reason = "to take an item out of its box would free that")]
pub struct Mixer {
    rate: SampleRate,
    commands: CommandReceiver<Command, Box<Channel>>,
    shared: Arc<Shared>,
    /// In order of arrival, which is that of their serials and of their sum.
    channels: Vec<Box<Channel>>,
    buses: Vec<Box<Bus>>,
    room: Box<Buffer>,
    frame: u64,
}

impl Mixer {
    /// The most sources that a mixer can be made for.
    pub const MAX_SOURCES: usize = 16_384;
    /// The most buses, with the master.
    pub const MAX_BUSES: usize = MAX_BUSES;
    /// The longest latency from any source to the output.
    pub const MAX_LATENCY_S: f32 = MAX_LATENCY_S;

    /// A mixer for `max_sources` at once, clamped to 1..=[`MAX_SOURCES`](Self::MAX_SOURCES), and
    /// its remote. The master ends in a true-peak limiter at -1 dB.
    pub fn with_remote(rate: SampleRate, max_sources: usize) -> (Self, MixerRemote) {
        let (mut mixer, mut remote) = Self::without_buses(rate, max_sources);
        mixer.buses.push(remote.build_bus(Strip::new().with_ceiling_db(CEILING_DB)));
        (mixer, remote)
    }

    /// As [`with_remote`](Self::with_remote), with a master of your own. It has a limiter only if
    /// you [give](Strip::with_ceiling_db) it one.
    ///
    /// # Errors
    /// As [`MixerRemote::add_bus`]. The master can name no other bus.
    pub fn with_master(
        rate: SampleRate,
        max_sources: usize,
        master: Strip,
    ) -> Result<(Self, MixerRemote), Refused<Strip>> {
        let (mut mixer, mut remote) = Self::without_buses(rate, max_sources);
        remote.add_bus(master)?;
        mixer.obey();
        Ok((mixer, remote))
    }

    fn without_buses(rate: SampleRate, max_sources: usize) -> (Self, MixerRemote) {
        let max_sources = max_sources.clamp(1, Self::MAX_SOURCES);
        let (sender, commands) = command_queue(QUEUE + max_sources, max_sources);
        let shared = Arc::<Shared>::default();
        let remote = MixerRemote::new(rate, max_sources, sender, shared.clone());
        let (channels, buses) = (Vec::with_capacity(max_sources), Vec::with_capacity(MAX_BUSES));
        (Self { rate, commands, shared, channels, buses, room: Box::default(), frame: 0 }, remote)
    }

    fn obey(&mut self) {
        self.commands.begin_block();
        while let Some(command) = self.commands.pop() {
            self.apply(command);
        }
    }

    fn apply(&mut self, command: Command) {
        use MixerTarget::{Bus, Source};
        match command {
            Command::AddBus(bus) => self.buses.push(bus),
            Command::Play(channel) => self.start(channel),
            Command::Swap { old, new, at, fade_s } => {
                self.stop(old, at, fade_s);
                self.start(new);
            }
            Command::Stop { source, fade_s } => self.stop(source, self.frame, fade_s),
            Command::Pause { source, is_paused } => {
                self.change(source, |channel| channel.set_paused(is_paused));
            }
            Command::Control(Bus(bus), control) => self.buses[bus.0].controls.set(control),
            Command::Control(Source(source), control) => {
                self.change(source, |channel| channel.controls.set(control));
            }
            Command::Param { target: Bus(bus), index, value } => {
                self.buses[bus.0].inserts.set_param(index, value);
            }
            Command::Param { target: Source(source), index, value } => {
                self.change(source, |channel| channel.source.set_param(index, value));
            }
            Command::Send { bus, route, level } => {
                self.buses[bus.0].routes[route].level.set_level(level);
            }
        }
    }

    fn start(&mut self, mut channel: Box<Channel>) {
        channel.arrive(self.frame);
        self.channels.push(channel);
    }

    fn stop(&mut self, source: SourceId, at: u64, fade_s: f32) {
        let now = time(self.frame, self.shared.latency(), &self.buses[source.bus.0]);
        self.change(source, |channel| channel.stop(now, at, fade_s));
    }

    /// Changes a source, unless it has ended.
    fn change(&mut self, source: SourceId, change: impl FnOnce(&mut Channel)) {
        let found = self.channels.binary_search_by_key(&source.serial, |other| other.id.serial);
        if let Ok(index) = found {
            change(&mut self.channels[index]);
        }
    }

    /// Overwrites frames that lie within one cell.
    fn mix(&mut self, left: &mut [f32], right: &mut [f32], latency: usize) {
        let (offset, frames) = (self.offset(), left.len());
        self.buses.iter_mut().for_each(|bus| bus.signal.clear(frames));
        for channel in &mut self.channels {
            let bus = &mut self.buses[channel.id.bus.0];
            let now = time(self.frame, latency, bus);
            channel.add_to(&mut bus.signal, &mut self.room, now, frames);
        }
        let mut unmixed = &mut self.buses[..];
        while let [earlier @ .., bus] = unmixed {
            bus.process(earlier, &mut self.room, offset, frames);
            unmixed = earlier;
        }
        let [mixed_left, mixed_right] = self.buses[BusId::MASTER.0].signal.first(frames);
        left.copy_from_slice(mixed_left);
        right.copy_from_slice(mixed_right);
        self.frame += frames as u64;
        if self.offset() == 0 {
            self.begin_cell();
        }
    }

    /// How far the next frame is into its cell.
    fn offset(&self) -> usize {
        (self.frame & (cell_frames(self.rate) as u64 - 1)) as usize
    }

    /// Ducking follows the last cell, so a key may be any bus, even one that the ducked bus feeds.
    fn begin_cell(&mut self) {
        for index in 0..self.buses.len() {
            let peaks =
                self.buses[index].keys.iter().map(|key| self.buses[key.0].meter.cell_peak());
            if let Some(peak) = peaks.reduce(f32::max) {
                self.buses[index].ducker.begin_cell(peak);
            }
        }
        self.buses.iter_mut().for_each(|bus| bus.meter.begin_cell());
    }

    /// Hands back what has ended, and publishes the levels and the clock.
    fn report(&mut self) {
        self.commands.retire_from(&mut self.channels, |channel| channel.has_ended());
        self.buses.iter().for_each(|bus| bus.meter.publish(bus.ducker.reduction_db()));
        self.shared.clock.set(self.frame);
    }
}

fn time(frame: u64, latency: usize, bus: &Bus) -> Time {
    Time { frame, slack: latency.saturating_sub(bus.latency) as u64 }
}

impl Processor for Mixer {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.obey();
        self.channels.iter_mut().for_each(|channel| channel.reset());
        self.buses.iter_mut().for_each(|bus| bus.reset());
        self.frame = 0;
        self.report();
    }

    fn is_idle(&self) -> bool {
        self.commands.is_empty()
            && self.channels.iter().all(|channel| channel.is_idle())
            && self.buses.iter().all(|bus| bus.is_idle())
    }

    fn latency_frames(&self) -> usize {
        self.shared.latency()
    }
}

impl StereoSource for Mixer {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        self.obey();
        let (latency, mut done) = (self.shared.latency(), 0);
        while done < left.len() {
            let piece = done..left.len().min(done + cell_frames(self.rate) - self.offset());
            done = piece.end;
            self.mix(&mut left[piece.clone()], &mut right[piece], latency);
        }
        self.report();
    }
}

impl fmt::Debug for Mixer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mixer")
            .field("sources", &self.channels.len())
            .field("buses", &self.buses.len())
            .finish_non_exhaustive()
    }
}
