//! The front of Korg's MS-20: a saw, a pulse, their product and pink noise, through a resonant
//! high-pass and an overdrive. The slot's filter is its low-pass.

use super::{chunk_of, drive, glides, mix, parts, tone};
use crate::catalog::InstrumentEntry;
use dsp_core::distortion::{ClipShape, Clipper};
use dsp_core::oscillator::{Noise, Oscillator};
use dsp_core::{
    Smoother, block,
    filter::{Biquad, DcBlocker},
    math, params,
    prelude::*,
};

const LEVEL: f32 = 0.6;
/// The pulse is 7 cents sharp.
const DETUNE: f32 = 1.004;

struct Ms20 {
    params: Ms20Params,
    rate: SampleRate,
    hz: f32,
    oscillators: [Oscillator; 2],
    pink: Noise,
    levels: [Smoother; 4],
    high_pass: Biquad,
    overdrive: Clipper,
    dc_blocker: DcBlocker,
}

params! {
    impl Ms20, self.params: Ms20Params;

    /// From the saw to the pulse.
    osc_mix in 0.0..=1.0 = 0.5 => self.tune();
    /// From those two to their product.
    ring in 0.0..=1.0 = 0.0 => self.tune();
    /// The overdrive between the filters.
    filter_drive in 0.0..=1.0 = 0.3 => drive(&mut self.overdrive, 32.0 * filter_drive - 6.0, LEVEL);
    /// The high-pass, from 20 Hz to 2.5 kHz.
    hpf in 0.0..=1.0 = 0.0 => self.high_pass.set_cutoff_hz(20.0 * math::exp2(7.0 * hpf));
    /// The level of the noise.
    noise in 0.0..=1.0 = 0.0 => self.levels[3].set(2.0 * LEVEL * noise);
}

impl Ms20 {
    fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: Ms20Params::default(),
            rate,
            hz: 220.0,
            oscillators: [
                Oscillator::saw(rate, 220.0),
                Oscillator::square(rate, 220.0).with_width(0.4),
            ],
            pink: Noise::pink(rate, seed),
            levels: glides(rate),
            high_pass: Biquad::high_pass(rate, 20.0).with_q(1.2),
            overdrive: Clipper::new(rate, ClipShape::Soft, 0.0),
            dc_blocker: DcBlocker::new(rate),
        }
        .with_defaults()
    }

    fn tune(&mut self) {
        let Ms20Params { osc_mix, ring, .. } = self.params;
        let shares = [(1.0 - osc_mix) * (1.0 - ring), osc_mix * (1.0 - ring), ring];
        self.levels.iter_mut().zip(shares).for_each(|(level, share)| level.set(LEVEL * share));
        self.oscillators[0].set_frequency_hz(self.hz);
        self.oscillators[1].set_frequency_hz(self.hz * DETUNE);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let [saw, pulse] = self.oscillators.each_mut().map(|wave| chunk_of(wave, out.len()));
        let mut product = saw;
        block::multiply(&mut product, &pulse);
        mix(out, [saw, pulse, product, chunk_of(&mut self.pink, out.len())], &mut self.levels);
        self.high_pass.process(out);
        self.overdrive.process(out);
        self.dc_blocker.process(out);
    }
}

parts!(Ms20: pink, high_pass, overdrive, dc_blocker; oscillators, levels);
tone!(Ms20);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("ms20", Ms20::new)
        .with_description("Two rough oscillators after the MS-20")
        .without_envelope()
        .with_trim_db(-2.5)
        .with_pitch_and_decay(110.0, 1.0)
        .with_knob("osc_mix", "MIX", Ms20::OSC_MIX)
        .with_knob("ring", "RNG", Ms20::RING)
        .with_knob("filter_drive", "DRV", Ms20::FILTER_DRIVE)
        .with_knob("hpf", "HPF", Ms20::HPF)
        .with_knob("noise", "NOI", Ms20::NOISE)
}
