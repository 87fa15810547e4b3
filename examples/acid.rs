//! Sixteen bars of a 303 line over a kick and hats, side-chained and limited.

use dspkit::modulation::{Lfo, LfoShape, Sidechain};
use dspkit::music::{Euclid, Note, Tempo};
use dspkit::synth::instrument::{Acid, Drum, Hats, Kick, Voice};
use dspkit::{delay::Echo, dynamics::Limiter, io::wav, prelude::*};

const STEPS: u32 = 16 * 16;
/// Steps left at the end for the echo to die away.
const TAIL_STEPS: u32 = 16;
const ROOT: f32 = 33.0;
/// Semitones over the root to choose from, in A Phrygian.
const INTERVALS: [f32; 8] = [0.0, 0.0, 0.0, 12.0, 12.0, 1.0, 7.0, 10.0];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("acid.wav".into());
    let (rate, tempo, seed) = (SampleRate::new(48_000)?, Tempo::new(132.0)?, Seed(303));

    let (gates, accents) = (Euclid::new(11, 16)?, Euclid::new(5, 16)?.rotated(3));
    let mut rng = seed.rng();
    let line = [(); 32].map(|()| {
        let interval = INTERVALS[rng.below(8) as usize];
        (Note(ROOT + interval).hz(), rng.chance(0.25))
    });

    let mut acid = Acid::new(rate).with_resonance(0.9).with_drive(0.6);
    let mut duck = Sidechain::new(rate);
    let mut echo = Echo::synced(rate, tempo, 0.75).with_mix(0.15);
    let (mut kick, mut hats) = (Kick::new(rate, seed), Hats::new(rate, seed));
    let mut sweep = Lfo::synced(rate, LfoShape::Sine, tempo, 64.0).with_phase(0.75);
    let mut limiter = Limiter::new(rate, -1.0);

    let mut file = wav::Writer::create(&path, rate, None, wav::Options::default())?;
    let step_start = |step: u32| tempo.frame(rate, f64::from(step) / 4.0) as usize;
    for step in 0..STEPS + TAIL_STEPS {
        let frames = step_start(step + 1) - step_start(step);
        let (hz, slide) = line[step as usize % line.len()];
        acid.set_cutoff_hz(320.0 * (1.2 * sweep.advance(frames)).exp2());
        if step < STEPS && gates.is_hit(step) {
            acid.play(hz, accents.is_hit(step), slide);
        } else {
            acid.note_off();
        }
        match step % 4 {
            _ if step >= STEPS => {}
            0 => {
                kick.trigger(1.0);
                duck.trigger();
            }
            2 => hats.trigger_open(0.6),
            _ => hats.trigger(rng.uniform(0.3..=0.5)),
        }

        // A chain of borrowed parts is cheap to build, and leaves them free to be played.
        let bass = (&mut acid).through(&mut duck).stereo().through(&mut echo);
        let drums = (&mut kick).stereo().mix((&mut hats).pan(0.2));
        let (mut left, mut right) = (vec![0.0; frames], vec![0.0; frames]);
        bass.mix(drums).gain(1.5).through(&mut limiter).render(&mut left, &mut right);
        file.write([&left, &right])?;
    }
    file.finish()?;
    println!("wrote {}", path.display());
    Ok(())
}
