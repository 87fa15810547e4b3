//! Slow waves for moving parameters.

use crate::oscillator::{fill_steady, poly_blep};
use crate::{math, music::Tempo, param_table, prelude::*, simd};

const MAX_HZ: f32 = 200.0;
/// Edges are spread over four times this, so that an LFO on a gain does not click.
const EDGE_S: f32 = 0.001;
const CYCLE: f64 = 18_446_744_073_709_551_616.0;

/// The wave of an [`Lfo`]. Each spans -1 to 1 and starts at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LfoShape {
    /// A sine.
    Sine,
    /// A triangle.
    Triangle,
    /// A rising ramp, or a falling one at a negative rate, that returns in 4 ms.
    Saw,
    /// High for the first half of the cycle, with edges of 4 ms.
    Square,
    /// A smooth wander to a new random value in each cycle.
    Random(Seed),
}

/// A low-frequency oscillator, free or in tempo. It does not drift.
#[derive(Clone, Debug)]
pub struct Lfo {
    rate: SampleRate,
    shape: LfoShape,
    hz: f32,
    step: i64,
    start: i128,
    /// Whole cycles in the upper half, and the phase in the lower.
    position: i128,
}

param_table! {
    impl Lfo, self;

    /// The cycles in a second.
    frequency_hz in 0.001..=200.0 = 1.0 => self.hz;
}

impl Lfo {
    /// An LFO at `hz`, clamped to ±200. Negative runs backwards.
    pub fn new(rate: SampleRate, shape: LfoShape, hz: f32) -> Self {
        let mut lfo = Self { rate, shape, hz: 0.0, step: 0, start: 0, position: 0 };
        lfo.set_frequency_hz(hz);
        lfo
    }

    /// An LFO with one cycle in each `beats`.
    pub fn synced(rate: SampleRate, shape: LfoShape, tempo: Tempo, beats: f64) -> Self {
        let mut lfo = Self::new(rate, shape, 0.0);
        lfo.set_beats(tempo, beats);
        lfo
    }

    /// Starts, and restarts after a reset, this far into the cycle.
    #[must_use]
    pub fn with_phase(mut self, cycles: f32) -> Self {
        self.start = (f64::from(math::sanitize(cycles)) * CYCLE) as i128;
        self.reset();
        self
    }

    /// Sets the rate, clamped to ±200. The phase carries on.
    pub fn set_frequency_hz(&mut self, hz: f32) {
        self.tune(hz.into());
    }

    /// Sets the rate to one cycle in each `beats`, up to 200 Hz. The phase carries on.
    pub fn set_beats(&mut self, tempo: Tempo, beats: f64) {
        self.tune(1.0 / tempo.seconds(beats));
    }

    fn tune(&mut self, hz: f64) {
        if !hz.is_nan() {
            let hz = hz.clamp((-MAX_HZ).into(), MAX_HZ.into());
            self.hz = hz as f32;
            self.step = (hz / f64::from(self.rate.get()) * CYCLE) as i64;
        }
    }

    /// The next sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn tick(&mut self) -> f32 {
        self.advance(1)
    }

    /// Returns the next sample and moves on by `frames`, for a control that is read once in a while.
    #[inline(always)]
    pub fn advance(&mut self, frames: usize) -> f32 {
        let mut value = [0.0];
        self.fill(&mut value);
        self.skip(frames);
        value[0]
    }

    #[inline(always)]
    fn skip(&mut self, frames: usize) {
        self.position = self.position.wrapping_add(i128::from(self.step) * frames as i128);
    }

    #[inline(always)]
    fn fill(&self, out: &mut [f32]) {
        let (phase, step) = (self.position as u64, self.step);
        let hz = step.unsigned_abs() as f32 * (self.rate.hz() / CYCLE as f32);
        let edges = math::clamp(0.5 / (hz * EDGE_S), 2.0, 1e6);
        match self.shape {
            LfoShape::Sine => fill_steady(out, phase, step, math::sin_phase),
            LfoShape::Triangle => fill_steady(out, phase, step, math::triangle_phase),
            LfoShape::Saw => fill_steady(
                out,
                phase,
                step,
                #[inline(always)]
                |p| poly_blep::saw(p, edges),
            ),
            LfoShape::Square => fill_steady(
                out,
                phase,
                step,
                #[inline(always)]
                |p| poly_blep::pulse(p, edges, 1 << 31),
            ),
            LfoShape::Random(seed) => {
                let knot = |cycle: u64| {
                    if cycle == 0 {
                        0.0
                    } else {
                        seed.stream(cycle).0 as i32 as f32 / 2_147_483_648.0
                    }
                };
                for (i, x) in out.iter_mut().enumerate() {
                    let position = self.position.wrapping_add(i128::from(step) * i as i128);
                    let (cycle, t) =
                        ((position >> 64) as u64, position as u64 as f32 / CYCLE as f32);
                    *x = math::lerp(knot(cycle), knot(cycle.wrapping_add(1)), math::smoothstep(t));
                }
            }
        }
    }
}

impl Processor for Lfo {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.position = self.start;
    }

    fn is_idle(&self) -> bool {
        false
    }
}

impl Source for Lfo {
    #[inline]
    fn render(&mut self, out: &mut [f32]) {
        if let [sample] = out {
            return *sample = self.tick();
        }
        simd::vectorize(
            #[inline(always)]
            || self.fill(out),
        );
        self.skip(out.len());
    }
}

#[cfg(test)]
mod tests {
    use super::{LfoShape::*, *};
    use crate::block;
    use crate::testing::{Conformance, RATE, assert_near, max_step, render};

    const SHAPES: [LfoShape; 5] = [Sine, Triangle, Saw, Square, Random(Seed(4))];

    #[test]
    fn every_shape_keeps_the_promises() {
        for shape in SHAPES {
            Conformance::source(move |rate| Lfo::new(rate, shape, 7.0))
                .control("rate", 2.0..=20.0, Lfo::set_frequency_hz)
                .check();
        }
    }

    #[test]
    fn backwards_every_shape_stays_in_range_and_has_no_jump() {
        for shape in SHAPES {
            let out = render(&mut Lfo::new(RATE, shape, -0.5), 10.0);
            assert!(block::peak(&out) < 1.000_001 && max_step(&out) < 0.03, "{shape:?}");
        }
        assert_near(render(&mut Lfo::new(RATE, Saw, -1.0), 0.5)[12_000], -0.5, 1e-6);
    }

    #[test]
    fn a_synced_lfo_is_still_on_the_beat_after_an_hour() {
        let mut lfo = Lfo::synced(RATE, Triangle, Tempo::new(133.0).unwrap(), 4.0);
        lfo.advance(3600 * 48_000);
        assert_near(lfo.advance(1), 0.0, 1e-6);
    }
}
