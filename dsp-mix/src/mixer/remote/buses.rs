//! Adding buses, and reading their meters.

use super::{BusRecord, MixerRemote};
use crate::mixer::bus::{Bus, Route};
use crate::mixer::command::{Command, MAX_BUSES};
use crate::mixer::error::{MixerError, Refused};
use crate::mixer::{id::BusId, meter::BusLevels, strip::Strip, table::Table};
use alloc::boxed::Box;

impl MixerRemote {
    /// Adds a bus, which lasts as long as the mixer.
    ///
    /// # Errors
    /// If the strip names an unknown bus, or has too many inserts, one at another sample rate or
    /// too much latency, or if there are [`Mixer::MAX_BUSES`](crate::Mixer::MAX_BUSES) already.
    pub fn add_bus(&mut self, strip: Strip) -> Result<BusId, Refused<Strip>> {
        if let Err(error) = self.check_strip(&strip) {
            return Err(Refused::new(error, strip));
        }
        let (id, bus) = (BusId(self.buses.len()), self.build_bus(strip));
        self.send_checked(Command::AddBus(bus));
        Ok(id)
    }

    /// Glides over 10 ms to a linear `level`, clamped to 0..=1, of the send `from` one bus `to`
    /// another.
    ///
    /// # Errors
    /// If `from` was not added [with that send](Strip::with_send).
    pub fn set_send(&mut self, from: BusId, to: BusId, level: f32) -> Result<(), MixerError> {
        let route = self.bus(from)?.sends.iter().position(|&other| other == to);
        let route = route.ok_or(MixerError::UnknownSend)?;
        Ok(self.sender.send(Command::Send { bus: from, route, level })?)
    }

    /// The meters of `bus`, as of the last block.
    pub fn levels(&self, bus: BusId) -> Result<BusLevels, MixerError> {
        Ok(self.bus(bus)?.readout.levels())
    }

    fn check_strip(&self, strip: &Strip) -> Result<(), MixerError> {
        self.sender.check_room()?;
        if self.buses.len() == MAX_BUSES {
            return Err(MixerError::TooManyBuses(MAX_BUSES));
        }
        let fed = self.destinations(strip).map(|(bus, _)| bus);
        fed.chain(strip.keys.iter().copied()).try_for_each(|bus| self.bus(bus).map(drop))?;
        if let Some(inserts) = &strip.inserts {
            inserts.check(self.rate).map_err(MixerError::Inserts)?;
        }
        self.check_latency(
            strip.latency_frames(self.rate).saturating_add(self.latency_after(strip)),
        )
    }

    /// Builds a strip that has been checked, and records it as the next bus.
    pub(in crate::mixer) fn build_bus(&mut self, strip: Strip) -> Box<Bus> {
        let after = self.latency_after(&strip);
        let latency = strip.latency_frames(self.rate) + after;
        let routes = self
            .destinations(&strip)
            .map(|(to, level)| Route::new(self.rate, to, level, after - self.buses[to.0].latency));
        let (routes, sends) = (routes.collect(), strip.sends.iter().map(|send| send.0).collect());
        let bus = Box::new(Bus::new(self.rate, strip, routes, latency));
        let (table, readout) = (Table::of(&bus.inserts), bus.meter.readout.clone());
        self.buses.push(BusRecord { latency, sends, table, readout });
        self.shared.raise_latency(latency);
        bus
    }

    /// Each send and its level, and then the output, which the master lacks.
    fn destinations(&self, strip: &Strip) -> impl Iterator<Item = (BusId, f32)> {
        let output = strip.output.or(self.buses.first().map(|_| BusId::MASTER));
        strip.sends.iter().copied().chain(output.map(|bus| (bus, 1.0)))
    }

    /// The longest way from a strip's end to the mixer's output.
    fn latency_after(&self, strip: &Strip) -> usize {
        self.destinations(strip).map(|(bus, _)| self.buses[bus.0].latency).max().unwrap_or(0)
    }
}
