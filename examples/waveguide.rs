//! A clarinet, a sample at a time: a reed drives a tube, whose bell is a filter in the loop.
//!
//! It is the digital waveguide of Julius O. Smith ("Efficient simulation of the reed-bore and
//! bow-string mechanisms", 1986).

use dspkit::filter::{DcBlocker, OnePole};
use dspkit::oscillator::{Noise, Oscillator};
use dspkit::{Smoother, delay::DelayLine, io::wav, modulation::Adsr, prelude::*, units};

const TUNE: [(f32, f32); 9] = [
    (50.0, 0.6),
    (57.0, 0.3),
    (60.0, 0.3),
    (62.0, 0.9),
    (65.0, 0.3),
    (64.0, 0.3),
    (60.0, 0.3),
    (57.0, 0.6),
    (62.0, 1.8),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("waveguide.wav".into());
    let rate = SampleRate::new(48_000)?;
    let (mut tube, mut bell) = (DelayLine::new(rate, 0.01), OnePole::low_pass(rate, 2_500.0));
    let mut breath = Adsr::new(rate).with_attack_s(0.04).with_sustain(0.9).with_release_s(0.08);
    let (mut air, mut vibrato) = (Noise::white(rate, Seed(1)), Oscillator::sine(rate, 5.0));
    let (mut length, mut dc_blocker) =
        (Smoother::new(rate, 160.0, 2.0..=480.0), DcBlocker::new(rate));

    let mut out = Vec::new();
    for (note, seconds) in TUNE {
        // A wave goes round twice in a period, and the bell's lag is part of the way.
        let hz = units::note_to_hz(note);
        length.set(rate.hz() / hz * (0.5 + bell.response(hz).arg() / std::f32::consts::TAU));
        breath.gate_on(0.8);
        for frame in 0..rate.frames(seconds) {
            if frame == rate.frames(0.85 * seconds) {
                breath.gate_off();
            }
            let mouth = breath.tick() * (1.0 + 0.04 * air.tick() + 0.03 * vibrato.tick());
            let returning = -0.95 * bell.process_sample(tube.read(length.tick()));
            let across_reed = returning - mouth;
            tube.push(mouth + across_reed * (0.7 - 0.3 * across_reed).clamp(-1.0, 1.0));
            out.push(0.4 * dc_blocker.process_sample(returning));
        }
    }
    let mut file = wav::Writer::create(&path, rate, None, wav::Options::default())?;
    file.write([&out])?;
    file.finish()?;
    println!("wrote {}", path.display());
    Ok(())
}
