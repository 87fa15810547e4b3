//! A moment of each renderer.

use crate::{BLOCK, Block};
use alloc::boxed::Box;
use core::error::Error;
use dspkit::arrange::{Preset, Track};
use dspkit::gesture::{Context, Gesture, Registry as Archetypes};
use dspkit::life::{Ecosystem, Phonation, Placement, Scenario, Species};
use dspkit::particles::{Cloud, ParticleConfig};
use dspkit::prelude::*;
use dspkit::psychoacoustics::{Score, Timbre};
use dspkit::synth::generator::Registry as Generators;
use dspkit::synth::rack::{Rack, RackConfig};

/// Half a second.
const BLOCKS: usize = 500;

/// Plays a rack, a track, a cloud and a gesture, then sends the consonance of some intervals.
pub fn play(mut send: impl FnMut(&Block)) -> Result<(), Box<dyn Error>> {
    let (rate, seed) = (SampleRate::new(48_000)?, Seed(1));
    let mut stream = |source: &mut dyn StereoSource| {
        let [mut left, mut right] = [[0.0; BLOCK]; 2];
        for _ in 0..BLOCKS {
            source.render(&mut left, &mut right);
            send(&left);
            send(&right);
        }
    };
    let rack = RackConfig::named("cellar").ok_or("no such rack")?;
    stream(&mut Rack::new(rate, &rack, &Generators::built_in(), seed)?);
    stream(&mut Track::new(rate, &Preset::acid(), seed)?);
    stream(&mut Cloud::new(rate, &ParticleConfig::rain(), seed)?);

    let archetypes = Archetypes::built_in();
    let blunder = archetypes.get("blunder").ok_or("no such archetype")?;
    for channel in Gesture::new(rate, blunder, Context::new(0.5, 0.5), seed)?.channels() {
        channel.as_chunks().0.iter().for_each(&mut send);
    }

    let timbre = Timbre::default();
    send(&core::array::from_fn(|i| {
        Score::of(timbre.chord(&[240.0, 240.0 + 5.0 * i as f32])).map_or(0.0, |s| s.consonance)
    }));

    let mut scenario = Scenario::new();
    scenario.create(&Species::harmonic().with_phonation(Phonation::Hold), 2, Placement::home())?;
    scenario.wait(1.0)?;
    let [mut left, mut right] = [[0.0; 4800]; 2];
    Ecosystem::new(rate, &scenario, seed)?.render(&mut left, &mut right);
    left.as_chunks().0.iter().for_each(&mut send);
    Ok(())
}
