//! A game's mixer: a walk through wind, a fight whose cues duck the music, and a pause menu.
//!
//! Here the game and the audio take turns, to write a file. In a real game the mixer goes to the
//! sound card's thread, and the remote stays with the game.

use dspkit::arrange::{Preset, Track};
use dspkit::gesture::{Context, Gesture, Registry};
use dspkit::mix::{BusId, Mixer, Playback, Strip};
use dspkit::{filter::Svf, io::wav, oscillator::Noise, prelude::*, reverb::Reverb};

/// The game runs at 60 frames a second.
const BLOCK: usize = 800;
/// The second, name and position of each cue.
const CUES: [(u32, &str, f32); 4] =
    [(3, "MOVE", -0.5), (11, "BLUNDER", 0.4), (22, "BRILLIANT", -0.3), (27, "CHECKMATE", 0.0)];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("game.wav".into());
    let (rate, seed, registry) = (SampleRate::new(48_000)?, Seed(7), Registry::built_in());

    let (mut mixer, mut remote) = Mixer::with_remote(rate, 64);
    let cave =
        remote.add_bus(Strip::new().with_insert("reverb", Reverb::new(rate, 2.5).with_mix(1.0)))?;
    let cues = remote.add_bus(Strip::new().with_gain_db(-3.0).with_send(cave, 0.3))?;
    let music = Strip::new().with_insert("muffle", Svf::new(rate, 20_000.0)).with_gain_db(-6.0);
    // A high threshold lets the music back in under a cue's tail.
    let music = music.ducked_by(cues).with_duck_depth_db(7.0).with_duck_threshold_db(-15.0);
    let music = remote.add_bus(music)?;

    let wind = Noise::pink(rate, seed).through(Svf::new(rate, 400.0).with_q(2.0));
    let wind = Playback::with_params(wind).with_gain_db(-14.0).with_fade_in_s(2.0);
    let wind = remote.play(BusId::MASTER, wind)?;
    let calm = Track::new(rate, &Preset::nocturne().groove(16), seed)?;
    let calm = remote.play(music, Playback::new(calm).with_gain_db(-5.0).with_fade_in_s(4.0))?;
    let fight = Track::new(rate, &Preset::dark().groove(16), seed)?;
    let fight = remote.swap(calm, Playback::new(fight).with_start_s(8.0), 1.0)?;

    let mut file = wav::Writer::create(&path, rate, None, wav::Options::default())?;
    for tick in 0..34 * 60 {
        let gust = (remote.now_s() * 0.9).sin() as f32;
        remote.set_param(wind, Svf::CUTOFF_HZ, 500.0 * gust.exp2())?;
        for (_, name, pan) in CUES.into_iter().filter(|cue| cue.0 * 60 == tick) {
            let archetype = registry.get(name).ok_or("no such archetype")?;
            let cue = Gesture::new(rate, archetype, Context::new(0.6, 0.2), seed)?;
            remote.play(cues, Playback::new(cue).with_pan(pan))?;
        }
        match (tick / 60, tick % 60) {
            (8, 0) => remote.stop(wind, 3.0)?,
            (16, 0) => remote.set_param(music, "muffle.cutoff_hz", 350.0)?,
            (19, 0) => remote.set_param(music, "muffle.cutoff_hz", 20_000.0)?,
            (27, 0) => remote.stop(fight, 2.0)?,
            _ => {}
        }

        let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
        mixer.render(&mut left, &mut right);
        file.write([&left, &right])?;
    }
    file.finish()?;
    println!("wrote {}", path.display());
    Ok(())
}
