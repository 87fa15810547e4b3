//! A generator of your own, in one file: a sine through a wavefolder that each note opens.
//!
//! The rack adds the rest: polyphony, DC blocker, limiter, filter, envelope, clock and MIDI.

use dspkit::block::CHUNK;
use dspkit::io::wav;
use dspkit::synth::generator::{Controls, Generator, Metadata, Output, Param, Registry};
use dspkit::synth::rack::{ClockRate, Rack, RackConfig, SlotConfig};
use dspkit::{Smoother, math, modulation::Percussive, oscillator::Oscillator, prelude::*};

struct Folder {
    sine: Oscillator,
    folds: Smoother,
    bloom: Percussive,
}

impl Generator for Folder {
    fn set_controls(&mut self, controls: &Controls) {
        let [folds, bloom_s, ..] = controls.custom;
        self.sine.set_frequency_hz(controls.frequency_hz);
        self.folds.set(folds);
        self.bloom.set_decay_s(bloom_s);
    }

    fn trigger(&mut self, velocity: f32) {
        self.bloom.trigger(velocity);
    }

    fn render(&mut self, out: Output<'_>) {
        let mut bloom = [0.0; CHUNK];
        for chunk in out.mono().chunks_mut(CHUNK) {
            self.sine.render(chunk);
            self.bloom.render(&mut bloom[..chunk.len()]);
            for (sample, bloom) in chunk.iter_mut().zip(bloom) {
                *sample = 0.7 * math::sin_cycles((0.15 + self.folds.tick() * bloom) * *sample);
            }
        }
    }

    fn reset(&mut self) {
        self.sine.reset();
        self.folds.reset();
        self.bloom.reset();
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("custom_generator.wav".into());
    let metadata = Metadata::new("folder")
        .with_param(Param::new("folds", "FLD", 0.0..=3.0, 1.4))
        .with_param(Param::new("bloom", "BLM", 0.05..=4.0, 0.8).exp().with_unit("s"));
    let mut registry = Registry::built_in();
    registry.register(metadata, |rate, _seed| Folder {
        sine: Oscillator::sine(rate, 220.0),
        folds: Smoother::new(rate, 0.0, 0.0..=3.0),
        bloom: Percussive::new(rate, 0.002, 0.8),
    })?;

    let mut lead = SlotConfig::new("folder");
    lead.steps = "A2! . E3 A3? . C4 . B3? E3! . G3 . D4? E4 .".into();
    (lead.clock, lead.voices, lead.spread) = (Some(ClockRate::X4), Some(4), Some(0.6));
    (lead.echo, lead.reverb) = (0.3, 0.25);
    let mut kick = SlotConfig::new("kick_808");
    (kick.frq, kick.dec, kick.gain_db) = (Some(55.0), Some(0.5), 3.0);
    let mut config = RackConfig::new([lead, kick]);
    config.bpm = 104.0;

    let rack = Rack::new(SampleRate::new(48_000)?, &config, &registry, Seed(0))?;
    wav::write(&path, &mut rack.take(18.4))?;
    println!("wrote {}", path.display());
    Ok(())
}
