//! Struct literals, matches without a wildcard, and the traits that types have by their fields.

use crate::rate;
use dspkit::analysis::{
    Analyzer, OnsetBand,
    meter::{Meter, MixBand},
};
use dspkit::combinator::{Chain, Doubled, DualMono, Mix};
use dspkit::modulation::{Destination, ModMatrix};
use dspkit::music::{Key, Mode, PitchClass};
use dspkit::synth::{generator, instrument, poly::PolySynth, rack, struck};
use dspkit::{arrange, gesture, life, particles, psychoacoustics};
use dspkit::{delay, distortion, dynamics, filter, oscillator::Oscillator, prelude::*, reverb};
use std::fmt::Debug;

#[test]
fn structs_with_only_public_fields_are_built_by_literals() {
    let sine = || Oscillator::sine(rate(), 1000.0);
    let blocker = || filter::DcBlocker::new(rate());
    let source = Doubled { source: Mix { first: sine(), second: sine() } };
    let mut chain = Chain { first: source, second: DualMono { left: blocker(), right: blocker() } };
    let [mut left, mut right] = [[0.0; 64]; 2];
    chain.render(&mut left, &mut right);
    assert!(left == right && dspkit::block::peak(&left) > 1.9);

    let mut matrix = ModMatrix { destinations: [Destination::linear(rate(), 1.0, [2.0])] };
    matrix.render([&[3.0; 64]], [&mut left]);
    assert_eq!(left, [7.0; 64]);

    assert_eq!("Am".parse(), Ok(Key { tonic: PitchClass::new(9), mode: Mode::Minor }));
    let partial = psychoacoustics::Partial { hz: 440.0, amplitude: 0.5 };
    assert_eq!(partial, psychoacoustics::Partial::new(440.0, 0.5));
}

const _: fn(Mode, OnsetBand, MixBand, gesture::Phase) = |mode, onsets, band, phase| {
    use gesture::Phase::{Bloom, Decay, Impact, PreShadow, Residue};
    use {MixBand as B, OnsetBand as O};
    let (Mode::Major | Mode::Minor) = mode;
    let (O::Sub | O::Low | O::Mid | O::MidHigh | O::High) = onsets;
    let (B::DeepSub | B::Sub | B::Low | B::LowMid | B::Mid | B::MidHigh | B::High | B::Air) = band;
    let (PreShadow | Impact | Bloom | Decay | Residue) = phase;
};

const _: [(); 5] = [(); generator::MAX_CUSTOM_PARAMS];

const fn is_a_value<T: Clone + Debug + Send + Sync + 'static>() {}
const fn goes_to_the_audio_thread<T: Debug + Send + 'static>() {}

const _: () = {
    is_a_value::<(Oscillator, filter::Ladder, filter::Svf, filter::Biquad, distortion::Clipper)>();
    is_a_value::<(delay::Delay, delay::Echo, reverb::Reverb, dynamics::Limiter)>();
    is_a_value::<(instrument::Kick, instrument::Acid, instrument::Pad, PolySynth)>();
    is_a_value::<(struck::Karplus, struck::Modal, particles::Cloud, particles::ParticleConfig)>();
    is_a_value::<(generator::Registry, generator::Metadata, rack::RackConfig, rack::SlotConfig)>();
    is_a_value::<(arrange::Preset, arrange::Score, life::Scenario, life::Species)>();
    is_a_value::<(gesture::Registry, gesture::Archetype, gesture::Gesture, gesture::Plan)>();
    is_a_value::<(psychoacoustics::Listener, psychoacoustics::Nsgt, Analyzer, Meter)>();
    goes_to_the_audio_thread::<(rack::Rack, rack::Remote, arrange::Track, life::Ecosystem)>();
    goes_to_the_audio_thread::<(gesture::Timeline, gesture::Remote, dspkit::SongPlayer)>();
};
