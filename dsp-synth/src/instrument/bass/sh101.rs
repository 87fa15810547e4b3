//! A monosynth after the Roland SH-101: the saw, pulse and sub-octave square of one oscillator,
//! through a four-pole filter.

use crate::instrument::part::{Key, Sweep, mono, voice};
#[cfg(feature = "alloc")]
use crate::{catalog::InstrumentEntry, rack::ClockRate};
use dsp_core::block::{self, CHUNK};
use dsp_core::filter::{Biquad, Ladder};
use dsp_core::oscillator::{Oscillator, PolyBlep};
use dsp_core::{Smoother, modulation::Adsr, params, prelude::*};

const LEVEL: f32 = 0.261;
const WIDTH_LFO_HZ: f32 = 0.6;

/// A round, rubbery bass or lead, with a slowly moving pulse width.
#[derive(Clone, Debug)]
pub struct Sh101 {
    params: Sh101Params,
    key: Key,
    saw: Oscillator<PolyBlep>,
    pulse: Oscillator<PolyBlep>,
    width_lfo: Oscillator,
    sub: Oscillator<PolyBlep>,
    sub_level: Smoother,
    sweep: Sweep,
    ladder: Ladder,
    low_cut: Biquad,
}

params! {
    impl Sh101, self.params: Sh101Params;

    /// The cutoff to which the filter closes.
    cutoff_hz in 60.0..=16000.0 = 450.0 => self.sweep.cutoff_hz.set(cutoff_hz);
    /// The resonance. At 1 the filter oscillates.
    resonance in 0.0..=1.0 = 0.45 => self.ladder.set_resonance(resonance);
    /// How far each note opens the filter.
    envelope_octaves in 0.0..=5.0 = 2.8 => self.sweep.depth_octaves.set(envelope_octaves);
    /// The time in which the filter closes by nine tenths, from the next note on.
    decay_s in 0.03..=3.0 = 0.25;
    /// The level of the square an octave below the note.
    sub in 0.0..=1.0 = 0.5 => self.sub_level.set(sub);
    /// How long a note takes to glide from one that is still held.
    glide_s in 0.0..=2.0 = 0.06;
}

impl Sh101 {
    /// A plucked bass patch.
    pub fn new(rate: SampleRate) -> Self {
        let amp = Adsr::new(rate).with_attack_s(0.002).with_decay_s(0.5).with_sustain(0.65);
        let square = Oscillator::square(rate, 0.0).poly_blep();
        Self {
            params: Sh101Params::default(),
            key: Key::new(amp, 0.06),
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

    fn start(&mut self, hz: f32, velocity: f32) {
        self.key.slide(hz, if self.key.life.is_held() { self.params.glide_s } else { 0.0 });
        self.key.press(LEVEL * velocity);
        self.sweep.trigger(self.params.decay_s);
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

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("sh101", Sh101::new)
        .with_description("A plucked bass after the SH-101")
        .with_trim_db(3.0)
        .with_pitch_and_decay(110.0, 1.0)
        .with_clock(ClockRate::X2)
        .with_voices(1)
        .with_own_filter(450.0, 0.6)
        .with_knob("envelope_octaves", "ENV", Sh101::ENVELOPE_OCTAVES)
        .with_knob("env_decay", "FDK", Sh101::DECAY_S)
        .with_knob("sub", "SUB", Sh101::SUB)
}
