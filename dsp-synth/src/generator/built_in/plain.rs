//! A sine and a saw with nothing added, against which the rack itself can be measured.

use super::describe;
use crate::generator::{Controls, Defaults, Generator, Output, Registry};
use dsp_core::{oscillator::Oscillator, prelude::*};

pub(super) fn add(registry: &mut Registry) {
    let sine = describe("sine", -3.0, "A plain sine, for reference", Defaults::default());
    registry.add(sine, |rate, _| Plain(Oscillator::sine(rate, 0.0)));
    let saw = describe("saw", -1.9, "A plain band-limited saw, for reference", Defaults::default());
    registry.add(saw, |rate, _| Plain(Oscillator::saw(rate, 0.0)));
}

struct Plain(Oscillator);

impl Generator for Plain {
    fn set_controls(&mut self, controls: &Controls) {
        self.0.set_frequency_hz(controls.frequency_hz);
    }

    fn render(&mut self, out: Output<'_>) {
        // A band-limited saw overshoots, and must stay clear of the limiter.
        const LEVEL: f32 = 0.5;
        let out = out.mono();
        self.0.render(out);
        dsp_core::block::scale(out, LEVEL);
    }

    fn reset(&mut self) {
        self.0.reset();
    }
}
