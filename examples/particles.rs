//! A shower passes, and the wind before and after it stirs a set of pentatonic chimes.
//!
//! Both are endless clouds. Only their densities change, as a game would change them.

use dspkit::music::{PitchClass, Scale};
use dspkit::particles::{Cloud, NoteSet, ParticleConfig};
use dspkit::{block, io::wav, prelude::*};
use std::f32::consts::PI;

const WEATHER_S: f32 = 20.0;
const RING_OUT_S: f32 = 2.5;
const BLOCK: usize = 480;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("particles.wav".into());
    let rate = SampleRate::new(48_000)?;
    let mut rain = Cloud::new(rate, &ParticleConfig::rain(), Seed(1))?;

    let mut config = ParticleConfig::wind_chimes();
    (config.pitch_range_hz, config.decay_rate_range) = ([440.0, 1800.0], [-6.0, -4.0]);
    let mut chimes = Cloud::new(rate, &config, Seed(2))?;
    let mut scale = NoteSet::new("D".parse::<PitchClass>()?, Scale::MajorPentatonic);

    let mut file = wav::Writer::create(&path, rate, None, wav::Options::default())?;
    let [mut left, mut right, mut wet_left, mut wet_right] = [[0.0; BLOCK]; 4];
    for frame in (0..rate.frames(WEATHER_S + RING_OUT_S)).step_by(BLOCK) {
        let progress = (rate.seconds(frame) as f32 / WEATHER_S).min(1.0);
        rain.set_density((PI * progress).sin().powi(4));
        chimes.set_density(0.07 * (2.0 * PI * progress).sin().abs());

        chimes.render_guided(&mut left, &mut right, &mut scale);
        rain.render(&mut wet_left, &mut wet_right);
        block::add_scaled(&mut left, &wet_left, 0.4);
        block::add_scaled(&mut right, &wet_right, 0.4);
        file.write([&left, &right])?;
    }
    file.finish()?;
    println!("wrote {}", path.display());
    Ok(())
}
