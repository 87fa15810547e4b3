//! The string and the modal bank. The slot's envelope lies over their own ring.

use super::{amount, describe, instrument::Manner, pitched};
use crate::generator::{Defaults, Drone, Metadata, Param, Registry};
use crate::instrument::Voice;
use crate::struck::{Karplus, Material, Modal};
use dsp_core::Source;

const MATERIALS: [Material; 5] =
    [Material::Wood, Material::Metal, Material::Bell, Material::Skin, Material::String];

pub(super) fn add(registry: &mut Registry) {
    let defaults =
        |frq, dec| Defaults { atk: Some(0.0001), spread: Some(0.3), ..pitched(frq, dec) };

    let karplus = describe("karplus", -6.7, "A plucked string", defaults(220.0, 6.0));
    let manner = Manner {
        standard: |string: &mut Karplus, controls| {
            string.set_decay_s(2.0 * controls.decay_s);
            string.set_frequency_hz(controls.frequency_hz);
        },
        ..struck()
    };
    manner.add(
        registry,
        Metadata { synthdef: "karplus_strong".into(), ..karplus },
        Karplus::new,
        [
            (amount("brightness", "BRT", 0.6, "From a thumb to a pick"), Karplus::set_brightness),
            (amount("damping", "DMP", 0.5, "From steel to gut"), Karplus::set_damping),
            (amount("stiffness", "STF", 0.0, "Sharpens the overtones"), Karplus::set_stiffness),
            (
                Param::new("position", "POS", 0.05..=0.5, 0.2)
                    .with_tooltip("From the bridge to the middle"),
                Karplus::set_position,
            ),
            (retrig_rate(), |_, _| ()),
        ],
    );

    let modal = describe("modal", -8.4, "A struck bar, bell, skin or string", defaults(440.0, 3.0));
    let bowed = Metadata {
        synthdef: "modal".into(),
        midi_retrig: true,
        ..describe("bowed", -7.7, "The modal bank, kept ringing for as long as a key is held", {
            Defaults { atk: Some(0.08), ..defaults(440.0, 3.0) }
        })
    };
    for (metadata, material) in [(modal, 0.0), (bowed, 1.0)] {
        let manner = Manner {
            standard: |modal: &mut Modal, controls| {
                modal.set_decay_s(2.0 * controls.decay_s);
                modal.set_frequency_hz(controls.frequency_hz);
            },
            ..struck()
        };
        let choices =
            Param::choice("material", "MAT", &["wood", "metal", "bell", "skin", "string"]);
        let density = Param::new("density", "DNS", 1.0..=16.0, 16.0).with_steps(16);
        let strikes = if metadata.midi_retrig { 30.0 } else { 0.25 };
        manner.add(
            registry,
            metadata,
            |rate, _| Modal::new(rate),
            [
                (
                    Param { default: material, ..choices.with_tooltip("What is struck") },
                    |modal, index| {
                        modal.set_material(MATERIALS[dsp_core::math::round(index) as usize]);
                    },
                ),
                (amount("brightness", "BRT", 0.6, "From felt to brass"), Modal::set_brightness),
                (amount("damping", "DMP", 0.5, "How soon the high modes die"), Modal::set_damping),
                (density.with_tooltip("Number of modes"), |modal, n| modal.set_modes(n as usize)),
                (Param { default: strikes, ..retrig_rate() }, |_, _| ()),
            ],
        );
    }
}

/// P5, which the drone of [`struck`] reads.
fn retrig_rate() -> Param {
    let rate = Param::new("retrig_rate", "RTG", 0.1..=50.0, 0.25).exp().with_unit("Hz");
    rate.with_tooltip("Strikes a second while the envelope source is off")
}

/// A harder strike is brighter as well as louder.
fn struck<T: Voice + Source>() -> Manner<T> {
    Manner {
        trigger: |voice: &mut T, controls, velocity| {
            voice.note_on(controls.frequency_hz, 0.5 + 0.5 * velocity);
        },
        drone: |controls| Drone::Repeated { hz: controls.custom[4] },
        ..Manner::mono()
    }
}
