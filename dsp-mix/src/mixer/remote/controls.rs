//! Changes that a bus and a source both take.

use super::MixerRemote;
use crate::mixer::{command::Command, controls::Control, error::MixerError};
use crate::mixer::{id::MixerTarget, table::Table};
use alloc::boxed::Box;
use dsp_core::param::{ParamInfo, Parameters};

impl MixerRemote {
    /// Glides over 10 ms to the gain of a bus or a source, clamped to -80 (silence) ..= 24.
    pub fn set_gain_db(
        &mut self,
        target: impl Into<MixerTarget>,
        gain_db: f32,
    ) -> Result<(), MixerError> {
        self.control(target.into(), Control::GainDb(gain_db))
    }

    /// Glides over 10 ms to the position of a bus or a source, from -1 (left) to 1 (right).
    pub fn set_pan(&mut self, target: impl Into<MixerTarget>, pan: f32) -> Result<(), MixerError> {
        self.control(target.into(), Control::Pan(pan))
    }

    /// Fades a bus or a source out or in over 10 ms. It plays on unheard, and keeps its gain.
    pub fn set_muted(
        &mut self,
        target: impl Into<MixerTarget>,
        is_muted: bool,
    ) -> Result<(), MixerError> {
        self.control(target.into(), Control::Muted(is_muted))
    }

    /// Sets a parameter of a bus's inserts, such as `reverb.mix`, or of a source that was played
    /// [with its parameters](crate::Playback::with_params). The value is held to its range.
    ///
    /// # Errors
    /// If there is no such parameter.
    pub fn set_param(
        &mut self,
        target: impl Into<MixerTarget>,
        key: impl AsRef<str>,
        value: f32,
    ) -> Result<(), MixerError> {
        let target = target.into();
        let table = match target {
            MixerTarget::Bus(bus) => {
                &mut self.buses.get_mut(bus.0).ok_or(MixerError::UnknownBus)?.table
            }
            MixerTarget::Source(source) => match self.sources.get_mut(&source.serial) {
                Some(record) if record.table.infos.is_empty() => return Err(MixerError::NoParams),
                Some(record) => &mut record.table,
                None => return Ok(()),
            },
        };
        let index = table.find_param(key).map_err(|e| MixerError::UnknownParam(Box::new(e)))?;
        self.sender.send(Command::Param { target, index, value })?;
        table.set_param(index, value);
        Ok(())
    }

    /// The value that a parameter started with, or was last set to from here.
    pub fn param(&self, target: impl Into<MixerTarget>, key: impl AsRef<str>) -> Option<f32> {
        self.table(target.into())?.param_by_key(key)
    }

    /// The parameters that [`set_param`](Self::set_param) reaches.
    pub fn params(&self, target: impl Into<MixerTarget>) -> &[ParamInfo] {
        self.table(target.into()).map_or(&[], |table| &table.infos)
    }

    fn table(&self, target: MixerTarget) -> Option<&Table> {
        match target {
            MixerTarget::Bus(bus) => self.bus(bus).ok().map(|record| &record.table),
            MixerTarget::Source(source) => self.source(source).map(|record| &record.table),
        }
    }

    fn control(&mut self, target: MixerTarget, control: Control) -> Result<(), MixerError> {
        if let MixerTarget::Bus(bus) = target {
            self.bus(bus)?;
        }
        Ok(self.sender.send(Command::Control(target, control))?)
    }
}
