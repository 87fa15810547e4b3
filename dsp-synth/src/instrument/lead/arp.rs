//! A supersaw pluck, the usual voice of a melodic techno arpeggio.

use super::Stacks;
use crate::instrument::part::{Key, Sweep, bleed, controls, stereo, voice};
use dsp_core::filter::{Biquad, Svf};
use dsp_core::{block::CHUNK, math, modulation::Adsr, prelude::*};

const LEVEL: f32 = 0.294;

/// Five saws a side, through a filter that snaps shut on each note. Send it to an echo.
#[derive(Clone, Debug)]
pub struct Arp {
    key: Key,
    decay_s: f32,
    stacks: Stacks,
    sweep: Sweep,
    filter: [Svf; 2],
    low_cut: [Biquad; 2],
}

impl Arp {
    /// A pluck whose saws take their phases from `seed`.
    pub fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            key: Key::new(Adsr::new(rate).with_attack_s(0.002).with_sustain(0.25), 0.0),
            decay_s: 0.0,
            stacks: Stacks::new(rate, seed, 5),
            sweep: Sweep::new(rate),
            filter: [(); 2].map(|()| Svf::new(rate, 0.0)),
            low_cut: [(); 2].map(|()| Biquad::high_pass(rate, 110.0)),
        }
        .with_defaults()
    }

    controls! { self;
        /// Sets the cutoff to which the filter closes.
        set_cutoff_hz, with_cutoff_hz(cutoff_hz: 100.0..=16000.0 = 900.0)
            => self.sweep.cutoff_hz.set(cutoff_hz);
        /// Sets the resonance, from none to a peak of 12 dB.
        set_resonance, with_resonance(resonance: 0.0..=1.0 = 0.25)
            => self.filter.iter_mut().for_each(|side| side.set_q(0.7 * math::exp2(2.5 * resonance)));
        /// Sets how far each note opens the filter.
        set_envelope_octaves, with_envelope_octaves(octaves: 0.0..=5.0 = 3.0)
            => self.sweep.depth_octaves.set(octaves);
        /// Sets the time in which the filter closes by nine tenths, from the next note on. The level
        /// follows it down.
        set_decay_s, with_decay_s(decay_s: 0.03..=3.0 = 0.16) => self.decay_s = decay_s;
        /// Sets how far the outermost saws lie from the note.
        set_detune_cents, with_detune_cents(cents: 3.0..=60.0 = 18.0)
            => self.stacks.set_detune_cents(cents);
        /// Sets the time from a note off to silence.
        set_release_s, with_release_s(release_s: 0.02..=4.0 = 0.2) => self.key.release_s = release_s;
    }

    fn start(&mut self, hz: f32, velocity: f32) {
        self.key.set_hz(hz);
        self.key.amp.set_decay_s(2.5 * self.decay_s);
        self.key.press(LEVEL * velocity);
        self.sweep.trigger(self.decay_s);
    }

    fn render_chunk(&mut self, left: &mut [f32], right: &mut [f32]) {
        let cutoff_hz = &mut [0.0; CHUNK][..left.len()];
        self.sweep.cutoffs(cutoff_hz);
        self.stacks.render(self.key.hz(), left, right);
        bleed(left, right, 0.35);
        for (side, out) in [&mut *left, &mut *right].into_iter().enumerate() {
            self.filter[side].process_modulated(out, cutoff_hz);
            self.low_cut[side].process(out);
        }
        self.key.amplify(left, right);
    }
}

voice!(Arp);
stereo!(Arp, key.life,
    clear: [key, sweep, filter[0], filter[1], low_cut[0], low_cut[1]],
    keep: [stacks]);
