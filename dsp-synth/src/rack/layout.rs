//! The table of a rack as its config gives it, and where in the config each row is kept.

use super::master::MasterFader;
use super::{RackConfig, SLOTS, SlotConfig, desk::SLOT_NAMES};
use crate::catalog::Catalog;
use alloc::vec::Vec;
use core::slice;
use dsp_core::config::ConfigError;
use dsp_core::param::{ParamInfo, ParamKey};
use dsp_mix::{EffectConfig, Inserts};

/// Slots, and chains after them, are counted from 0, as are the rows of each part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Place {
    Strip { slot: usize, row: usize },
    Voice { slot: usize, row: usize },
    Insert { chain: usize, effect: usize, key: ParamKey },
    MasterFader,
}

#[derive(Debug, Default)]
pub(super) struct Layout {
    pub(super) params: Vec<ParamInfo>,
    pub(super) places: Vec<Place>,
}

impl Layout {
    /// Validates the slots and the chains. `catalog` has the rack's own generators.
    pub(super) fn of(config: &RackConfig, catalog: &Catalog) -> Result<Self, ConfigError> {
        let (mut layout, empty) = (Self::default(), SlotConfig::default());
        for slot in 0..SLOTS {
            let config = config.slots.get(slot).unwrap_or(&empty);
            layout.add_slot(slot, config, catalog).map_err(|error| error.in_item("slots", slot))?;
        }
        let mut fader = MasterFader::GAIN_DB;
        fader.default = config.gain_db;
        layout.add(RackConfig::CHAINS[0], &[fader], |_| Place::MasterFader);
        for (chain, name) in RackConfig::CHAINS.into_iter().enumerate() {
            config.with_chain(chain, |effects| {
                layout.add_chain(name, SLOTS + chain, effects, catalog)
            })?;
        }
        Ok(layout)
    }

    fn add_slot(
        &mut self,
        slot: usize,
        config: &SlotConfig,
        catalog: &Catalog,
    ) -> Result<(), ConfigError> {
        let (name, plan) = (SLOT_NAMES[slot], config.plan(slot, catalog)?);
        self.add(name, &config.strip(), |row| Place::Strip { slot, row });
        let Some(plan) = plan else { return Inserts::validate(&config.effects, catalog.effects()) };
        self.add(name, &plan.params, |row| Place::Voice { slot, row });
        self.add_chain(name, slot, &config.effects, catalog)
    }

    fn add_chain(
        &mut self,
        name: &str,
        chain: usize,
        effects: &[EffectConfig],
        catalog: &Catalog,
    ) -> Result<(), ConfigError> {
        let mut rows = Inserts::params_of(effects, catalog.effects())?.into_iter();
        for (effect, config) in effects.iter().enumerate() {
            let count = Inserts::params_of(slice::from_ref(config), catalog.effects())?.len();
            let own: Vec<_> = rows.by_ref().take(count).collect();
            let key =
                |row: usize| ParamKey::new(own[row].key.split_once('.').map_or("", |(_, key)| key));
            self.add(name, &own, |row| Place::Insert { chain, effect, key: key(row) });
        }
        Ok(())
    }

    fn add(&mut self, name: &str, params: &[ParamInfo], place: impl Fn(usize) -> Place) {
        self.params.extend(params.iter().map(|info| info.under(name)));
        self.places.extend((0..params.len()).map(place));
    }
}
