//! One sine, shaped towards a square and towards a saw, after Buchla's 258. The saw is made by
//! distorting the phase, as in Casio's CZ.

use super::{drive, glides, mix, parts, tone};
use crate::catalog::InstrumentEntry;
use dsp_core::distortion::{Antialiasing, ClipShape, Clipper};
use dsp_core::{Smoother, block::CHUNK, filter::DcBlocker, math, params, prelude::*};

const LEVEL: f32 = 0.6;
/// The saw takes at least this long to rise, which keeps it from aliasing.
const RISE_FRAMES: f32 = 6.0;

#[derive(Default)]
struct Ramp(u32);

impl Ramp {
    fn reset(&mut self) {
        self.0 = 0;
    }
}

struct DualMorph {
    params: DualMorphParams,
    rate: SampleRate,
    hz: f32,
    phase: Ramp,
    /// The bias of the square, and the share of its cycle in which the saw rises.
    shapes: [Smoother; 2],
    levels: [Smoother; 2],
    squarer: Clipper,
    saturator: Clipper,
    dc_blocker: DcBlocker,
}

params! {
    impl DualMorph, self.params: DualMorphParams;

    /// The first branch, from a sine to a square.
    sine_sqr in 0.0..=1.0 = 0.0 => drive(&mut self.squarer, 54.0 * sine_sqr - 24.0, 1.0);
    /// The second, from a sine to a saw.
    sine_saw in 0.0..=1.0 = 0.0 => self.tune();
    /// From the first branch to the second.
    mix in 0.0..=1.0 = 0.5 => self.tune();
    /// The width of the square and the lean of the saw, which are even at 0.5.
    symmetry in 0.0..=1.0 = 0.5 => self.tune();
    /// The saturation of their sum.
    saturation in 0.0..=1.0 = 0.2 => drive(&mut self.saturator, 36.0 * saturation - 12.0, LEVEL);
}

impl DualMorph {
    fn new(rate: SampleRate) -> Self {
        Self {
            params: DualMorphParams::default(),
            rate,
            hz: 220.0,
            phase: Ramp::default(),
            shapes: glides(rate),
            levels: glides(rate),
            squarer: Clipper::new(rate, ClipShape::Soft, 0.0)
                .with_antialiasing(Antialiasing::Antiderivative),
            saturator: Clipper::new(rate, ClipShape::Soft, 0.0),
            dc_blocker: DcBlocker::new(rate),
        }
        .with_defaults()
    }

    fn tune(&mut self) {
        let DualMorphParams { sine_saw, mix, symmetry, .. } = self.params;
        let rise = 0.5 * math::exp2(-6.0 * sine_saw) * (0.4 + 1.2 * symmetry);
        self.shapes[0].set(1.6 * (symmetry - 0.5));
        self.shapes[1].set(rise.max((RISE_FRAMES * self.hz / self.rate.hz()).min(0.5)));
        self.levels[0].set(LEVEL * (1.0 - mix));
        self.levels[1].set(LEVEL * mix);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let ([mut square, mut saw], step) =
            ([[0.0; CHUNK]; 2], super::step(self.rate, self.hz.min(0.45 * self.rate.hz())));
        for (square, saw) in square.iter_mut().zip(&mut saw).take(out.len()) {
            let ([bias, rise], phase) =
                (self.shapes.each_mut().map(Smoother::tick), self.phase.0 as f32 / math::CYCLE);
            *square = math::sin_cycles(phase - 0.25) + bias;
            *saw = -math::cos_cycles(0.5 * (phase / rise).min((1.0 - phase) / (1.0 - rise)));
            self.phase.0 = self.phase.0.wrapping_add(step);
        }
        self.squarer.process(&mut square[..out.len()]);
        mix(out, [square, saw], &mut self.levels);
        self.saturator.process(out);
        self.dc_blocker.process(out);
    }
}

parts!(DualMorph: phase, squarer, saturator, dc_blocker; shapes, levels);
tone!(DualMorph);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("dual_morph", DualMorph::new)
        .with_description("A sine that turns into a square and a saw")
        .without_envelope()
        .with_trim_db(-3.8)
        .with_alias("forge_core_b258_dual_morph")
        .with_pitch_and_decay(110.0, 1.0)
        .with_knob("sine_sqr", "SQR", DualMorph::SINE_SQR)
        .with_knob("sine_saw", "SAW", DualMorph::SINE_SAW)
        .with_knob("mix", "MIX", DualMorph::MIX)
        .with_knob("symmetry", "SYM", DualMorph::SYMMETRY)
        .with_knob("saturation", "SAT", DualMorph::SATURATION)
}
