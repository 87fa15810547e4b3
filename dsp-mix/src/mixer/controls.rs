//! The pan and the fader that each source and each bus has.

use crate::Fader;
use core::ops::RangeInclusive;
use dsp_core::{prelude::*, stereo::Pan};

const GAIN_DB: RangeInclusive<f32> = -80.0..=24.0;

#[derive(Clone, Copy, Debug)]
pub(super) enum Control {
    GainDb(f32),
    Pan(f32),
    Muted(bool),
}

#[derive(Debug)]
pub(super) struct Controls {
    pan: Pan,
    /// Whether the pan has ever left the centre, where it changes nothing.
    is_panned: bool,
    fader: Fader,
}

impl Controls {
    pub(super) fn new(rate: SampleRate, gain_db: f32, pan: f32) -> Self {
        let fader = Fader::new(rate, GAIN_DB).with_silent_min().with_gain_db(gain_db);
        Self { pan: Pan::new(rate, pan), is_panned: pan != 0.0, fader }
    }

    pub(super) fn set(&mut self, control: Control) {
        match control {
            Control::GainDb(gain_db) => self.fader.set_gain_db(gain_db),
            Control::Muted(is_muted) => self.fader.set_muted(is_muted),
            Control::Pan(position) => {
                self.is_panned = true;
                self.pan.set_position(position);
            }
        }
    }

    pub(super) fn reset(&mut self) {
        self.pan.reset();
        self.fader.reset();
    }

    #[inline(always)]
    pub(super) fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.is_panned {
            self.pan.process(left, right);
        }
        self.fader.multiply_stereo(left, right);
    }
}
