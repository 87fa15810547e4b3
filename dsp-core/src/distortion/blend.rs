//! Fades from one clipping curve to another.

use super::ClipShape;
use crate::block::{self, CHUNK};
use crate::{SampleRate, Smoother};

const SHAPES: [ClipShape; 3] = [ClipShape::Soft, ClipShape::Asymmetric, ClipShape::Hard];

/// A curve, which for 10 ms after a change is a weighted sum of all of them.
#[derive(Clone, Debug)]
pub(super) struct Blend {
    shape: ClipShape,
    weights: [Smoother; SHAPES.len()],
}

impl Blend {
    pub(super) fn new(rate: SampleRate, shape: ClipShape) -> Self {
        let weights = SHAPES.map(|each| Smoother::new(rate, (each == shape).into(), 0.0..=1.0));
        Self { shape, weights }
    }

    #[inline(always)]
    pub(super) fn shape(&self) -> ClipShape {
        self.shape
    }

    pub(super) fn set(&mut self, shape: ClipShape) {
        self.shape = shape;
        for (weight, each) in self.weights.iter_mut().zip(SHAPES) {
            weight.set((each == shape).into());
        }
    }

    /// The frames left in the fade.
    #[inline(always)]
    pub(super) fn remaining_frames(&self) -> usize {
        self.weights[self.shape as usize].remaining_frames()
    }

    pub(super) fn weight(&self, shape: ClipShape) -> Smoother {
        self.weights[shape as usize]
    }

    pub(super) fn skip(&mut self, frames: usize) {
        self.weights.iter_mut().for_each(|weight| weight.skip(frames));
    }

    /// As [`ClipShape::means`], for the next chunk.
    pub(super) fn means(&self, from: &[f32], to: &[f32], out: &mut [f32]) {
        if self.remaining_frames() == 0 {
            return self.shape.means(from, to, out);
        }
        out.fill(0.0);
        for shape in SHAPES {
            let part = &mut [0.0; CHUNK][..out.len()];
            shape.means(from, to, part);
            self.weight(shape).multiply(part);
            block::add(out, part);
        }
    }
}
