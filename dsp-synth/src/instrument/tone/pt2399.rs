//! A band of noise at the note's pitch, in the cheap echo chip of many pedals.

use super::{glides, parts, tone};
use crate::catalog::InstrumentEntry;
use dsp_core::{
    Smoother, delay::DelayLine, distortion::BitCrusher, filter::Biquad, math, oscillator::Noise,
    params, prelude::*,
};

const LEVEL: f32 = 50.0;

struct Memory {
    line: DelayLine,
    low: f32,
}

impl Memory {
    fn reset(&mut self) {
        self.line.clear();
        self.low = 0.0;
    }
}

struct Pt2399 {
    params: Pt2399Params,
    rate: SampleRate,
    hz: f32,
    noise: Noise,
    band: Biquad,
    converter: BitCrusher,
    memory: Memory,
    /// The delay in frames, the feedback, the step of the low-pass, and the gain of the band.
    glides: [Smoother; 4],
}

params! {
    impl Pt2399, self.params: Pt2399Params;

    /// The time between repeats.
    delay_s in 0.001..=0.5 = 0.3 => self.glides[0].set(delay_s * self.rate.hz());
    /// The gain from one repeat to the next.
    feedback in 0.0..=0.85 = 0.4 => self.glides[1].set(feedback);
    /// The width of the band over its pitch, from a whistle to a rush.
    bandwidth in 0.01..=1.0 = 0.3, exp() => self.tune();
    /// The repeats, from dark to bright.
    tone in 0.0..=1.0 = 0.5 => self.glides[2].set(1.0 - math::exp(-1_200.0 * math::exp2(6.0 * tone) / self.rate.hz()));
    /// How few bits it has, and how slow a clock.
    grit in 0.0..=1.0 = 0.2 => {
        self.converter.set_bits(12.0 - 9.0 * grit);
        self.converter.set_hold_hz(32_000.0 * math::exp2(-3.5 * grit));
    };
}

impl Pt2399 {
    fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: Pt2399Params::default(),
            rate,
            hz: 220.0,
            noise: Noise::white(rate, seed),
            band: Biquad::band_pass(rate, 220.0),
            converter: BitCrusher::new(rate, 12.0),
            memory: Memory { line: DelayLine::new(rate, Self::DELAY_S.max), low: 0.0 },
            glides: glides(rate).map(|glide| glide.with_time_s(0.05)),
        }
        .with_defaults()
    }

    fn tune(&mut self) {
        self.band.set_cutoff_hz(self.hz);
        self.band.set_q(1.0 / self.params.bandwidth);
        self.glides[3].set(LEVEL / libm::sqrtf(self.hz.max(1.0) * self.params.bandwidth));
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        self.noise.render(out);
        self.band.process(out);
        self.glides[3].multiply(out);
        self.converter.process(out);
        let (Memory { line, low }, [delay, feedback, step, _]) =
            (&mut self.memory, &mut self.glides);
        for sample in out {
            *low = math::sanitize(*low + step.tick() * (line.read(delay.tick()) - *low));
            line.push(math::tanh(*sample + feedback.tick() * *low));
            *sample = 0.6 * *sample + *low;
        }
    }
}

parts!(Pt2399: noise, band, converter, memory; glides);
tone!(Pt2399);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("pt2399", Pt2399::new)
        .with_description("A band of noise in a gritty echo")
        .without_envelope()
        .with_trim_db(2.5)
        .with_alias("pt2399_grainy")
        .with_pitch_and_decay(440.0, 2.0)
        .with_voices(4)
        .with_knob("delay_time", "DLY", Pt2399::DELAY_S)
        .with_knob("feedback", "FBK", Pt2399::FEEDBACK)
        .with_knob("bandwidth", "BW", Pt2399::BANDWIDTH)
        .with_knob("tone", "TNE", Pt2399::TONE)
        .with_knob("grit", "GRT", Pt2399::GRIT)
}
