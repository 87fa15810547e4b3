//! An overdrive that changes the tone and keeps the level.

use dsp_core::distortion::{Antialiasing, ClipShape, Clipper};
use dsp_core::{prelude::*, units};

#[derive(Clone, Debug)]
pub(crate) struct Drive {
    clipper: Clipper,
    /// The input magnitude that comes out unchanged at every setting: about the signal's RMS.
    pivot: f32,
    /// The gains into the curve at the two ends of the control.
    clean_db: f32,
    full_db: f32,
}

impl Drive {
    pub(crate) fn new(rate: SampleRate, pivot: f32, full_db: f32) -> Self {
        let clipper = Clipper::new(rate, ClipShape::Soft, 0.0);
        let clipper = clipper.with_antialiasing(Antialiasing::Antiderivative);
        Self { clipper, pivot, clean_db: -6.0, full_db }
    }

    pub(crate) fn with_clean_db(self, clean_db: f32) -> Self {
        Self { clean_db, ..self }
    }

    /// For a bright input. It delays the sound by 31 frames.
    pub(crate) fn oversampled(self) -> Self {
        Self { clipper: self.clipper.with_antialiasing(Antialiasing::Oversample2x), ..self }
    }

    /// `amount` runs from 0 to 1.
    pub(crate) fn set(&mut self, amount: f32) {
        let drive_db = dsp_core::math::lerp(self.clean_db, self.full_db, amount);
        let driven = self.pivot * units::db_to_gain(drive_db);
        self.clipper.set_drive_db(drive_db);
        self.clipper.set_output_db(units::gain_to_db(libm::hypotf(1.0, driven)) - drive_db);
    }

    pub(crate) fn process(&mut self, block: &mut [f32]) {
        self.clipper.process(block);
    }

    pub(crate) fn reset(&mut self) {
        self.clipper.reset();
    }
}
