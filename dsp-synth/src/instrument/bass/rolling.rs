//! The middle of three bass layers: a plucked saw for 100 to 500 Hz.

use super::START_PHASE;
use crate::instrument::part::{Drive, Key, Sweep, mono, voice};
#[cfg(feature = "alloc")]
use crate::{catalog::InstrumentEntry, rack::ClockRate};
use dsp_core::filter::{Biquad, Svf};
use dsp_core::oscillator::{Oscillator, PolyBlep};
use dsp_core::{block::CHUNK, math, modulation::Adsr, params, prelude::*};

const LEVEL: f32 = 0.335;

/// The bass that rolls in sixteenths between kicks. It leaves what lies under 100 Hz to a
/// [`Sub`](crate::instrument::Sub), and has 3 dB of extra body at 160 Hz.
#[derive(Clone, Debug)]
pub struct RollingBass {
    params: RollingBassParams,
    key: Key,
    saw: Oscillator<PolyBlep>,
    sweep: Sweep,
    filter: Svf,
    drive: Drive,
    low_cut: Biquad,
    body: Biquad,
}

params! {
    impl RollingBass, self.params: RollingBassParams;

    /// The cutoff to which the filter closes.
    cutoff_hz in 100.0..=12000.0 = 400.0 => self.sweep.cutoff_hz.set(cutoff_hz);
    /// The resonance, from none to a peak of 15 dB.
    resonance in 0.0..=1.0 = 0.3 => self.filter.set_q(0.7 * math::exp2(3.0 * resonance));
    /// How far each note opens the filter.
    envelope_octaves in 0.0..=5.0 = 2.0 => self.sweep.depth_octaves.set(envelope_octaves);
    /// The time in which the filter closes by nine tenths, from the next note on.
    decay_s in 0.03..=3.0 = 0.09;
    /// The overdrive.
    drive in 0.0..=1.0 = 0.35 => self.drive.set(drive);
}

impl RollingBass {
    /// A warm, short pluck.
    pub fn new(rate: SampleRate) -> Self {
        let amp = Adsr::new(rate).with_attack_s(0.002).with_decay_s(0.3).with_sustain(0.5);
        Self {
            params: RollingBassParams::default(),
            key: Key::new(amp, 0.035),
            saw: Oscillator::saw(rate, 0.0).poly_blep().with_phase(START_PHASE),
            sweep: Sweep::new(rate),
            filter: Svf::new(rate, 0.0),
            drive: Drive::new(rate, 0.55, 20.0),
            low_cut: Biquad::high_pass(rate, 100.0),
            body: Biquad::peak(rate, 160.0, 3.0).with_q(0.8),
        }
        .with_defaults()
    }

    fn start(&mut self, hz: f32, velocity: f32) {
        self.key.set_hz(hz);
        self.key.press(LEVEL * velocity);
        self.sweep.trigger(self.params.decay_s);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let cutoff_hz = &mut [0.0; CHUNK][..out.len()];
        self.sweep.cutoffs(cutoff_hz);
        self.saw.set_frequency_hz(self.key.hz());
        self.saw.render(out);
        self.filter.process_modulated(out, cutoff_hz);
        self.drive.process(out);
        self.low_cut.process(out);
        self.body.process(out);
        self.key.amp.multiply(out);
    }
}

voice!(RollingBass);
mono!(RollingBass, key.life, clear: [key, saw, sweep, filter, drive, low_cut, body], keep: []);

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("rolling_bass", RollingBass::new)
        .with_description("A warm, short pluck")
        .with_trim_db(7.7)
        .with_pitch_and_decay(55.0, 0.4)
        .with_clock(ClockRate::X4)
        .with_voices(1)
        .with_knob("tone", "TON", RollingBass::CUTOFF_HZ)
        .with_knob("peak", "PK", RollingBass::RESONANCE)
        .with_knob("envelope_octaves", "ENV", RollingBass::ENVELOPE_OCTAVES)
        .with_knob("env_decay", "FDK", RollingBass::DECAY_S)
        .with_knob("drive", "DRV", RollingBass::DRIVE)
}
