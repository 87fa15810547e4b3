//! A user's own sources, effects and traits, beside ours.

use crate::rate;
use dspkit::synth::generator::{Controls, Generator, Metadata, Output, Param, Registry};
use dspkit::synth::instrument::{Drum, Voice};
use dspkit::synth::rack::{Rack, RackConfig, SlotConfig};
use dspkit::{block, oscillator::Oscillator, prelude::*};

/// A constant, or a gain. It has only the methods that the release requires.
#[derive(Clone)]
struct Level(f32);

impl Processor for Level {
    fn sample_rate(&self) -> SampleRate {
        rate()
    }
    fn reset(&mut self) {}
    fn is_idle(&self) -> bool {
        self.0 == 0.0
    }
}

impl Source for Level {
    fn render(&mut self, out: &mut [f32]) {
        out.fill(self.0);
    }
}

impl Effect for Level {
    fn process(&mut self, block: &mut [f32]) {
        block.iter_mut().for_each(|x| *x *= self.0);
    }
}

impl Drum for Level {
    fn trigger(&mut self, velocity: f32) {
        self.0 = velocity;
    }
}

impl Voice for Level {
    fn note_on(&mut self, _: f32, velocity: f32) {
        self.0 = velocity;
    }
    fn note_off(&mut self) {
        self.0 = 0.0;
    }
    fn set_frequency_hz(&mut self, _: f32) {}
}

#[test]
fn they_combine_by_value_and_behind_pointers() {
    let effect: Box<dyn Effect> = Box::new(Level(0.5).then(Level(0.5)));
    let mut source: Box<dyn Source> = Box::new(Level(2.0).through(effect).mix(Level(0.25)));
    let mut out = [0.0; 4];
    source.render(&mut out);
    assert_eq!(out, [0.75; 4]);

    let mut effect: Box<dyn StereoEffect> = Box::new(Level(2.0).dual_mono());
    let mut source: Box<dyn StereoSource> = Box::new(source.stereo().take(1.0));
    let mut right = [0.0; 4];
    source.render(&mut out, &mut right);
    effect.process(&mut out, &mut right);
    assert_eq!((out, right, source.remaining_frames()), ([1.5; 4], [1.5; 4], Some(15_996)));
}

/// Gives every processor methods of the user's own. Were the prelude to gain one of these names,
/// a call of it would be ambiguous, or would go to ours.
macro_rules! own_methods {
    ($($method:ident)*) => {
        trait OwnMethods: Processor {
            $(fn $method(&self) -> &'static str { stringify!($method) })*
        }
        impl<T: Processor> OwnMethods for T {}

        #[test]
        fn a_users_extension_trait_keeps_its_methods() {
            fn call<T: Source + Effect + StereoSource + StereoEffect>(make: impl Fn() -> T) {
                $(assert_eq!(make().$method(), stringify!($method));)*
            }
            call(|| Both);
            $(assert_eq!(Level(1.0).$method(), stringify!($method));)*
        }
    };
}

own_methods! {
    tick tick_stereo next_sample process_sample process_frame render_events handle named name
    params param set_param find_param boxed mono to_mono aligned mix_aligned try_mix try_through
    wet_dry bypass feedback oversampled resampled delayed fade_in fade_out looped tail_frames
}

/// Silence, in mono and in stereo.
struct Both;

impl Processor for Both {
    fn sample_rate(&self) -> SampleRate {
        rate()
    }
    fn reset(&mut self) {}
    fn is_idle(&self) -> bool {
        true
    }
}

impl Source for Both {
    fn render(&mut self, out: &mut [f32]) {
        out.fill(0.0);
    }
}

impl Effect for Both {
    fn process(&mut self, _: &mut [f32]) {}
}

impl StereoSource for Both {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        left.fill(0.0);
        right.fill(0.0);
    }
}

impl StereoEffect for Both {
    fn process(&mut self, _: &mut [f32], _: &mut [f32]) {}
}

struct Hum(Oscillator);

impl Generator for Hum {
    fn set_controls(&mut self, controls: &Controls) {
        let [octaves, _, _, _, _] = controls.custom;
        self.0.set_frequency_hz(controls.frequency_hz * octaves.exp2());
    }
    fn render(&mut self, out: Output<'_>) {
        self.0.render(out.mono());
    }
    fn reset(&mut self) {
        self.0.reset();
    }
}

#[test]
fn a_users_generator_plays_in_a_rack() {
    let metadata = Metadata::new("hum").with_param(Param::new("octaves", "OCT", 0.0..=2.0, 1.0));
    let mut registry = Registry::new();
    registry.register(metadata, |rate, _| Hum(Oscillator::sine(rate, 100.0))).unwrap();
    let config = RackConfig::new([SlotConfig::new("hum")]);
    let [mut left, mut right] = [[0.0; 4000]; 2];
    Rack::new(rate(), &config, &registry, Seed(0)).unwrap().render(&mut left, &mut right);
    assert!(block::peak(&left) > 0.01);
}
