//! The hoover of early rave, after the Roland Alpha Juno's "What the" patch.
//!
//! That patch stacks octaves with fast pulse-width modulation under a deep chorus, and its envelope
//! drags the pitch up into each note and down out of it. Detuned saws stand in for the chorus here.

use super::Stacks;
use crate::instrument::part::{Key, bleed, stereo, voice};
#[cfg(feature = "alloc")]
use crate::{catalog::InstrumentEntry, rack::ClockRate};
use dsp_core::block::{self, CHUNK};
use dsp_core::{filter::Biquad, modulation::Adsr, oscillator::Oscillator, params, prelude::*};

const LEVEL: f32 = 0.132;
const WIDTH_LFO_HZ: f32 = 5.3;
const SCOOP_S: f32 = 0.22;
const RELEASE_S: f32 = 0.3;

/// A huge, sour lead that swoops into each note and dives out of it.
#[derive(Clone, Debug)]
pub struct Hoover {
    params: HooverParams,
    key: Key,
    bend_octaves: f32,
    stacks: Stacks,
    /// An octave below the note, with widths that move in opposite ways.
    pulses: [Oscillator; 2],
    width_lfo: Oscillator,
    filter: [Biquad; 2],
    low_cut: [Biquad; 2],
}

params! {
    impl Hoover, self.params: HooverParams;

    /// The cutoff of the low-pass.
    cutoff_hz in 100.0..=16000.0 = 5500.0
        => self.filter.iter_mut().for_each(|side| side.set_cutoff_hz(cutoff_hz));
    /// How far the outermost saws lie from the note.
    detune_cents in 3.0..=100.0 = 38.0 => self.stacks.set_detune_cents(detune_cents);
    /// How far below its pitch a note starts and ends, from the next note on.
    bend_semitones in 0.0..=24.0 = 7.0 => self.bend_octaves = bend_semitones / 12.0;
}

impl Hoover {
    /// A hoover whose saws take their phases from `seed`.
    pub fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: HooverParams::default(),
            key: Key::new(Adsr::new(rate).with_attack_s(0.012).with_sustain(1.0), RELEASE_S),
            bend_octaves: 0.0,
            stacks: Stacks::new(rate, seed, 4),
            pulses: [(); 2].map(|()| Oscillator::square(rate, 0.0)),
            width_lfo: Oscillator::sine(rate, WIDTH_LFO_HZ),
            filter: [(); 2].map(|()| Biquad::low_pass(rate, 0.0).with_q(1.1)),
            low_cut: [(); 2].map(|()| Biquad::high_pass(rate, 90.0)),
        }
        .with_defaults()
    }

    fn start(&mut self, hz: f32, velocity: f32) {
        if self.key.life.is_held() {
            self.key.slide(hz, SCOOP_S);
        } else {
            self.key.set_hz(hz);
            self.key.bend(-self.bend_octaves, 0.0, SCOOP_S);
        }
        self.key.press(LEVEL * velocity);
    }

    fn dive(&mut self) {
        if self.key.life.is_held() {
            self.key.bend(self.key.bent_octaves(), -self.bend_octaves, 2.0 * RELEASE_S);
            self.key.release();
        }
    }

    fn render_chunk(&mut self, left: &mut [f32], right: &mut [f32]) {
        let frames = left.len();
        let (pulse, width) = (&mut [0.0; CHUNK][..frames], &mut [0.0; CHUNK][..frames]);
        let hz = self.key.pitch(frames);
        let octave_down_hz = hz.map(|hz| 0.5 * hz);
        self.width_lfo.render(width);
        width.iter_mut().for_each(|x| *x = 0.3 + 0.2 * *x);
        for (side, out) in [&mut *left, &mut *right].into_iter().enumerate() {
            self.stacks.0[side].render_modulated(out, &hz);
            self.pulses[side].render_pulse_modulated(pulse, &octave_down_hz, width);
            width.iter_mut().for_each(|x| *x = 0.6 - *x);
            block::add_scaled(out, pulse, 0.55);
            self.filter[side].process(out);
            self.low_cut[side].process(out);
        }
        bleed(left, right, 0.25);
        self.key.amplify(left, right);
    }
}

voice!(Hoover, Self::dive);
stereo!(Hoover, key.life,
    clear: [key, pulses[0], pulses[1], width_lfo, filter[0], filter[1], low_cut[0], low_cut[1]],
    keep: [stacks]);

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("hoover", Hoover::new)
        .with_description("The rave lead")
        .with_trim_db(5.0)
        .with_pitch_and_decay(220.0, 4.0)
        .with_clock(ClockRate::Div2)
        .with_voices(1)
        .with_knob("tone", "TON", Hoover::CUTOFF_HZ)
        .with_knob("detune", "DTN", Hoover::DETUNE_CENTS)
        .with_knob("scoop", "SCP", Hoover::BEND_SEMITONES)
}
