//! A voice of your own, written once, then played by `Poly`, a rack and a track in turn.

use dspkit::arrange::{Preset, Track, preset::Sound};
use dspkit::synth::rack::{ClockRate, Rack, RackConfig, SlotConfig};
use dspkit::synth::{catalog::Catalog, instrument::Voice, play::Playable, poly::Poly};
use dspkit::{event::NoteEvent, filter::Svf, modulation::Adsr, oscillator::Oscillator};
use dspkit::{io::wav, params, prelude::*};

/// A saw through a low-pass that follows the key.
struct Reed {
    params: ReedParams,
    saw: Oscillator,
    filter: Svf,
    envelope: Adsr,
}

params! {
    impl Reed, self.params: ReedParams;

    /// The cutoff, as a multiple of the pitch.
    brightness in 1.0..=16.0 = 4.0 => self.set_frequency_hz(self.saw.frequency_hz());
    /// How long a note rings on.
    release_s in 0.01..=4.0 = 0.3 => self.envelope.set_release_s(release_s);
}

impl Reed {
    fn new(rate: SampleRate) -> Self {
        let (saw, filter) = (Oscillator::saw(rate, 220.0), Svf::new(rate, 880.0));
        let envelope = Adsr::new(rate).with_decay_s(0.2).with_sustain(0.5);
        Self { params: ReedParams::default(), saw, filter, envelope }.with_defaults()
    }
}

impl Processor for Reed {
    fn sample_rate(&self) -> SampleRate {
        self.saw.sample_rate()
    }

    fn reset(&mut self) {
        self.saw.reset();
        self.filter.reset();
        self.envelope.reset();
    }

    fn is_idle(&self) -> bool {
        self.envelope.is_idle()
    }
}

impl Source for Reed {
    fn render(&mut self, out: &mut [f32]) {
        self.saw.render(out);
        self.filter.process(out);
        self.envelope.multiply(out);
    }
}

impl Voice for Reed {
    fn note_on(&mut self, hz: f32, velocity: f32) {
        self.set_frequency_hz(hz);
        self.envelope.gate_on(0.3 * velocity);
    }

    fn note_off(&mut self) {
        self.envelope.gate_off();
    }

    fn set_frequency_hz(&mut self, hz: f32) {
        self.saw.set_frequency_hz(hz);
        self.filter.set_cutoff_hz(hz * self.brightness());
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("own_voice.wav".into());
    let rate = SampleRate::new(48_000)?;
    let mut file = wav::Writer::create(&path, rate, None, wav::Options::default())?;
    let mut play = |render: &mut dyn FnMut(&mut [f32], &mut [f32])| {
        let (mut left, mut right) = (vec![0.0; 192_000], vec![0.0; 192_000]);
        render(&mut left, &mut right);
        file.write([&left, &right])
    };

    let mut reeds = Poly::<_, 8>::new(|| Reed::new(rate));
    let strum = [57.0, 60.0, 64.0, 71.0].map(|pitch| NoteEvent::note_on(pitch, 0.7));
    let events = (0..).step_by(12_000).zip(strum).chain([(150_000, NoteEvent::all_notes_off())]);
    play(&mut |left, right| reeds.render_events(left, right, events.clone()))?;

    let catalog = Catalog::built_in().with_instrument("reed", Reed::new);
    let mut slot = SlotConfig::new("reed");
    (slot.steps, slot.clock, slot.echo) = ("A2! E3 C4? B3".into(), Some(ClockRate::X4), 0.3);
    let mut rack = Rack::new(rate, &RackConfig::new([slot]), &catalog, Seed(1))?;
    play(&mut |left, right| rack.render(left, right))?;

    let mut preset = Preset::named("acid").ok_or("no such preset")?.groove(2);
    let line = preset.parts.iter_mut().find(|part| part.name == "acid").ok_or("no such part")?;
    line.sound = Sound::named("reed").with(Reed::BRIGHTNESS, 12.0).with(Reed::RELEASE_S, 0.1);
    let mut track = Track::with_catalog(rate, &preset, &catalog, Seed(1))?;
    play(&mut |left, right| track.render(left, right))?;

    file.finish()?;
    println!("wrote {}", path.display());
    Ok(())
}
