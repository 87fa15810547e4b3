//! Up to sixteen sines, each of which swells and sinks at a slow rate of its own.

use super::{amount, describe, pitched, step};
use crate::generator::{Controls, Defaults, Generator, Output, Param, Registry};
use dsp_core::{Smoother, block::CHUNK, math, prelude::*, simd};

const PARTIALS: usize = 16;
/// The partials' levels sum to this.
const LEVEL: f32 = 0.9;

pub(super) fn add(registry: &mut Registry) {
    let spacing = Param::new("partial_ratio", "RAT", 0.5..=4.0, 1.0).with_unit("x");
    let count = Param::new("num_partials", "NUM", 1.0..=16.0, 10.0).with_steps(16);
    let tilt = Param::new("spectral_tilt", "TLT", -1.0..=1.0, 0.0);
    let defaults = Defaults { spread: Some(0.3), ..pitched(220.0, 2.0) };
    let metadata = describe("additive", -2.1, "Sixteen drifting partials", defaults)
        .with_param(spacing.with_tooltip("Gap between partials, over the pitch"))
        .with_param(count.with_tooltip("Number of partials"))
        .with_param(tilt.with_tooltip("From dark, through a saw's slope, to level"))
        .with_param(amount("even", "EVN", 0.6, "Level of the even partials"))
        .with_param(amount("motion", "MOV", 0.5, "How far the partials drift in level"));
    registry.add(metadata, Additive::new);
}

struct Partial {
    /// The sine, and the drift of its level.
    phases: [u32; 2],
    steps: [u32; 2],
    drift_start: u32,
    level: Smoother,
}

struct Additive {
    rate: SampleRate,
    partials: [Partial; PARTIALS],
    motion: Smoother,
}

impl Additive {
    fn new(rate: SampleRate, seed: Seed) -> Self {
        let (mut rng, level) = (seed.rng(), Smoother::new(rate, 0.0, 0.0..=1.0));
        let partials = core::array::from_fn(|_| Partial {
            phases: [0; 2],
            steps: [0, step(rate, rng.uniform(0.07..=0.9))],
            drift_start: rng.bits(),
            level,
        });
        Self { rate, partials, motion: level }
    }

    #[inline(always)]
    fn render_chunk(&mut self, out: &mut [f32]) {
        let [mut motion, mut levels, mut sum] = [[0.0; CHUNK]; 3];
        self.motion.fill(&mut motion[..out.len()]);
        for Partial { phases, steps, level, .. } in &mut self.partials {
            let at = |k: usize, i: usize| phases[k].wrapping_add(steps[k].wrapping_mul(i as u32));
            if level.is_gliding() || level.target() > 0.0 {
                level.fill(&mut levels[..out.len()]);
                for i in 0..CHUNK {
                    let dip = 0.5 + 0.5 * math::triangle_phase(at(1, i));
                    sum[i] += levels[i] * (1.0 - motion[i] * dip) * math::sin_phase(at(0, i));
                }
            }
            *phases = [at(0, out.len()), at(1, out.len())];
        }
        out.copy_from_slice(&sum[..out.len()]);
    }
}

impl Generator for Additive {
    fn set_controls(&mut self, controls: &Controls) {
        let [spacing, count, tilt, even, motion] = controls.custom;
        let weights: [f32; PARTIALS] = core::array::from_fn(|k| {
            let weight = math::exp2((tilt - 1.0) * math::log2(k as f32 + 1.0));
            if k as f32 + 0.5 > count { 0.0 } else { weight * [1.0, even][k % 2] }
        });
        let scale = LEVEL / weights.iter().sum::<f32>();
        let top_hz = 0.48 * self.rate.hz();
        for (k, partial) in self.partials.iter_mut().enumerate() {
            let hz = controls.frequency_hz * (1.0 + spacing * k as f32);
            partial.steps[0] = step(self.rate, hz.min(top_hz));
            partial.level.set(if hz < top_hz { scale * weights[k] } else { 0.0 });
        }
        self.motion.set(motion);
    }

    fn render(&mut self, out: Output<'_>) {
        let out = out.mono();
        simd::vectorize(
            #[inline(always)]
            || {
                for chunk in out.chunks_mut(CHUNK) {
                    self.render_chunk(chunk);
                }
            },
        );
    }

    fn reset(&mut self) {
        for partial in &mut self.partials {
            partial.phases = [0, partial.drift_start];
            partial.level.reset();
        }
        self.motion.reset();
    }
}
