//! The middle of three bass layers: a plucked saw for 100 to 500 Hz.

use super::START_PHASE;
use crate::instrument::part::{Drive, Key, Sweep, controls, mono, voice};
use dsp_core::filter::{Biquad, Svf};
use dsp_core::oscillator::{Oscillator, PolyBlep};
use dsp_core::{block::CHUNK, math, modulation::Adsr, prelude::*};

const LEVEL: f32 = 0.335;

/// The bass that rolls in sixteenths between kicks. It leaves what lies under 100 Hz to a
/// [`Sub`](crate::instrument::Sub), and has 3 dB of extra body at 160 Hz.
#[derive(Clone, Debug)]
pub struct RollingBass {
    key: Key,
    decay_s: f32,
    saw: Oscillator<PolyBlep>,
    sweep: Sweep,
    filter: Svf,
    drive: Drive,
    low_cut: Biquad,
    body: Biquad,
}

impl RollingBass {
    /// A warm, short pluck.
    pub fn new(rate: SampleRate) -> Self {
        let amp = Adsr::new(rate).with_attack_s(0.002).with_decay_s(0.3).with_sustain(0.5);
        Self {
            key: Key::new(amp, 0.035),
            decay_s: 0.0,
            saw: Oscillator::saw(rate, 0.0).poly_blep().with_phase(START_PHASE),
            sweep: Sweep::new(rate),
            filter: Svf::new(rate, 0.0),
            drive: Drive::new(rate, 0.55, 20.0),
            low_cut: Biquad::high_pass(rate, 100.0),
            body: Biquad::peak(rate, 160.0, 3.0).with_q(0.8),
        }
        .with_defaults()
    }

    controls! { self;
        /// Sets the cutoff to which the filter closes.
        set_cutoff_hz, with_cutoff_hz(cutoff_hz: 100.0..=12000.0 = 400.0)
            => self.sweep.cutoff_hz.set(cutoff_hz);
        /// Sets the resonance, from none to a peak of 15 dB.
        set_resonance, with_resonance(resonance: 0.0..=1.0 = 0.3)
            => self.filter.set_q(0.7 * math::exp2(3.0 * resonance));
        /// Sets how far each note opens the filter.
        set_envelope_octaves, with_envelope_octaves(octaves: 0.0..=5.0 = 2.0)
            => self.sweep.depth_octaves.set(octaves);
        /// Sets the time in which the filter closes by nine tenths, from the next note on.
        set_decay_s, with_decay_s(decay_s: 0.03..=3.0 = 0.09) => self.decay_s = decay_s;
        /// Sets the overdrive.
        set_drive, with_drive(drive: 0.0..=1.0 = 0.35) => self.drive.set(drive);
    }

    fn start(&mut self, hz: f32, velocity: f32) {
        self.key.set_hz(hz);
        self.key.press(LEVEL * velocity);
        self.sweep.trigger(self.decay_s);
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
