//! A mid-side width control.

use crate::block::{self, CHUNK};
use crate::{Smoother, param_table, prelude::*, simd};

/// Scales the difference between the channels, and leaves their sum as it is.
#[derive(Clone, Debug)]
pub struct Width {
    rate: SampleRate,
    width: Smoother,
}

param_table! {
    impl Width, self;

    /// The gain of the difference between the channels: 0 is mono, and 1 changes nothing.
    width in 0.0..=4.0 = 1.0 => self.width.target();
}

impl Width {
    /// A `width` clamped to 0..=4: 0 is mono, 1 changes nothing, and more is wider.
    pub fn new(rate: SampleRate, width: f32) -> Self {
        let mut smoother = Smoother::new(rate, 1.0, 0.0..=4.0);
        smoother.jump(width);
        Self { rate, width: smoother }
    }

    /// Sets the width, clamped to 0..=4.
    pub fn set_width(&mut self, width: f32) {
        self.width.set(width);
    }
}

impl Processor for Width {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.width.reset();
    }

    fn is_idle(&self) -> bool {
        true
    }
}

impl StereoEffect for Width {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        simd::vectorize(
            #[inline(always)]
            || {
                for (left, right) in block::stereo_chunks(left, right) {
                    let width = &mut [0.0; CHUNK][..left.len()];
                    self.width.fill(width);
                    for ((left, right), width) in left.iter_mut().zip(right).zip(width) {
                        let (own, other) = (0.5 + 0.5 * *width, 0.5 - 0.5 * *width);
                        (*left, *right) =
                            (*left * own + *right * other, *right * own + *left * other);
                    }
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE};

    #[test]
    fn the_width_conforms() {
        Conformance::stereo_effect(|rate| Width::new(rate, 1.5))
            .control("width", 0.0..=4.0, Width::set_width)
            .check();
    }

    #[test]
    fn the_side_scales_and_the_mid_stays() {
        for (width, side) in [(0.0, 0.0), (1.0, 0.25), (2.0, 0.5), (f32::NAN, 0.25)] {
            let (mut left, mut right) = ([0.75], [0.25]);
            Width::new(RATE, width).process(&mut left, &mut right);
            assert_eq!([left, right], [[0.5 + side], [0.5 - side]]);
        }
    }
}
