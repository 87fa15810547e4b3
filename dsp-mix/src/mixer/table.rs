//! The remote's copy of a table of parameters, whose owner has gone to the audio thread.

use alloc::vec::Vec;
use dsp_core::param::{ParamInfo, Parameters};

#[derive(Debug, Default)]
pub(super) struct Table {
    pub(super) infos: Vec<ParamInfo>,
    values: Vec<f32>,
}

impl Table {
    pub(super) fn of(owner: &impl Parameters) -> Self {
        let infos: Vec<_> = owner.params().collect();
        let mut values: Vec<_> = infos.iter().map(|info| info.default).collect();
        owner.save_params(&mut values);
        Self { infos, values }
    }
}

impl Parameters for Table {
    fn param_count(&self) -> usize {
        self.infos.len()
    }

    fn param_info(&self, index: usize) -> Option<ParamInfo> {
        self.infos.get(index).copied()
    }

    fn param(&self, index: usize) -> Option<f32> {
        self.values.get(index).copied()
    }

    fn set_param(&mut self, index: usize, value: f32) {
        if let Some(value) = self.infos.get(index).and_then(|info| info.nearest(value)) {
            self.values[index] = value;
        }
    }
}
