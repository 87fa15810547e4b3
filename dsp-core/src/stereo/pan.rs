//! An equal-power balance control.

use crate::block::{self, CHUNK};
use crate::{Smoother, math, param_table, prelude::*, simd};

/// Moves a stereo signal to one side by the sine law.
///
/// In the centre it changes nothing. Fully to one side, that channel is 3 dB louder and the other
/// is silent, so a centred sound keeps its power.
#[derive(Clone, Debug)]
pub struct Pan {
    rate: SampleRate,
    position: Smoother,
}

param_table! {
    impl Pan, self;

    /// The place, from -1 (left) to 1 (right).
    position in -1.0..=1.0 = 0.0 => self.position.target();
}

impl Pan {
    /// A `position` from -1 (left) to 1 (right).
    pub fn new(rate: SampleRate, position: f32) -> Self {
        Self { rate, position: Smoother::new(rate, position, -1.0..=1.0) }
    }

    /// Sets the position, clamped from -1 (left) to 1 (right).
    pub fn set_position(&mut self, position: f32) {
        self.position.set(position);
    }

    /// Processes with a position for each frame. The last one stays in force.
    pub fn process_modulated(&mut self, left: &mut [f32], right: &mut [f32], position: &[f32]) {
        let (left, right) = block::same_length(left, right);
        let (left, position, rest_left) = block::split_at_control(left, position);
        let (right, rest_right) = right.split_at_mut(position.len());
        follow(left, right, position);
        if let Some(&last) = position.last() {
            self.position.jump(last);
        }
        self.process(rest_left, rest_right);
    }
}

#[inline(always)]
fn gains(position: f32) -> [f32; 2] {
    let ([left, right], [centre, _]) = (math::pan_gains(position), math::pan_gains(0.0));
    [left / centre, right / centre]
}

fn follow(left: &mut [f32], right: &mut [f32], position: &[f32]) {
    simd::vectorize(
        #[inline(always)]
        || {
            for ((left, right), &position) in left.iter_mut().zip(right).zip(position) {
                let [to_left, to_right] = gains(position);
                (*left, *right) = (*left * to_left, *right * to_right);
            }
        },
    );
}

impl Processor for Pan {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.position.reset();
    }

    fn is_idle(&self) -> bool {
        true
    }
}

impl StereoEffect for Pan {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        let gliding = self.position.remaining_frames().min(left.len());
        for (left, right) in block::stereo_chunks(&mut left[..gliding], &mut right[..gliding]) {
            let position = &mut [0.0; CHUNK][..left.len()];
            self.position.fill(position);
            follow(left, right, position);
        }
        let [to_left, to_right] = gains(self.position.target());
        simd::vectorize(
            #[inline(always)]
            || {
                block::scale(&mut left[gliding..], to_left);
                block::scale(&mut right[gliding..], to_right);
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE, assert_near};
    use core::f64::consts::{FRAC_PI_4, SQRT_2};

    #[test]
    fn the_pan_conforms() {
        Conformance::stereo_effect(|rate| Pan::new(rate, 0.3))
            .control("position", -1.0..=1.0, Pan::set_position)
            .check();
    }

    #[test]
    fn it_follows_the_sine_law_and_leaves_the_centre_alone() {
        let (mut left, mut right, position) = ([1.0; 5], [1.0; 5], [-1.0, 0.0, 1.0, 0.5]);
        Pan::new(RATE, 0.0).process_modulated(&mut left, &mut right, &position);
        for (frame, position) in [-1.0, 0.0, 1.0, 0.5, 0.5].into_iter().enumerate() {
            let (sin, cos) = (FRAC_PI_4 * (1.0 + position)).sin_cos();
            assert_near(left[frame], SQRT_2 * cos, 1e-6);
            assert_near(right[frame], SQRT_2 * sin, 1e-6);
        }
        assert_eq!([right[0], left[1], right[1], left[2]], [0.0, 1.0, 1.0, 0.0]);
    }
}
