//! The list of dspkit's own effects. A name is the type's, in snake case.

use super::EffectCatalog;
use dsp_core::delay::{AllPassFilter, Chorus, CombFilter, Delay, Echo, Flanger, TapeEcho};
use dsp_core::distortion::{BitCrusher, ClipShape, Clipper, Wavefolder};
use dsp_core::dynamics::{EnvelopeFollower, Expander, Gate, Limiter, StereoCompressor};
use dsp_core::filter::{
    Biquad, DcBlocker, Fir, Ladder, OnePole, Phaser, RawBiquad, ResonatorBank, Svf,
};
use dsp_core::stereo::{Haas, Pan, Width};
use dsp_core::{combinator::Gain, modulation::RingModulator, reverb::Reverb};
use dsp_spectral::{Convolver, ImpulseResponse, PitchShift};

impl EffectCatalog {
    /// Every effect of dspkit that needs no events, at the defaults of its table.
    #[rustfmt::skip]
    pub fn built_in() -> Self {
        Self::new()
            .with_described_effect("gain", "Changes the level.", |rate| Gain::new(rate, 1.0))
            .with_described_effect("biquad", "One band of an equaliser: a pass, notch, peak or shelf.", |rate| Biquad::low_pass(rate, 1000.0))
            .with_described_effect("svf", "A resonant filter that morphs from low-pass to high-pass.", |rate| Svf::new(rate, 1000.0))
            .with_described_effect("ladder", "A four-pole low-pass that saturates, and can oscillate.", |rate| Ladder::new(rate, 1000.0))
            .with_described_effect("one_pole", "A gentle low-pass, of 6 dB an octave.", |rate| OnePole::low_pass(rate, 1000.0))
            .with_described_effect("dc_blocker", "Removes a constant offset.", DcBlocker::new)
            .with_described_effect("fir", "A linear-phase band with steep edges.", |rate| Fir::windowed_sinc(rate, 400.0))
            .with_described_effect("raw_biquad", "A filter of your own five coefficients.", RawBiquad::flat)
            .with_described_effect("comb_filter", "Peaks at every multiple of a pitch.", |rate| CombFilter::new(rate, 220.0))
            .with_described_effect("all_pass_filter", "Smears in time, and leaves the tone alone.", |rate| AllPassFilter::new(rate, 0.005))
            .with_described_effect("resonator_bank", "Sixteen harmonics that ring with the input.", |rate| ResonatorBank::new(rate, 220.0))
            .with_described_effect("compressor", "Evens out the level, with one gain for both sides.", |rate| StereoCompressor::stereo(rate, -18.0, 3.0))
            .with_described_effect("limiter", "Keeps true peaks under a ceiling, by looking ahead.", |rate| Limiter::new(rate, -1.0))
            .with_described_effect("gate", "Shuts while the input is quiet.", |rate| Gate::new(rate).linked())
            .with_described_effect("expander", "Makes what is quiet quieter.", |rate| Expander::new(rate).linked())
            .with_described_effect("envelope_follower", "Replaces a sound by its level.", EnvelopeFollower::new)
            .with_described_effect("clipper", "Distorts, from warm saturation to hard clipping.", |rate| Clipper::new(rate, ClipShape::Soft, 12.0))
            .with_described_effect("bit_crusher", "Lowers the bit depth and the sample rate.", |rate| BitCrusher::new(rate, 8.0))
            .with_described_effect("wavefolder", "Folds the wave back on itself.", |rate| Wavefolder::new(rate, 9.0))
            .with_described_effect("ring_modulator", "Multiplies by a sine.", |rate| RingModulator::new(rate, 300.0))
            .with_described_effect("chorus", "Thickens with copies that waver in pitch.", Chorus::new)
            .with_described_effect("flanger", "Sweeps a comb of notches.", Flanger::new)
            .with_described_effect("phaser", "Sweeps three notches.", Phaser::new)
            .with_described_effect("pitch_shift", "Transposes, at the same tempo.", |rate| PitchShift::new(rate, 0.0))
            .with_described_effect("delay", "A delay that bends the pitch when its time moves.", |rate| Delay::new(rate, Delay::TIME_S.max).with_time_s(0.25))
            .with_described_effect("echo", "Repeats that darken, and may alternate between the sides.", |rate| Echo::new(rate, 0.375))
            .with_described_effect("tape_echo", "Repeats that saturate and waver.", |rate| TapeEcho::new(rate, 0.35))
            .with_described_effect("reverb", "A room or a hall.", |rate| Reverb::new(rate, 2.0))
            .with_described_effect("convolver", "A recorded room or cabinet, whose file is the `impulse`.", |rate| Convolver::new(ImpulseResponse::unit(rate)))
            .with_described_effect("pan", "Moves the sound to one side, at equal power.", |rate| Pan::new(rate, 0.0))
            .with_described_effect("width", "Narrows the stereo image to mono, or widens it.", |rate| Width::new(rate, 1.0))
            .with_described_effect("haas", "Widens by delaying one side a few milliseconds.", |rate| Haas::new(rate, 0.012))
            .with_clip_key("convolver", "impulse", |rate, clip| ImpulseResponse::new(rate, clip).map(Convolver::new))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{AnyEffect, EffectConfig};
    use alloc::{format, string::String, vec::Vec};
    use dsp_core::testing::{Conformance, RATE};
    use dsp_core::{clip::Clip, param::Parameters, prelude::*};

    #[test]
    fn each_is_described_and_starts_at_the_defaults_of_its_table() {
        let catalog = EffectCatalog::built_in();
        for entry in catalog.iter() {
            assert!(entry.description().ends_with('.'), "{entry:?}");
            let table: Vec<_> = entry.build(RATE, Seed(1)).params().collect();
            assert_eq!(entry.params(), table);
        }
    }

    #[test]
    fn a_config_reaches_both_ends_of_each_range() {
        let catalog = EffectCatalog::built_in();
        for entry in catalog.iter() {
            for (index, info) in entry.params().into_iter().enumerate() {
                for end in [info.min, info.max] {
                    let config = EffectConfig::new(entry.name()).with(info, end);
                    let got = catalog.build(RATE, &config, Seed(1)).unwrap().param(index).unwrap();
                    assert!((got - end).abs() <= 1e-4 * end.abs(), "{config:?} gives {got}");
                }
            }
        }
    }

    /// Each on a thread of its name, which a failure then gives.
    #[test]
    fn each_keeps_the_promises_while_its_table_is_played() {
        let check = |entry: crate::EffectEntry| {
            let (name, table) = (String::from(entry.name()), entry.params());
            // The input must fall under a threshold, and a response must have a level to normalise.
            let setting = match &*name {
                "gate" => "threshold_db=-9 hysteresis_db=0 hold_s=0.001 floor_db=-40",
                "expander" => "threshold_db=0 ratio=20",
                "convolver" => "impulse=echo",
                _ => "",
            };
            let config = format!("{name} {setting}").parse().unwrap();
            let echo = (0..400).map(|n| if n == 300 { 0.5 } else { 0.0 }).collect();
            let catalog =
                EffectCatalog::built_in().with_clip("echo", Clip::new(8_000, echo, None).unwrap());
            let mut check = Conformance::stereo_effect(move |rate| {
                catalog.build(rate, &config, Seed(1)).unwrap()
            });
            if name == "phaser" || name == "resonator_bank" {
                check = check.lowest_rate_hz(16_000);
            }
            if name == "reverb" {
                // Its gain at any one pitch is a matter of chance, and differs between rates.
                check = check.random();
            }
            // A long glide of a delay's time is a leap in pitch, which the check takes for a click.
            let travel = if name == "delay" { [0.4, 0.5] } else { [0.4, 0.7] };
            for (index, info) in table.into_iter().enumerate() {
                let travel = if info.steps.is_some() { [0.0, 1.0] } else { travel };
                let [from, to] = travel.map(|position| info.value_at(position));
                let set = move |effect: &mut AnyEffect, value| effect.set_param(index, value);
                check = check.control(format!("{}", info.key).leak(), from..=to, set);
            }
            check.check();
        };
        let catalog = EffectCatalog::built_in();
        let failed = catalog.iter().filter(|&entry| {
            let (thread, entry) =
                (std::thread::Builder::new().name(entry.name().into()), entry.clone());
            thread.spawn(move || check(entry)).unwrap().join().is_err()
        });
        assert_eq!(failed.map(|entry| entry.name()).collect::<Vec<_>>(), [""; 0]);
    }
}
