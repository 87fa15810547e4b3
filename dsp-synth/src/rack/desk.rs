//! The slots and the master, with one table of parameters.

use super::master::{Buses, Master};
use super::{SLOTS, slot::Slot};
use alloc::{boxed::Box, vec::Vec};
use dsp_core::{group_params, param::Parameters};

/// What keys and routes call the slots.
pub(super) const SLOT_NAMES: [&str; SLOTS] = ["1", "2", "3", "4", "5", "6", "7", "8"];

pub(super) struct Desk {
    pub(super) slots: Vec<Slot>,
    pub(super) master: Box<Master>,
}

group_params!(impl Desk, self =>
    SLOT_NAMES.into_iter().zip(self.slots.iter().map(|slot| slot as _)).chain(self.master.parts()),
    self.slots.iter_mut().map(|slot| slot as _).chain(self.master.parts_mut()));

impl Desk {
    /// The first row of a slot in the table or, past the last slot, of the master.
    pub(super) fn first_row(&self, slot: usize) -> usize {
        self.slots.iter().take(slot).map(Slot::param_count).sum()
    }

    /// Overwrites at most a chunk.
    pub(super) fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let mut buses = Buses::default();
        self.slots.iter_mut().for_each(|slot| slot.add_to(&mut buses, left.len()));
        self.master.mix(&mut buses, left, right);
    }
}
