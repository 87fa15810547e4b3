//! One kick drum, from a round house thump to an industrial slam over its own rumble.

use dspkit::io::wav;
use dspkit::synth::instrument::{Drum, Kick, Rumble};
use dspkit::{block, prelude::*};

const BEAT_S: f64 = 60.0 / 130.0;

/// For each two bars: the tuning in hertz, the drive, the click, the room and the rumble's level.
const VOICINGS: [[f32; 5]; 4] = [
    [55.0, 0.05, 0.15, 0.0, 0.0],
    [49.0, 0.35, 0.40, 0.2, 0.0],
    [46.0, 0.60, 0.60, 0.3, 0.4],
    [43.7, 0.95, 0.80, 0.7, 0.7],
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("kick.wav".into());
    let rate = SampleRate::new(48_000)?;
    let (mut kick, mut rumble) = (Kick::new(rate, Seed(1)), Rumble::new(rate).with_decay_s(1.2));
    let frames = rate.frames(BEAT_S) as usize;
    let (mut beat, mut roll) = (vec![0.0; frames], vec![0.0; frames]);
    let mut file = wav::Writer::<1>::create(&path, rate, None, wav::Options::default())?;

    let mut hits = VOICINGS.iter().flat_map(|voicing| [voicing; 8]).peekable();
    while hits.peek().is_some() || !rumble.is_idle() {
        if let Some(&[tune_hz, drive, click, room, rumble_level]) = hits.next() {
            kick.set_tune_hz(tune_hz);
            kick.set_drive(drive);
            kick.set_click(click);
            kick.set_room(room);
            kick.trigger(1.0);
            rumble.set_tune_hz(tune_hz);
            rumble.trigger(rumble_level);
        }
        kick.render(&mut beat);
        rumble.render(&mut roll);
        block::add(&mut beat, &roll);
        file.write([&beat])?;
    }
    file.finish()?;
    println!("wrote {}", path.display());
    Ok(())
}
