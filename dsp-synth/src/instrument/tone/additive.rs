//! Up to sixteen sines, each of which swells and sinks at a slow rate of its own.

use super::{step, tone};
use crate::catalog::InstrumentEntry;
use dsp_core::{Smoother, block::CHUNK, math, params, prelude::*, simd};

const PARTIALS: usize = 16;
/// The partials' levels sum to this.
const LEVEL: f32 = 0.9;

struct Partial {
    /// The sine, and the drift of its level.
    phases: [u32; 2],
    steps: [u32; 2],
    drift_start: u32,
    level: Smoother,
}

struct Additive {
    params: AdditiveParams,
    rate: SampleRate,
    hz: f32,
    partials: [Partial; PARTIALS],
    motion: Smoother,
}

params! {
    impl Additive, self.params: AdditiveParams;

    /// The gap between partials, over the pitch.
    partial_ratio in 0.5..=4.0 = 1.0, with_unit("x") => self.tune();
    /// The number of partials.
    num_partials: usize in 1..=16 = 10 => self.tune();
    /// The spectrum, from dark, through a saw's slope, to level.
    spectral_tilt in -1.0..=1.0 = 0.0 => self.tune();
    /// The level of the even partials.
    even in 0.0..=1.0 = 0.6 => self.tune();
    /// How far the partials drift in level.
    motion in 0.0..=1.0 = 0.5 => self.motion.set(motion);
    /// Hollows the middle partials out, or makes them bulge.
    partial_curve in -2.0..=2.0 = 0.0 => self.tune();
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
        Self { params: AdditiveParams::default(), rate, hz: 0.0, partials, motion: level }
            .with_defaults()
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

    fn tune(&mut self) {
        let AdditiveParams { partial_ratio: spacing, spectral_tilt: tilt, even, .. } = self.params;
        let weights: [f32; PARTIALS] = core::array::from_fn(|k| {
            let bulge = self.params.partial_curve
                * math::sin_cycles(0.5 * k as f32 / self.params.num_partials as f32);
            let weight = math::exp2((tilt - 1.0) * math::log2(k as f32 + 1.0) + 1.5 * bulge);
            if k >= self.params.num_partials { 0.0 } else { weight * [1.0, even][k % 2] }
        });
        let scale = LEVEL / weights.iter().sum::<f32>();
        let top_hz = 0.48 * self.rate.hz();
        for (k, partial) in self.partials.iter_mut().enumerate() {
            let hz = self.hz * (1.0 + spacing * k as f32);
            partial.steps[0] = step(self.rate, hz.min(top_hz));
            partial.level.set(if hz < top_hz { scale * weights[k] } else { 0.0 });
        }
    }

    fn fill(&mut self, out: &mut [f32]) {
        simd::vectorize(
            #[inline(always)]
            || {
                for chunk in out.chunks_mut(CHUNK) {
                    self.render_chunk(chunk);
                }
            },
        );
    }

    fn clear(&mut self) {
        for partial in &mut self.partials {
            partial.phases = [0, partial.drift_start];
            partial.level.reset();
        }
        self.motion.reset();
    }
}

tone!(Additive);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("additive", Additive::new)
        .with_description("Sixteen drifting partials")
        .without_envelope()
        .with_trim_db(-2.1)
        .with_pitch_and_decay(220.0, 2.0)
        .with_defaults(|slot| slot.spread = Some(0.3))
        .with_knob("partial_ratio", "RAT", Additive::PARTIAL_RATIO)
        .with_knob("num_partials", "NUM", Additive::NUM_PARTIALS)
        .with_knob("spectral_tilt", "TLT", Additive::SPECTRAL_TILT)
        .with_knob("even", "EVN", Additive::EVEN)
        .with_knob("motion", "MOV", Additive::MOTION)
}
