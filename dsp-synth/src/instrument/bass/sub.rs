//! The lowest of three bass layers: a sine for 40 to 90 Hz.

use crate::instrument::part::{Drive, Key, mono, voice};
#[cfg(feature = "alloc")]
use crate::{catalog::InstrumentEntry, rack::ClockRate};
use dsp_core::{modulation::Adsr, oscillator::Oscillator, params, prelude::*};

const LEVEL: f32 = 0.249;

/// A sine bass. A note that follows silence starts at phase 0, so it meets a kick the same way
/// every time.
#[derive(Clone, Debug)]
pub struct Sub {
    params: SubParams,
    key: Key,
    sine: Oscillator,
    drive: Drive,
}

params! {
    impl Sub, self.params: SubParams;

    /// The overdrive, whose odd harmonics carry the note on small speakers.
    drive in 0.0..=1.0 = 0.0 => self.drive.set(drive);
    /// The time from a note off to silence.
    release_s in 0.02..=4.0 = 0.08 => self.key.release_s = release_s;
}

impl Sub {
    /// A clean sine.
    pub fn new(rate: SampleRate) -> Self {
        let key = Key::new(Adsr::new(rate).with_attack_s(0.008).with_sustain(1.0), 0.0);
        let drive = Drive::new(rate, 0.7, 16.0).with_clean_db(-24.0);
        Self { params: SubParams::default(), key, sine: Oscillator::sine(rate, 0.0), drive }
            .with_defaults()
    }

    fn start(&mut self, hz: f32, velocity: f32) {
        self.key.set_hz(hz);
        self.key.press(LEVEL * velocity);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        self.sine.set_frequency_hz(self.key.hz());
        self.sine.render(out);
        self.drive.process(out);
        self.key.amp.multiply(out);
    }
}

voice!(Sub);
mono!(Sub, key.life, clear: [key, sine, drive], keep: []);

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("sub", Sub::new)
        .with_description("A sine to feel")
        .with_trim_db(3.6)
        .with_pitch_and_decay(55.0, 2.0)
        .with_clock(ClockRate::Beat)
        .with_voices(1)
        .with_knob("drive", "DRV", Sub::DRIVE)
}
