//! A fixed second-order filter, eight samples at a step.
//!
//! Eight outputs and the next state are linear in eight inputs and the present state, so a step is
//! one matrix product with no recursion inside it. Groups of eight are counted from when the
//! filter came to rest, not from the start of a block, so block lengths change no bit.

use super::second_order::{Coefficients, flush};
use crate::{block, dispatch, math};
use fearless_simd::{f32x4, f32x8, prelude::*};

const GROUP: usize = 8;

#[derive(Clone, Debug, Default)]
#[repr(align(32))]
pub(super) struct StateSpace {
    /// What each input, and then each state, adds to the outputs.
    to_output: [[f32; GROUP]; GROUP + 2],
    /// For each state, what the inputs add to it.
    input_to_state: [[f32; GROUP]; 2],
    /// What each state adds to both. As a change, it stays exact at low cutoffs.
    state_to_state: [[f32; 4]; 2],
    /// The inputs of an unfinished group, then zeros.
    pending: [f32; GROUP],
    pending_len: usize,
}

impl StateSpace {
    /// Finds the matrices by running the filter in `f64` on each input and state alone.
    pub(super) fn new(coefficients: &Coefficients) -> Self {
        let [g, k, high, band, low] = coefficients.to_array().map(f64::from);
        let scale = 1.0 / (1.0 + g * (g + k));
        let tick = |[s1, s2]: [f64; 2], x: f64| {
            let v1 = scale * (s1 + g * (x - s2));
            let v2 = s2 + g * v1;
            ([2.0 * v1 - s1, 2.0 * v2 - s2], high * (x - k * v1 - v2) + band * v1 + low * v2)
        };
        // Products of entries this small would be subnormal, and are far below rounding.
        let narrow = |x: f64| if x.abs() < 1e-20 { 0.0 } else { x as f32 };
        let mut matrices = Self::default();
        let mut state = [0.0; 2];
        for age in 0..GROUP {
            let y;
            (state, y) = tick(state, if age == 0 { 1.0 } else { 0.0 });
            (0..GROUP - age).for_each(|input| matrices.to_output[input][input + age] = narrow(y));
            for (weights, state) in matrices.input_to_state.iter_mut().zip(state) {
                weights[GROUP - 1 - age] = narrow(state);
            }
        }
        for (row, start) in [(GROUP, [1.0, 0.0]), (GROUP + 1, [0.0, 1.0])] {
            state = start;
            for output in &mut matrices.to_output[row] {
                let y;
                (state, y) = tick(state, 0.0);
                *output = narrow(y);
            }
            matrices.state_to_state[row - GROUP] =
                twice([state[0] - start[0], state[1] - start[1]]).map(narrow);
        }
        matrices
    }

    /// The inputs that the state does not yet include.
    #[inline(always)]
    pub(super) fn pending(&self) -> &[f32] {
        &self.pending[..self.pending_len]
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        (self.pending, self.pending_len) = ([0.0; GROUP], 0);
    }

    pub(super) fn process(&mut self, state: &mut [f32; 2], block: &mut [f32]) {
        dispatch!(simd => {
            block::sanitize(block);
            let missing = (GROUP - self.pending_len) % GROUP;
            let (head, block) = block.split_at_mut(missing.min(block.len()));
            let (groups, tail) = block.as_chunks_mut();
            let mut lanes = f32x4::load_array(simd, twice(*state));
            self.part(simd, &mut lanes, head);
            for group in groups {
                self.step(simd, &mut lanes, group);
            }
            self.part(simd, &mut lanes, tail);
            *state = [lanes[0], lanes[1]];
        });
    }

    /// As [`process`](Self::process) for one sample, by its column alone.
    #[inline(always)]
    pub(super) fn process_one(&mut self, state: [f32; 2], input: f32) -> f32 {
        let column = self.pending_len % GROUP;
        self.pending[column] = math::sanitize(input);
        let inputs = self.pending[..=column].iter().zip(&self.to_output);
        let sum = inputs.fold(-0.0, |sum, (x, row)| sum + row[column] * x);
        let output = sum
            + self.to_output[GROUP][column] * state[0]
            + self.to_output[GROUP + 1][column] * state[1];
        self.pending_len += 1;
        output
    }

    /// Whether it is time to [`end_group`](Self::end_group).
    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.pending_len == GROUP
    }

    /// The state's part of [`step`](Self::step), with the same order of sums.
    #[inline(always)]
    pub(super) fn end_group(&mut self, state: [f32; 2]) -> [f32; 2] {
        let next = [0, 1].map(|which| {
            let product = |i: usize| self.pending[i] * self.input_to_state[which][i];
            let [a, b, c, d] = [0, 1, 2, 3].map(|i| product(i) + product(i + 4));
            let [of_band, of_low] = self.state_to_state.map(|row| row[which]);
            state[which] + ((a + c) + (b + d) + of_band * state[0] + of_low * state[1])
        });
        self.clear();
        if next[0].abs() < math::TINY { flush(next) } else { next }
    }

    /// Processes less than a group. The inputs still to come cannot affect these outputs.
    #[inline(always)]
    fn part<S: Simd>(&mut self, simd: S, state: &mut f32x4<S>, part: &mut [f32]) {
        if part.is_empty() {
            return;
        }
        let span = self.pending_len..self.pending_len + part.len();
        self.pending[span.clone()].copy_from_slice(part);
        self.pending_len = span.end;
        let (mut group, mut next) = (self.pending, *state);
        self.step(simd, &mut next, &mut group);
        part.copy_from_slice(&group[span]);
        if self.pending_len == GROUP {
            *state = next;
            self.clear();
        }
    }

    #[inline(always)]
    fn step<S: Simd>(&self, simd: S, state: &mut f32x4<S>, group: &mut [f32; GROUP]) {
        let inputs = f32x8::load_array_ref(simd, group);
        let fours = |weights| {
            let (low, high) = (inputs * f32x8::load_array_ref(simd, weights)).split();
            low + high
        };
        let (band, low) = (fours(&self.input_to_state[0]), fours(&self.input_to_state[1]));
        let twos = band.zip_low(low) + band.zip_high(low);
        let mut change = twos + twos.slide::<2>(twos);

        let mut output = f32x8::splat(simd, -0.0);
        for (row, &x) in self.to_output.iter().zip(&*group) {
            output += f32x8::load_array_ref(simd, row) * x;
        }
        // The state comes last, since the next group waits for it.
        for row in 0..2 {
            output += f32x8::load_array_ref(simd, &self.to_output[GROUP + row]) * state[row];
            change += f32x4::load_array_ref(simd, &self.state_to_state[row]) * state[row];
        }
        output.store_array(group);
        *state += change;
        if state[0].abs() < math::TINY {
            *state = f32x4::load_array(simd, flush_lanes(state.to_array()));
        }
    }
}

/// Kept out of line, or the compiler takes the state apart on the hot path too.
#[cold]
#[inline(never)]
fn flush_lanes(state: [f32; 4]) -> [f32; 4] {
    twice(flush([state[0], state[1]]))
}

/// The two states fill a vector of four lanes.
#[inline(always)]
fn twice<T: Copy>([band, low]: [T; 2]) -> [T; 4] {
    [band, low, band, low]
}
