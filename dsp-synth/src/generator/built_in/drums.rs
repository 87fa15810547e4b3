//! The drums. FRQ tunes each within its own range, DEC is its length, and its attack is its own.

use super::{amount, describe, instrument::Manner, pitched};
use crate::generator::{Controls, Defaults, Param, Registry};
use crate::instrument::{Clap, Drum, Hats, Kick, Kick808, Metal, Rumble, Snare};
use crate::rack::ClockRate;

macro_rules! tuned {
    ($drum:ty) => {
        Manner::drum(|drum: &mut $drum, controls| {
            drum.set_tune_hz(controls.frequency_hz);
            drum.set_decay_s(controls.decay_s);
        })
    };
}

fn mono(frq: f32, dec: f32) -> Defaults {
    Defaults { voices: Some(1), ..pitched(frq, dec) }
}

pub(super) fn add(registry: &mut Registry) {
    let drive = |default| amount("drive", "DRV", default, "Saturation");
    let click = || amount("click", "CLK", 0.4, "Level of the beater");
    tuned!(Kick).add(
        registry,
        describe("kick", 1.4, "A four-layer techno kick", mono(49.0, 0.38)),
        Kick::new,
        [
            (drive(0.35), Kick::set_drive),
            (click(), Kick::set_click),
            (amount("room", "ROM", 0.2, "Level of the gated reverb"), Kick::set_room),
        ],
    );
    tuned!(Kick808).add(
        registry,
        describe("kick_808", 1.4, "A long, tuned boom after the TR-808", mono(49.0, 1.0)),
        |rate, _| Kick808::new(rate),
        [(drive(0.2), Kick808::set_drive), (click(), Kick808::set_click)],
    );
    let tone = Param::new("tone", "TON", 50.0..=400.0, 90.0).exp().with_unit("Hz");
    tuned!(Rumble).add(
        registry,
        describe("rumble", 1.2, "The roll of a kick in a large room", mono(49.0, 2.0)),
        |rate, _| Rumble::new(rate),
        [
            (drive(0.6), Rumble::set_drive),
            (tone.with_tooltip("Cutoff ahead of the overdrive"), Rumble::set_cutoff_hz),
        ],
    );
    tuned!(Snare).add(
        registry,
        describe("snare", 1.3, "A shell and its wires", mono(185.0, 0.35)),
        Snare::new,
        [(amount("snap", "SNP", 0.55, "From a tom to the wires alone"), Snare::set_snap)],
    );
    let gap = Param::new("gap", "GAP", 0.003..=0.025, 0.01).exp().with_unit("s");
    tuned!(Clap).add(
        registry,
        describe("clap", 0.4, "A few hands, almost together", mono(1_200.0, 0.35)),
        Clap::new,
        [(gap.with_tooltip("Time between slaps"), Clap::set_spread_s)],
    );
    let hats = Manner {
        trigger: |hats: &mut Hats, controls: &Controls, velocity| {
            if velocity > controls.custom[1] {
                hats.trigger_open(velocity);
            } else {
                hats.trigger(velocity);
            }
        },
        ..Manner::drum(|hats: &mut Hats, controls| {
            hats.set_cutoff_hz(controls.frequency_hz);
            hats.set_decay_s(controls.decay_s);
        })
    };
    let open_decay = Param::new("open_decay", "ODK", 0.1..=4.0, 0.7).exp().with_unit("s");
    let sixteenths = Defaults { clock: Some(ClockRate::X4), ..mono(6_800.0, 0.12) };
    hats.add(
        registry,
        describe("hats", 0.7, "Closed and open hi-hats that choke", sixteenths),
        Hats::new,
        [
            (amount("metal", "MET", 0.6, "From a shaker to a cymbal"), Hats::set_metal),
            (amount("open_above", "OPN", 1.0, "A velocity above this opens the hat"), |_, _| ()),
            (open_decay.with_tooltip("Length of the open hat"), Hats::set_open_decay_s),
        ],
    );
    tuned!(Metal).add(
        registry,
        describe("metal", 0.3, "An inharmonic clang", mono(440.0, 0.4)),
        |rate, _| Metal::new(rate),
        [(amount("brightness", "BRT", 0.6, "Number of partials"), Metal::set_brightness)],
    );
}
