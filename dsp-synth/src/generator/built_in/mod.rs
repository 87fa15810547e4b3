//! The generators that come with dspkit.
//!
//! Each trim is measured: at its defaults and 120 BPM, a generator plays at -23 LUFS.

mod additive;
mod chaos;
mod comb;
mod drums;
mod fm;
mod instrument;
mod plain;
mod struck;
mod voices;

use super::{Defaults, Metadata, Param, Registry};

pub(super) fn add_all(registry: &mut Registry) {
    plain::add(registry);
    struck::add(registry);
    fm::add(registry);
    additive::add(registry);
    chaos::add(registry);
    comb::add(registry);
    drums::add(registry);
    voices::add(registry);
}

fn describe(name: &str, trim_db: f32, description: &str, defaults: Defaults) -> Metadata {
    Metadata {
        description: description.into(),
        defaults,
        ..Metadata::new(name).with_trim_db(trim_db)
    }
}

/// The usual defaults, with this FRQ and DEC.
fn pitched(frq: f32, dec: f32) -> Defaults {
    Defaults { frq: Some(frq), dec: Some(dec), ..Defaults::default() }
}

/// A control from 0 to 1.
fn amount(key: &str, label: &str, default: f32, tooltip: &str) -> Param {
    Param::new(key, label, 0.0..=1.0, default).with_tooltip(tooltip)
}

/// How far an integer phase moves in a frame, for a pitch below the rate.
fn step(rate: dsp_core::SampleRate, hz: f32) -> u32 {
    (hz / rate.hz() * dsp_core::math::CYCLE) as u32
}
