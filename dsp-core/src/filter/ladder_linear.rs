//! A ladder without saturation whose controls rest: one product of a matrix for each sample.

use super::ladder_circuit::{FLUSH_FRAMES, Inputs, flush};
use crate::math;
use fearless_simd::{f32x4, prelude::*};

/// What each stage's state, and then the input, adds to the states. As a change, it stays exact at
/// low cutoffs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Linear([[f32; 4]; 5]);

impl Linear {
    pub(super) fn new(Inputs { gain: g, input, feedback }: Inputs) -> Self {
        let column = |state: [f32; 4], input: f32| {
            let mut x = input - feedback * state.iter().fold(0.0, |sum, stage| g * sum + stage);
            state.map(|stage| {
                let step = g * (x - stage);
                x = stage + step;
                // Products of entries this small would be subnormal, and are far below rounding.
                if step.abs() < 1e-20 { 0.0 } else { 2.0 * step }
            })
        };
        Self(core::array::from_fn(|index| {
            column(
                core::array::from_fn(|stage| f32::from(stage == index)),
                if index == 4 { input } else { 0.0 },
            )
        }))
    }

    /// Takes clean samples to the outputs of the last stage. The next flush is `wait` frames on.
    #[inline(always)]
    pub(super) fn run<S: Simd>(
        &self,
        simd: S,
        state: [f32; 4],
        samples: &mut [f32],
        mut wait: usize,
    ) -> [f32; 4] {
        let [a, b, c, d, of_input] = self.0.map(|column| f32x4::load_array(simd, column));
        let mut s = f32x4::load_array(simd, state);
        for x in samples {
            let next = ((s + of_input * *x) + a * s[0] + b * s[1]) + (c * s[2] + d * s[3]);
            (*x, s, wait) = (0.5 * (s[3] + next[3]), next, wait - 1);
            if wait == 0 {
                wait = FLUSH_FRAMES;
                if s[3].abs() < math::TINY {
                    s = f32x4::load_array(simd, flush_lanes(s.to_array()));
                }
            }
        }
        s.to_array()
    }
}

/// Kept out of line, or the compiler takes the state apart on the hot path too.
#[cold]
#[inline(never)]
fn flush_lanes(state: [f32; 4]) -> [f32; 4] {
    flush(state)
}
