//! A live set on the built-in rack `cellar`: parts come in, the 303's filter opens, and the stabs
//! change their generator while they play.
//!
//! In a program with a sound card the `Rack` moves to the audio callback, and the `Remote` stays
//! with the interface. Here one loop takes both parts.

use dspkit::io::wav;
use dspkit::prelude::*;
use dspkit::synth::generator::{Control, Registry};
use dspkit::synth::rack::{Rack, RackConfig, Setting};

const BARS: usize = 16;
const ACID: usize = 4;
const STABS: usize = 6;
/// The bar in which each slot comes in.
const ENTRIES: [usize; 8] = [0, 4, 2, 6, 0, 4, 4, 0];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("rack.wav".into());
    let rate = SampleRate::new(48_000)?;
    let mut config = RackConfig::named("cellar").ok_or("there is no such rack")?;
    config.slots.iter_mut().zip(ENTRIES).for_each(|(slot, bar)| slot.mute = bar > 0);
    let (mut rack, mut remote) = Rack::with_remote(rate, &config, &Registry::built_in(), Seed(0))?;

    let beat = rate.frames(rack.tempo().seconds(1.0)) as usize;
    let (mut left, mut right) = (vec![0.0; beat], vec![0.0; beat]);
    let mut file = wav::Writer::<2>::create(&path, rate, None, wav::Options::default())?;

    // Two more bars let the echo and the reverb die away.
    for beat in 0..4 * (BARS + 2) {
        for (slot, entry) in ENTRIES.into_iter().enumerate() {
            remote.set(slot, Setting::Mute(!(entry..BARS).contains(&(beat / 4))))?;
        }
        let cutoff_hz = 200.0 * (3.0 * beat as f32 / (4 * BARS) as f32).exp2();
        remote.set(ACID, Setting::Control(Control::Cutoff, cutoff_hz))?;
        match beat {
            32 => remote.set_generator(STABS, "fm")?,
            48 => remote.set_generator(STABS, "hoover")?,
            _ => {}
        }
        rack.render(&mut left, &mut right);
        file.write([&left, &right])?;
    }
    file.finish()?;
    println!("wrote {}", path.display());
    Ok(())
}
