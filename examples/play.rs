//! Plays an acid track on the sound card, and steers it from the main thread while it runs.
//!
//! `cargo run --release --features playback --example play [SECONDS]`

use dspkit::arrange::{Preset, Track};
use dspkit::io::{host::Controlled, playback::Device};
use dspkit::prelude::*;
use std::{error::Error, f32::consts::TAU, process::ExitCode, thread, time::Duration};

/// How often the filter is moved. The track glides between the steps.
const STEP: Duration = Duration::from_millis(10);
const SWEEP_S: f32 = 8.0;

fn play() -> Result<(), Box<dyn Error>> {
    let seconds: f32 = match std::env::args().nth(1) {
        Some(text) => text.parse().map_err(|_| format!("`{text}` is no number of seconds"))?,
        None => 4.0 * SWEEP_S,
    };

    let device = Device::open()?;
    let rate = device.sample_rate();
    let mut track = Track::new(rate, &Preset::acid().groove(16), Seed(7))?;
    track.set_looping(true);
    track.set_cutoff_hz(300.0);

    // From here on the track belongs to the card's thread, and only the remote reaches it.
    let (track, mut cutoff) = Controlled::with_remote(track, Track::set_cutoff_hz);
    let stream = device.play(track)?;
    println!("playing {seconds} s on {device}: {} Hz, {} channels", rate.get(), device.channels());

    for step in 0..(seconds / STEP.as_secs_f32()) as u32 {
        let openness = 0.5 - 0.5 * (TAU * (STEP * step).as_secs_f32() / SWEEP_S).cos();
        cutoff.send(300.0 * 60_f32.powf(openness))?;
        thread::sleep(STEP);
    }
    stream.stop()?;
    Ok(())
}

fn main() -> ExitCode {
    if let Err(error) = play() {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
