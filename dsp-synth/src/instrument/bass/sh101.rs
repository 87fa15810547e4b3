//! A monosynth after the Roland SH-101: the saw, pulse and sub-octave square of one oscillator,
//! through a four-pole filter.

use crate::instrument::part::{Key, Sweep, controls, mono, voice};
use dsp_core::block::{self, CHUNK};
use dsp_core::filter::{Biquad, Ladder};
use dsp_core::oscillator::{Oscillator, PolyBlep};
use dsp_core::{Smoother, modulation::Adsr, prelude::*};

const LEVEL: f32 = 0.261;
const WIDTH_LFO_HZ: f32 = 0.6;

/// A round, rubbery bass or lead, with a slowly moving pulse width.
#[derive(Clone, Debug)]
pub struct Sh101 {
    key: Key,
    decay_s: f32,
    glide_s: f32,
    saw: Oscillator<PolyBlep>,
    pulse: Oscillator<PolyBlep>,
    width_lfo: Oscillator,
    sub: Oscillator<PolyBlep>,
    sub_level: Smoother,
    sweep: Sweep,
    ladder: Ladder,
    low_cut: Biquad,
}

impl Sh101 {
    /// A plucked bass patch.
    pub fn new(rate: SampleRate) -> Self {
        let amp = Adsr::new(rate).with_attack_s(0.002).with_decay_s(0.5).with_sustain(0.65);
        let square = Oscillator::square(rate, 0.0).poly_blep();
        Self {
            key: Key::new(amp, 0.06),
            decay_s: 0.0,
            glide_s: 0.0,
            saw: Oscillator::saw(rate, 0.0).poly_blep(),
            pulse: square.clone(),
            width_lfo: Oscillator::sine(rate, WIDTH_LFO_HZ),
            sub: square,
            sub_level: Smoother::new(rate, 0.0, 0.0..=1.0),
            sweep: Sweep::new(rate),
            ladder: Ladder::new(rate, 0.0).with_drive(0.5),
            low_cut: Biquad::high_pass(rate, 25.0),
        }
        .with_defaults()
    }

    controls! { self;
        /// Sets the cutoff to which the filter closes.
        set_cutoff_hz, with_cutoff_hz(cutoff_hz: 60.0..=16000.0 = 450.0)
            => self.sweep.cutoff_hz.set(cutoff_hz);
        /// Sets the resonance. At 1 the filter oscillates.
        set_resonance, with_resonance(resonance: 0.0..=1.0 = 0.45)
            => self.ladder.set_resonance(resonance);
        /// Sets how far each note opens the filter.
        set_envelope_octaves, with_envelope_octaves(octaves: 0.0..=5.0 = 2.8)
            => self.sweep.depth_octaves.set(octaves);
        /// Sets the time in which the filter closes by nine tenths, from the next note on.
        set_decay_s, with_decay_s(decay_s: 0.03..=3.0 = 0.25) => self.decay_s = decay_s;
        /// Sets the level of the square an octave below the note.
        set_sub, with_sub(sub: 0.0..=1.0 = 0.5) => self.sub_level.set(sub);
        /// Sets how long a note takes to glide from one that is still held.
        set_glide_s, with_glide_s(glide_s: 0.0..=2.0 = 0.06) => self.glide_s = glide_s;
    }

    fn start(&mut self, hz: f32, velocity: f32) {
        self.key.slide(hz, if self.key.life.is_held() { self.glide_s } else { 0.0 });
        self.key.press(LEVEL * velocity);
        self.sweep.trigger(self.decay_s);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let frames = out.len();
        let (layer, width) = (&mut [0.0; CHUNK][..frames], &mut [0.0; CHUNK][..frames]);
        let mut hz = self.key.pitch(frames);
        self.saw.render_modulated(out, &hz);
        self.width_lfo.render(width);
        width.iter_mut().for_each(|x| *x = 0.38 + 0.1 * *x);
        self.pulse.render_pulse_modulated(layer, &hz, width);
        block::add_scaled(out, layer, 0.5);
        block::scale(&mut hz, 0.5);
        self.sub.render_modulated(layer, &hz);
        self.sub_level.multiply(layer);
        block::add(out, layer);

        layer.fill(0.0);
        self.sweep.cutoffs(layer);
        self.ladder.process_modulated(out, layer);
        self.low_cut.process(out);
        self.key.amp.multiply(out);
    }
}

voice!(Sh101);
mono!(Sh101, key.life,
    clear: [key, saw, pulse, sub, sub_level, sweep, ladder, low_cut],
    keep: [width_lfo]);
