//! The snare of the Roland TR-808: a pulse rings two resonators an octave apart, and opens the noise.

use crate::{catalog::InstrumentEntry, generator::Control, instrument::Drum};
use dsp_core::block::{self, CHUNK};
use dsp_core::filter::{Biquad, ResonatorBank};
use dsp_core::{math, modulation::Percussive, oscillator::Noise, params, prelude::*, units};

struct Snare808 {
    params: Snare808Params,
    /// The pulse into the shell, and the envelopes of the wires and of the snap.
    envelopes: [Percussive; 3],
    shell: ResonatorBank,
    noise: Noise,
    high_pass: Biquad,
}

params! {
    impl Snare808, self.params: Snare808Params;

    /// The pitch of the shell.
    tune_hz in 80.0..=800.0 = 180.0 => self.shell.set_frequency_hz(tune_hz);
    /// The level of the shell, from the next hit on.
    tone_level in 0.0..=1.0 = 0.5;
    /// The level of the wires, from the next hit on.
    noise_level in 0.0..=1.0 = 0.5;
    /// The level of the crack that the next hit starts with.
    snap in 0.0..=1.0 = 0.5;
    /// The time in which the shell falls by 30 dB.
    tone_decay_s in 0.05..=0.5 = 0.15 => self.tune();
    /// The time in which the wires do.
    noise_decay_s in 0.05..=0.6 = 0.2 => self.tune();
    /// Stretches both times.
    length in 0.1..=4.0 = 1.0, exp(), with_unit("x") => self.tune();
}

impl Snare808 {
    fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: Snare808Params::default(),
            envelopes: [0.002, 0.4, 0.015].map(|decay_s| Percussive::new(rate, 0.000_3, decay_s)),
            shell: ResonatorBank::new(rate, 180.0).with_modes(&[(1.0, 1.0), (1.93, 0.5)]),
            noise: Noise::white(rate, seed),
            high_pass: Biquad::high_pass(rate, 1_800.0),
        }
        .with_defaults()
    }

    fn tune(&mut self) {
        let Snare808Params { tone_decay_s, noise_decay_s, length, .. } = self.params;
        self.shell.set_decay_s(2.0 * length * tone_decay_s);
        // A longer ring takes less from the pulse.
        self.shell.set_gain_db(units::gain_to_db(240.0 * length * tone_decay_s));
        self.envelopes[1].set_decay_s(1.5 * length * noise_decay_s);
    }
}

impl Drum for Snare808 {
    fn trigger(&mut self, velocity: f32) {
        let Snare808Params { tone_level, noise_level, snap, .. } = self.params;
        for (envelope, level) in
            self.envelopes.iter_mut().zip([tone_level, 0.6 * noise_level, snap])
        {
            envelope.trigger(level * math::clamp(velocity, 0.0, 1.0));
        }
    }
}

impl Processor for Snare808 {
    fn sample_rate(&self) -> SampleRate {
        self.shell.sample_rate()
    }

    fn reset(&mut self) {
        self.envelopes.iter_mut().for_each(Percussive::reset);
        self.shell.reset();
        self.noise.reset();
        self.high_pass.reset();
    }

    fn is_idle(&self) -> bool {
        self.envelopes.iter().all(Percussive::is_idle) && self.shell.is_idle()
    }
}

impl Source for Snare808 {
    fn render(&mut self, out: &mut [f32]) {
        for out in out.chunks_mut(CHUNK) {
            let mut layers = [[0.0; CHUNK]; 3];
            let [pulse, wires, snap] = layers.each_mut().map(|layer| &mut layer[..out.len()]);
            self.envelopes
                .iter_mut()
                .zip([&mut *pulse, wires, snap])
                .for_each(|(envelope, layer)| envelope.render(layer));
            self.noise.render(out);
            self.high_pass.process(out);
            block::add(wires, snap);
            block::multiply(out, wires);
            self.shell.process(pulse);
            block::add(out, pulse);
        }
    }
}

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("snare_808", Snare808::new)
        .with_description("A ringing shell and a hiss, after the TR-808")
        .with_trim_db(2.5)
        .with_pitch_and_decay(180.0, 1.0)
        .with_slider(Control::Decay, Snare808::LENGTH, |dec| dec)
        .with_knob("tone_level", "TNE", Snare808::TONE_LEVEL)
        .with_knob("noise_level", "SNR", Snare808::NOISE_LEVEL)
        .with_knob("snap", "SNP", Snare808::SNAP)
        .with_knob("tone_decay", "TDK", Snare808::TONE_DECAY_S)
        .with_knob("noise_decay", "NDK", Snare808::NOISE_DECAY_S)
}
