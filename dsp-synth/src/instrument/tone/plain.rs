//! A sine, a triangle and a saw with nothing added, against which the rack itself can be measured.

use super::tone;
use crate::catalog::InstrumentEntry;
use dsp_core::oscillator::{Oscillator, Waveform};
use dsp_core::{block, param_table, prelude::*};

/// A band-limited saw overshoots, and must stay clear of the limiter.
const LEVEL: f32 = 0.5;

struct Plain {
    rate: SampleRate,
    hz: f32,
    oscillator: Oscillator,
}

param_table! { impl Plain, self; }

impl Plain {
    fn tune(&mut self) {
        self.oscillator.set_frequency_hz(self.hz);
    }

    fn fill(&mut self, out: &mut [f32]) {
        self.oscillator.render(out);
        block::scale(out, LEVEL);
    }

    fn clear(&mut self) {
        self.oscillator.reset();
    }
}

tone!(Plain);

fn entry(name: &str, waveform: Waveform) -> InstrumentEntry {
    let build =
        move |rate| Plain { rate, hz: 0.0, oscillator: Oscillator::new(rate, waveform, 0.0) };
    InstrumentEntry::new(name, build).without_envelope()
}

pub(crate) fn sine() -> InstrumentEntry {
    entry("sine", Waveform::Sine).with_description("A plain sine, for reference").with_trim_db(-3.0)
}

pub(crate) fn saw() -> InstrumentEntry {
    let saw = entry("saw", Waveform::Saw).with_trim_db(-1.9);
    saw.with_description("A plain band-limited saw, for reference")
}

pub(crate) fn triangle() -> InstrumentEntry {
    entry("triangle", Waveform::Triangle)
        .with_description("A plain band-limited triangle, for reference")
        .with_alias("test_synth")
        .with_trim_db(-1.2)
}
