//! The list of dspkit's own effects. A name is the type's, in snake case.

use super::EffectCatalog;
use dsp_core::combinator::Gain;
use dsp_core::delay::{Delay, Echo};
use dsp_core::distortion::{BitCrusher, ClipShape, Clipper};
use dsp_core::dynamics::{Limiter, StereoCompressor};
use dsp_core::filter::{Biquad, DcBlocker, Ladder, OnePole, Svf};
use dsp_core::reverb::Reverb;
use dsp_core::stereo::{Haas, Pan, Width};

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
            .with_described_effect("compressor", "Evens out the level, with one gain for both sides.", |rate| StereoCompressor::stereo(rate, -18.0, 3.0))
            .with_described_effect("limiter", "Keeps true peaks under a ceiling, by looking ahead.", |rate| Limiter::new(rate, -1.0))
            .with_described_effect("clipper", "Distorts, from warm saturation to hard clipping.", |rate| Clipper::new(rate, ClipShape::Soft, 12.0))
            .with_described_effect("bit_crusher", "Lowers the bit depth and the sample rate.", |rate| BitCrusher::new(rate, 8.0))
            .with_described_effect("delay", "A delay that bends the pitch when its time moves.", |rate| Delay::new(rate, Delay::TIME_S.max).with_time_s(0.25))
            .with_described_effect("echo", "Repeats that darken, and may alternate between the sides.", |rate| Echo::new(rate, 0.375))
            .with_described_effect("reverb", "A room or a hall.", |rate| Reverb::new(rate, 2.0))
            .with_described_effect("pan", "Moves the sound to one side, at equal power.", |rate| Pan::new(rate, 0.0))
            .with_described_effect("width", "Narrows the stereo image to mono, or widens it.", |rate| Width::new(rate, 1.0))
            .with_described_effect("haas", "Widens by delaying one side a few milliseconds.", |rate| Haas::new(rate, 0.012))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{AnyEffect, EffectConfig};
    use alloc::{format, string::String, vec::Vec};
    use dsp_core::testing::{Conformance, RATE};
    use dsp_core::{param::Parameters, prelude::*};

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
            let mut check = Conformance::stereo_effect(move |rate| entry.build(rate, Seed(1)));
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
