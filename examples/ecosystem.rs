//! Five voices start at random and tune themselves to a drone, while plucks find a common beat.
//!
//! No scale or metre is given. Halfway the drone moves and the mirror turns, and all must adapt.

use dspkit::io::wav;
use dspkit::life::species::{Articulation, Envelope};
use dspkit::life::{Ecosystem, Law, Phonation, Placement, Scenario, Species, Update};
use dspkit::{SampleRate, Seed};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("ecosystem.wav".into());

    let held = Species::harmonic()
        .with_phonation(Phonation::Hold)
        .with_articulation(Articulation::Drone { sway: 0.3 })
        .with_envelope(Envelope::adsr(0.5, 1.0, 1.0, 3.0));
    let mut voice = held.with_amp(0.08).with(Update::Brightness(0.3));
    voice.pitch.range_octaves = 1.5;
    voice.perception.novelty_bias = 0.4;
    let mut pluck = Species::harmonic()
        .with_amp(0.1)
        .with_phonation(Phonation::Clock)
        .with_envelope(Envelope::adsr(0.003, 0.4, 0.0, 0.4));
    pluck.pitch.range_octaves = 1.0;
    (pluck.phonation.density, pluck.phonation.beat_sync, pluck.body.spread) = (0.2, 1.0, 1.0);

    let mut scenario = Scenario::new();
    scenario.set_reverb(3.5, 0.3)?;
    // Harmonics up to the sixth make octaves, fifths and thirds, and no stranger intervals.
    scenario.set(Law::HarmonicLimit(6))?;
    scenario.set(Law::MirrorWeight(0.0))?;
    let drone = scenario.create(&held.locked(), 1, Placement::at(98.0))?;
    scenario.wait(2.0)?;
    scenario.create(&voice, 5, Placement::random(180.0..=600.0))?;
    scenario.wait(8.0)?;
    scenario.create(&pluck, 4, Placement::random_consonant(500.0..=1400.0))?;
    scenario.wait(12.0)?;
    scenario.set(Law::MirrorWeight(1.0))?;
    scenario.update(drone, Update::Hz(98.0 * 5.0 / 6.0))?;
    scenario.wait(18.0)?;

    let mut life = Ecosystem::new(SampleRate::new(48_000)?, &scenario, Seed(1))?;
    wav::write(&path, &mut life)?;
    println!("wrote {}", path.display());
    Ok(())
}
