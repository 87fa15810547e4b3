mod live;
mod notes;
mod parts;
mod sound;

use super::*;
use crate::generator::{Control, Registry};
use alloc::vec::Vec;
use dsp_core::prelude::*;
use dsp_core::testing::{RATE, Spectrum, assert_near, render_stereo};

/// A slot from `key=value` words, as they are typed.
fn slot(generator: &str, settings: &str) -> SlotConfig {
    let (registry, mut slot) = (Registry::built_in(), SlotConfig::new(generator));
    for (key, text) in settings.split_whitespace().filter_map(|word| word.split_once('=')) {
        slot.set_text(registry.get(generator).unwrap(), key, text).unwrap();
    }
    slot
}

fn rack(slots: impl IntoIterator<Item = SlotConfig>) -> Rack {
    Rack::new(RATE, &RackConfig::new(slots), &Registry::built_in(), Seed(0)).unwrap()
}

fn left(rack: &mut Rack, seconds: f64) -> Vec<f32> {
    let [left, _] = render_stereo(rack, seconds);
    left
}

fn spectrum(rack: &mut Rack) -> Spectrum {
    Spectrum::new(RATE, &left(rack, 0.4))
}
