//! Noise in a feedback delay. Its pitch is the delay time, so notes go there by `pitch_target`;
//! FRQ sets the colour of the noise.

use super::{describe, pitched};
use crate::generator::{Controls, Defaults, Generator, Metadata, Output, Param};
use crate::generator::{PitchTarget, Registry};
use dsp_core::{Smoother, delay::DelayLine, filter::OnePole, math, oscillator::Noise, prelude::*};

const LEVEL: f32 = 1.4;
const LONGEST_S: f32 = 0.05;

pub(super) fn add(registry: &mut Registry) {
    let time =
        Param::new("delay_time", "DLY", 0.00025..=LONGEST_S, 1.0 / 220.0).exp().with_unit("s");
    let feedback = Param::new("feedback", "FBK", 0.0..=0.995, 0.96);
    let defaults = Defaults { spread: Some(0.5), ..pitched(1_000.0, 2.0) };
    let metadata = describe("comb", 3.6, "Breath in a pipe, tuned by its delay time", defaults)
        .with_param(time.with_tooltip("Delay time, which notes set"))
        .with_param(feedback.with_tooltip("From noise to a tone"));
    let metadata = Metadata { pitch_target: Some(PitchTarget::Index(0)), ..metadata };
    registry.add(metadata, |rate, seed| Comb {
        noise: Noise::white(rate, seed).through(OnePole::low_pass(rate, 0.0)),
        line: DelayLine::new(rate, LONGEST_S),
        glides: [Smoother::new(rate, 0.0, 0.0..=math::HUGE); 3],
    });
}

struct Comb {
    noise: dsp_core::combinator::Chain<Noise, OnePole>,
    line: DelayLine,
    /// The delay in frames, the feedback, and the level of the noise.
    glides: [Smoother; 3],
}

impl Generator for Comb {
    fn set_controls(&mut self, controls: &Controls) {
        let [time_s, feedback, ..] = controls.custom;
        self.noise.second.set_cutoff_hz(controls.frequency_hz);
        // The power of the output stays the same at every feedback.
        let level = LEVEL * libm::sqrtf(1.0 - feedback * feedback);
        let values = [time_s * self.noise.sample_rate().hz(), feedback, level];
        self.glides.iter_mut().zip(values).for_each(|(glide, value)| glide.set(value));
    }

    fn render(&mut self, out: Output<'_>) {
        let out = out.mono();
        self.noise.render(out);
        for sample in out {
            let [delay, feedback, level] = self.glides.each_mut().map(Smoother::tick);
            *sample = level * *sample + feedback * self.line.read(delay);
            self.line.push(*sample);
        }
    }

    fn reset(&mut self) {
        self.noise.reset();
        self.line.clear();
        self.glides.iter_mut().for_each(Smoother::reset);
    }
}
