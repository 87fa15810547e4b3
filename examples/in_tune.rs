//! Chimes over four chords: first as they fall, then twice more with an ear on the music.
//!
//! No key is given, and the chords are in none. The loop is what an audio callback would run.

use dspkit::oscillator::{Oscillator, Waveform};
use dspkit::particles::{Cloud, ParticleConfig, PitchGuide, Unguided};
use dspkit::{block, in_tune::Ear, io::wav, math, music::Note, prelude::*};

const CHORDS: [[&str; 4]; 4] = [
    ["C3", "G3", "C4", "E4"],
    ["Ab2", "Eb3", "C4", "Eb4"],
    ["E3", "B3", "E4", "G#4"],
    ["G2", "D3", "B3", "D4"],
];
const BLOCK: usize = 480;
const BLOCKS_IN_A_BAR: usize = 280;
const BARS: usize = 12;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("in_tune.wav".into());
    let rate = SampleRate::new(48_000)?;
    let mut config = ParticleConfig::wind_chimes();
    (config.pitch_range_hz, config.decay_rate_range) = ([480.0, 1700.0], [-8.0, -6.0]);
    let mut chimes = Cloud::new(rate, &config, Seed(3))?;
    let mut ear = Ear::new(rate);

    let mut file = wav::Writer::create(&path, rate, None, wav::Options::default())?;
    let [mut left, mut right, mut voice] = [[0.0; BLOCK]; 3];
    for (bar, chord) in CHORDS.iter().cycle().take(BARS).enumerate() {
        let mut pad = Vec::new();
        for note in chord {
            pad.push(Oscillator::new(rate, Waveform::Triangle, note.parse::<Note>()?.hz()));
        }
        for index in 0..BLOCKS_IN_A_BAR {
            let mut music = [0.0; BLOCK];
            for oscillator in &mut pad {
                oscillator.render(&mut voice);
                block::add_scaled(&mut music, &voice, 0.08);
            }
            for (frame, x) in (index * BLOCK..).zip(&mut music) {
                let from_edge = frame.min(BLOCKS_IN_A_BAR * BLOCK - 1 - frame);
                *x *= math::smoothstep(from_edge as f32 / rate.hz() / 0.15);
            }

            ear.listen(&music, &music);
            let guide: &mut dyn PitchGuide = if bar < 4 { &mut Unguided } else { &mut ear };
            chimes.set_density(if index > 25 { 0.07 } else { 0.0 });
            chimes.render_guided(&mut left, &mut right, guide);
            block::add(&mut left, &music);
            block::add(&mut right, &music);
            file.write([&left, &right])?;
        }
    }
    chimes.set_density(0.0);
    while !chimes.is_idle() {
        chimes.render(&mut left, &mut right);
        file.write([&left, &right])?;
    }
    file.finish()?;
    println!("wrote {}", path.display());
    Ok(())
}
