//! The highest of three bass layers: a staccato saw and triangle for 300 to 1500 Hz.

use crate::instrument::part::{Drive, Key, mono, voice};
#[cfg(feature = "alloc")]
use crate::{catalog::InstrumentEntry, rack::ClockRate};
use dsp_core::block::{self, CHUNK};
use dsp_core::oscillator::{Oscillator, PolyBlep};
use dsp_core::{filter::Biquad, modulation::Adsr, params, prelude::*};

const LEVEL: f32 = 0.35;

/// The layer that makes a bass line heard on small speakers, with 4 dB of growl at 800 Hz. Play it
/// an octave above a [`RollingBass`](crate::instrument::RollingBass).
#[derive(Clone, Debug)]
pub struct TopBass {
    params: TopBassParams,
    key: Key,
    saw: Oscillator<PolyBlep>,
    triangle: Oscillator<PolyBlep>,
    drive: Drive,
    low_cut: Biquad,
    growl: Biquad,
    filter: Biquad,
}

params! {
    impl TopBass, self.params: TopBassParams;

    /// The cutoff of the low-pass.
    cutoff_hz in 300.0..=12000.0 = 1500.0 => self.filter.set_cutoff_hz(cutoff_hz);
    /// The time in which a held note falls to its sustain, from the next note on.
    decay_s in 0.03..=3.0 = 0.2 => self.key.amp.set_decay_s(decay_s);
    /// The overdrive.
    drive in 0.0..=1.0 = 0.3 => self.drive.set(drive);
}

impl TopBass {
    /// A short, nasal stab.
    pub fn new(rate: SampleRate) -> Self {
        Self {
            params: TopBassParams::default(),
            key: Key::new(Adsr::new(rate).with_attack_s(0.002).with_sustain(0.3), 0.03),
            saw: Oscillator::saw(rate, 0.0).poly_blep(),
            triangle: Oscillator::triangle(rate, 0.0).poly_blep(),
            drive: Drive::new(rate, 0.9, 16.0),
            low_cut: Biquad::high_pass(rate, 300.0),
            growl: Biquad::peak(rate, 800.0, 4.0).with_q(0.9),
            filter: Biquad::low_pass(rate, 0.0).with_q(1.0),
        }
        .with_defaults()
    }

    fn start(&mut self, hz: f32, velocity: f32) {
        self.key.set_hz(hz);
        self.key.press(LEVEL * velocity);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let triangle = &mut [0.0; CHUNK][..out.len()];
        self.saw.set_frequency_hz(self.key.hz());
        self.saw.render(out);
        self.triangle.set_frequency_hz(self.key.hz());
        self.triangle.render(triangle);
        block::add_scaled(out, triangle, 0.6);
        self.drive.process(out);
        self.low_cut.process(out);
        self.growl.process(out);
        self.filter.process(out);
        self.key.amp.multiply(out);
    }
}

voice!(TopBass);
mono!(TopBass, key.life, clear: [key, saw, triangle, drive, low_cut, growl, filter], keep: []);

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("top_bass", TopBass::new)
        .with_description("A short, nasal stab")
        .with_trim_db(9.4)
        .with_pitch_and_decay(110.0, 0.6)
        .with_clock(ClockRate::X2)
        .with_voices(1)
        .with_knob("tone", "TON", TopBass::CUTOFF_HZ)
        .with_knob("drive", "DRV", TopBass::DRIVE)
}
