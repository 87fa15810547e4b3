//! An effect of your own, written once, then put on a `Poly`, a rack's slot and a track's part.

use dspkit::arrange::{Preset, Track};
use dspkit::mix::{EffectConfig, Route};
use dspkit::modulation::{Lfo, LfoShape};
use dspkit::synth::rack::{EnvSource, Modulator, Rack, RackConfig, SlotConfig};
use dspkit::synth::{catalog::Catalog, play::Playable, poly::Poly, struck::Modal};
use dspkit::{Smoother, event::NoteEvent, io::wav, params, prelude::*};

/// Rocks the sound from side to side, as an electric piano's amplifier does.
struct Rocker {
    params: RockerParams,
    lfo: Lfo,
    depth: Smoother,
}

params! {
    impl Rocker, self.params: RockerParams;

    /// Rocks a second.
    rate_hz in 0.1..=20.0 = 5.0 => self.lfo.set_frequency_hz(rate_hz);
    /// How far each side dips.
    depth in 0.0..=1.0 = 0.8 => self.depth.set(depth);
}

impl Rocker {
    fn new(rate: SampleRate) -> Self {
        let (lfo, depth) =
            (Lfo::new(rate, LfoShape::Sine, 0.0), Smoother::new(rate, 0.0, 0.0..=1.0));
        Self { params: RockerParams::default(), lfo, depth }.with_defaults()
    }
}

impl Processor for Rocker {
    fn sample_rate(&self) -> SampleRate {
        self.lfo.sample_rate()
    }

    fn reset(&mut self) {
        self.lfo.reset();
        self.depth.reset();
    }

    /// It has no tail.
    fn is_idle(&self) -> bool {
        true
    }
}

impl StereoEffect for Rocker {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in left.iter_mut().zip(right) {
            let (side, dip) = (self.lfo.advance(1), 0.5 * self.depth.tick());
            *left *= 1.0 - dip * (1.0 + side);
            *right *= 1.0 - dip * (1.0 - side);
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("own_effect.wav".into());
    let rate = SampleRate::new(48_000)?;
    let mut file = wav::Writer::create(&path, rate, None, wav::Options::default())?;
    let mut play = |source: &mut dyn StereoSource| {
        let (mut left, mut right) = (vec![0.0; 192_000], vec![0.0; 192_000]);
        source.render(&mut left, &mut right);
        file.write([&left, &right])
    };

    let mut bars = Poly::<_, 4>::new(|| Modal::new(rate).with_decay_s(4.0));
    for pitch in [57.0, 64.0, 67.0, 72.0] {
        bars.handle(NoteEvent::note_on(pitch, 0.4));
    }
    play(&mut bars.through(Rocker::new(rate)))?;

    // In a rack, an LFO speeds it up and slows it down.
    let catalog = Catalog::built_in().with_effect("rocker", Rocker::new);
    let mut slot = SlotConfig::new("additive");
    (slot.env, slot.effects) = (Some(EnvSource::Off), vec![EffectConfig::new("rocker")]);
    let mut config = RackConfig::new([slot]);
    config.modulators.insert("swell".into(), Modulator::lfo(8.0));
    config.routes.push(Route::new("swell", Rocker::RATE_HZ.under("rocker").under("1"), 0.2));
    play(&mut Rack::new(rate, &config, &catalog, Seed(1))?)?;

    let mut preset = Preset::named("acid").ok_or("no such preset")?.groove(2);
    let line = preset.parts.iter_mut().find(|part| part.name == "acid").ok_or("no such part")?;
    line.sound.effects.push(EffectConfig::new("rocker").with(Rocker::RATE_HZ, 2.2));
    play(&mut Track::with_catalog(rate, &preset, &catalog, Seed(1))?)?;

    file.finish()?;
    println!("wrote {}", path.display());
    Ok(())
}
