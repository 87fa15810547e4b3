//! A supersaw pluck, the usual voice of a melodic techno arpeggio.

use super::Stacks;
use crate::instrument::part::{Key, Sweep, bleed, stereo, voice};
#[cfg(feature = "alloc")]
use crate::{catalog::InstrumentEntry, rack::ClockRate};
use dsp_core::filter::{Biquad, Svf};
use dsp_core::{block::CHUNK, math, modulation::Adsr, params, prelude::*};

const LEVEL: f32 = 0.294;

/// Five saws a side, through a filter that snaps shut on each note. Send it to an echo.
#[derive(Clone, Debug)]
pub struct Arp {
    params: ArpParams,
    key: Key,
    stacks: Stacks,
    sweep: Sweep,
    filter: [Svf; 2],
    low_cut: [Biquad; 2],
}

params! {
    impl Arp, self.params: ArpParams;

    /// The cutoff to which the filter closes.
    cutoff_hz in 100.0..=16000.0 = 900.0 => self.sweep.cutoff_hz.set(cutoff_hz);
    /// The resonance, from none to a peak of 12 dB.
    resonance in 0.0..=1.0 = 0.25
        => self.filter.iter_mut().for_each(|side| side.set_q(0.7 * math::exp2(2.5 * resonance)));
    /// How far each note opens the filter.
    envelope_octaves in 0.0..=5.0 = 3.0 => self.sweep.depth_octaves.set(envelope_octaves);
    /// The time in which the filter closes by nine tenths, from the next note on. The level
    /// follows it down.
    decay_s in 0.03..=3.0 = 0.16;
    /// How far the outermost saws lie from the note.
    detune_cents in 3.0..=60.0 = 18.0 => self.stacks.set_detune_cents(detune_cents);
    /// The time from a note off to silence.
    release_s in 0.02..=4.0 = 0.2 => self.key.release_s = release_s;
}

impl Arp {
    /// A pluck whose saws take their phases from `seed`.
    pub fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: ArpParams::default(),
            key: Key::new(Adsr::new(rate).with_attack_s(0.002).with_sustain(0.25), 0.0),
            stacks: Stacks::new(rate, seed, 5),
            sweep: Sweep::new(rate),
            filter: [(); 2].map(|()| Svf::new(rate, 0.0)),
            low_cut: [(); 2].map(|()| Biquad::high_pass(rate, 110.0)),
        }
        .with_defaults()
    }

    fn start(&mut self, hz: f32, velocity: f32) {
        self.key.set_hz(hz);
        self.key.amp.set_decay_s(2.5 * self.params.decay_s);
        self.key.press(LEVEL * velocity);
        self.sweep.trigger(self.params.decay_s);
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

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("arp", Arp::new)
        .with_description("A supersaw pluck")
        .with_trim_db(0.1)
        .with_pitch_and_decay(440.0, 1.0)
        .with_clock(ClockRate::X4)
        .with_knob("tone", "TON", Arp::CUTOFF_HZ)
        .with_knob("peak", "PK", Arp::RESONANCE)
        .with_knob("envelope_octaves", "ENV", Arp::ENVELOPE_OCTAVES)
        .with_knob("env_decay", "FDK", Arp::DECAY_S)
        .with_knob("detune", "DTN", Arp::DETUNE_CENTS)
}
