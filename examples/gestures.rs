//! Three built-in gestures, each calm and then tense, and one with a pitch curve of our own.

use dspkit::gesture::curve::{Chord, Curve, Custom, Harmony, Pitch};
use dspkit::gesture::{Archetype, Context, Gesture, Phase, Registry, Timeline};
use dspkit::{io::wav, oscillator::Waveform, prelude::*};

const GAP_S: f64 = 0.2;

/// A chord that bounces like a ball, and higher under tension.
fn bounce() -> Archetype {
    let pitch = Custom::new(|canvas| {
        let (octaves, seconds) = (0.5 + canvas.tension, canvas.seconds());
        Curve::new(move |time_s| {
            let left = (1.0 - time_s / (0.7 * seconds)).max(1e-3);
            let through = (-3.0 * left.ln()).fract();
            220.0 * (octaves * left * left * 4.0 * through * (1.0 - through)).exp2()
        })
    });
    let mut archetype = Archetype::from_pitch(2.5, Pitch::Custom(pitch));
    archetype.waveform = Some(Waveform::Triangle);
    archetype.harmony = Some(Harmony::UnisonToChord {
        chord_type: Chord::Major,
        num_voices: 3,
        spread_phase: Phase::Impact,
    });
    archetype
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("gestures.wav".into());
    let rate = SampleRate::new(48_000)?;
    let mut registry = Registry::built_in();
    registry.register("BOUNCE", bounce())?;

    let (mut timeline, mut start_s) = (Timeline::new(rate), 0.0);
    for name in ["BRILLIANT", "BLUNDER", "CHECKMATE", "BOUNCE"] {
        let archetype = registry.get(name).ok_or("no such archetype")?;
        for (mood, context) in [("calm", Context::new(0.1, 0.0)), ("tense", Context::new(1.0, 0.6))]
        {
            println!("{start_s:5.1} s  {name}, {mood}");
            timeline.add(start_s, Gesture::new(rate, archetype, context, Seed(1))?)?;
            start_s += f64::from(archetype.seconds(context)) + GAP_S;
        }
    }

    wav::write(&path, &mut timeline)?;
    println!("wrote {}", path.display());
    Ok(())
}
