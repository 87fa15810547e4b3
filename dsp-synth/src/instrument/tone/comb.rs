//! Noise in a feedback delay. Its pitch is the delay time, so notes go there by `pitch_target`;
//! FRQ sets the colour of the noise.

use super::tone;
use crate::catalog::InstrumentEntry;
use dsp_core::{Smoother, delay::DelayLine, filter::OnePole, math, oscillator::Noise};
use dsp_core::{params, prelude::*};

const LEVEL: f32 = 1.4;

struct Comb {
    params: CombParams,
    rate: SampleRate,
    hz: f32,
    noise: Noise,
    colour: OnePole,
    line: DelayLine,
    /// The delay in frames, the feedback, and the level of the noise.
    glides: [Smoother; 3],
}

params! {
    impl Comb, self.params: CombParams;

    /// The delay time, which notes set.
    time_s in 0.00025..=0.05 = 1.0 / 220.0 => self.glides[0].set(time_s * self.rate.hz());
    /// The feedback, from noise to a tone. The power stays the same.
    feedback in 0.0..=0.995 = 0.96 => {
        self.glides[1].set(feedback);
        self.glides[2].set(LEVEL * libm::sqrtf(1.0 - feedback * feedback));
    };
}

impl Comb {
    fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: CombParams::default(),
            rate,
            hz: 0.0,
            noise: Noise::white(rate, seed),
            colour: OnePole::low_pass(rate, 0.0),
            line: DelayLine::new(rate, Self::TIME_S.max),
            glides: [Smoother::new(rate, 0.0, 0.0..=math::HUGE); 3],
        }
        .with_defaults()
    }

    fn tune(&mut self) {
        self.colour.set_cutoff_hz(self.hz);
    }

    fn fill(&mut self, out: &mut [f32]) {
        self.noise.render(out);
        self.colour.process(out);
        for sample in out {
            let [delay, feedback, level] = self.glides.each_mut().map(Smoother::tick);
            *sample = level * *sample + feedback * self.line.read(delay);
            self.line.push(*sample);
        }
    }

    fn clear(&mut self) {
        self.noise.reset();
        self.colour.reset();
        self.line.clear();
        self.glides.iter_mut().for_each(Smoother::reset);
    }
}

tone!(Comb);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("comb", Comb::new)
        .with_description("Breath in a pipe, tuned by its delay time")
        .without_envelope()
        .with_trim_db(3.6)
        .with_pitch_and_decay(1_000.0, 2.0)
        .with_defaults(|slot| slot.spread = Some(0.5))
        .with_knob("delay_time", "DLY", Comb::TIME_S)
        .with_knob("feedback", "FBK", Comb::FEEDBACK)
        .with_pitch_on_knob(0)
}
