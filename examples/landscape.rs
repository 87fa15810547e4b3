//! Chimes that pick their own pitches by listening to a drone of C and G.
//!
//! No scale is given. Halfway, the landscape is mirrored, and the same rule turns major to minor.

use dspkit::io::wav;
use dspkit::psychoacoustics::{HearingConfig, Listener, Timbre};
use dspkit::{SampleRate, Seed, math, music::Note};

const C_HZ: f32 = 523.25;
const STEPS: usize = 64;
const STEP_S: f32 = 0.3;
const RING_S: f32 = 3.0;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("landscape.wav".into());
    let (rate, mut rng) = (SampleRate::new(48_000)?, Seed(1).rng());
    let (step, ring) = (rate.frames(STEP_S) as usize, rate.frames(RING_S) as usize);
    let sine = |hz: f32, frame| {
        math::sin_cycles((f64::from(hz) * rate.seconds(frame as u64)).fract() as f32)
    };

    let frames = STEPS * step + ring;
    let drone: Vec<f32> = (0..frames)
        .map(|frame| {
            let swell = math::smoothstep(frame.min(frames - 1 - frame) as f32 / (4 * step) as f32);
            0.1 * swell * (sine(C_HZ, frame) + sine(1.5 * C_HZ, frame))
        })
        .collect();
    let mut mix = [drone.clone(), drone.clone()];

    // Harmonics up to the sixth make octaves, fifths and thirds, and no stranger intervals.
    let mut config = HearingConfig::default();
    config.harmonicity.harmonic_limit = 6;
    let mut listener = Listener::new(rate, &config)?;
    let (chime, mut last_hz) = (Timbre::harmonic(4, 2.0), C_HZ);

    for (index, heard) in (1..).zip(drone.chunks(step).take(STEPS)) {
        listener.set_mirror_weight(if index <= STEPS / 2 { 0.0 } else { 1.0 });
        listener.listen(heard);

        // The drone's own octaves fit best of all, so only the bass may have them.
        let octaves_hz = [0.5, 0.75, 1.0, 1.5, 2.0, 3.0].map(|ratio| ratio * C_HZ);
        let search = match index % 4 {
            1 => listener.landscape().pitches(0.5 * C_HZ..=0.8 * C_HZ),
            _ => listener.landscape().pitches(0.5 * C_HZ..=3.0 * C_HZ).avoiding(octaves_hz, 0.3),
        };
        let Some(pitch) = search.avoiding([last_hz], 0.3).draw_peak(&mut rng, 30.0) else {
            continue;
        };
        last_hz = pitch.hz;
        print!("{}{}", Note::from_hz(pitch.hz), if index % 16 == 0 { "\n" } else { " " });

        let gains = math::pan_gains(rng.uniform(-0.7..=0.7));
        for frame in 0..ring {
            let age_s = frame as f32 / rate.hz();
            let envelope = math::smoothstep(age_s / 0.005) * (1.0 - age_s / RING_S).powi(7);
            let tone: f32 = chime.note(pitch.hz).map(|p| p.amplitude * sine(p.hz, frame)).sum();
            for (channel, gain) in mix.iter_mut().zip(gains) {
                channel[index * step + frame] += 0.3 * gain * envelope * tone;
            }
        }
    }

    let mut file = wav::Writer::create(&path, rate, Some(frames as u64), wav::Options::default())?;
    file.write([&mix[0], &mix[1]])?;
    file.finish()?;
    println!("wrote {}", path.display());
    Ok(())
}
