//! The classic patch: two oscillators, a square an octave down and noise, into a ladder filter.

use super::{chunk_of, glides, mix, parts, tone};
use crate::catalog::InstrumentEntry;
use dsp_core::oscillator::{Noise, Oscillator, SyncOscillator, SyncShape};
use dsp_core::{Smoother, choices, filter::Ladder, math, params, prelude::*};

const LEVEL: f32 = 0.7;
const DETUNE: f32 = 1.005_2;

#[derive(Clone, Copy, Debug)]
enum Wave {
    Saw,
    Square,
    Triangle,
    Noise,
}

choices!(Wave { Saw = "saw", Square = "square", Triangle = "triangle", Noise = "noise" });

struct Subtractive {
    params: SubtractiveParams,
    rate: SampleRate,
    hz: f32,
    oscillators: [SyncOscillator; 2],
    sub: Oscillator,
    noise: Noise,
    levels: [Smoother; 4],
    ladder: Ladder,
}

params! {
    impl Subtractive, self.params: SubtractiveParams;

    /// The wave of the first oscillator. The second is a saw, 9 cents sharp.
    osc_waveform: Wave = Wave::Saw => self.tune();
    /// The level of the square an octave down.
    sub_osc_level in 0.0..=1.0 = 0.0 => self.tune();
    /// From the first oscillator to the second.
    osc_mix in 0.0..=1.0 = 0.5 => self.tune();
    /// The level of the noise.
    noise_amount in 0.0..=1.0 = 0.0 => self.tune();
    /// How hard the filter is driven.
    filter_drive in 0.0..=1.0 = 0.0 => self.ladder.set_drive(math::exp2(3.5 * filter_drive));
    /// The filter's cutoff.
    cutoff_hz in 20.0..=16_000.0 = 3_000.0 => self.ladder.set_cutoff_hz(cutoff_hz);
    /// Its resonance.
    resonance in 0.0..=1.0 = 0.2 => self.ladder.set_resonance(0.9 * resonance);
}

impl Subtractive {
    fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: SubtractiveParams::default(),
            rate,
            hz: 220.0,
            oscillators: [(); 2].map(|()| SyncOscillator::new(rate, 220.0, 1.0)),
            sub: Oscillator::square(rate, 110.0),
            noise: Noise::white(rate, seed),
            levels: glides(rate),
            ladder: Ladder::new(rate, 3_000.0),
        }
        .with_defaults()
    }

    fn tune(&mut self) {
        let SubtractiveParams { osc_waveform, sub_osc_level, osc_mix, noise_amount, .. } =
            self.params;
        let shape =
            [SyncShape::Saw, SyncShape::Pulse, SyncShape::Triangle].get(osc_waveform as usize);
        shape.inspect(|&&shape| self.oscillators[0].set_shape(shape));
        let [wave, hiss] =
            if shape.is_some() { [1.0 - osc_mix, 0.0] } else { [0.0, 1.0 - osc_mix] };
        let shares = [wave, osc_mix, 0.7 * sub_osc_level, 1.5 * (hiss + noise_amount)];
        self.levels.iter_mut().zip(shares).for_each(|(level, share)| level.set(LEVEL * share));
        self.oscillators[0].set_frequency_hz(self.hz);
        self.oscillators[1].set_frequency_hz(self.hz * DETUNE);
        self.sub.set_frequency_hz(0.5 * self.hz);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let [first, second] = self.oscillators.each_mut().map(|wave| chunk_of(wave, out.len()));
        let (sub, noise) =
            (chunk_of(&mut self.sub, out.len()), chunk_of(&mut self.noise, out.len()));
        mix(out, [first, second, sub, noise], &mut self.levels);
        self.ladder.process(out);
    }
}

parts!(Subtractive: sub, noise, ladder; oscillators, levels);
tone!(Subtractive);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("subtractive", Subtractive::new)
        .with_description("Two oscillators and a ladder filter")
        .without_envelope()
        .with_trim_db(1.2)
        .with_pitch_and_decay(110.0, 1.0)
        .with_own_filter(3_000.0, 0.8)
        .with_knob("osc_waveform", "WAV", Subtractive::OSC_WAVEFORM)
        .with_knob("sub_osc_level", "SUB", Subtractive::SUB_OSC_LEVEL)
        .with_knob("osc_mix", "MIX", Subtractive::OSC_MIX)
        .with_knob("noise_amount", "NOI", Subtractive::NOISE_AMOUNT)
        .with_knob("filter_drive", "DRV", Subtractive::FILTER_DRIVE)
}
