//! A value for every bin of a grid, and how to read it between bins.

use crate::Grid;
use core::ops::Deref;
use dsp_core::{math, simd};

/// Values over frequency, none negative. It derefs to a slice with one value a bin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Field<'a> {
    grid: &'a Grid,
    values: &'a [f32],
}

impl<'a> Field<'a> {
    #[inline]
    pub(crate) fn new(grid: &'a Grid, values: &'a [f32]) -> Self {
        Self { grid, values: &values[..grid.bins()] }
    }

    /// A field of your own, such as a mean spectrum, if there is one value for each bin of `grid`,
    /// and none is negative or NaN.
    pub fn from_values(grid: &'a Grid, values: &'a [f32]) -> Option<Self> {
        let is_valid = |value: &f32| value.is_sign_positive() && !value.is_nan();
        (values.len() == grid.bins() && values.iter().all(is_valid))
            .then_some(Self { grid, values })
    }

    /// The frequencies of the values.
    pub fn grid(self) -> Grid {
        *self.grid
    }

    /// One value a bin, for as long as the field's owner is borrowed.
    pub fn values(self) -> &'a [f32] {
        self.values
    }

    /// The value at `hz`, interpolated. Beyond an end of the grid it is the value at that end.
    #[inline]
    pub fn at(self, hz: f32) -> f32 {
        interpolate(self.values, self.grid.position(hz))
    }

    /// Each bin's frequency in hertz and its value.
    pub fn points(self) -> impl ExactSizeIterator<Item = (f32, f32)> + Clone + 'a {
        self.grid.centres_hz().zip(self.values.iter().copied())
    }

    /// The largest value.
    pub fn max(self) -> f32 {
        largest(self.values)
    }

    /// The least value that `percent` of the bins, from 0 to 100, do not exceed.
    pub fn percentile(self, percent: f32) -> f32 {
        let rank = math::clamp(percent, 0.0, 100.0) * self.values.len() as f32 / 100.0;
        let rank = (libm::ceilf(rank) as usize).max(1);
        // Bisecting the bit pattern needs no sorted copy.
        let (mut low, mut high) = (0, self.max().to_bits());
        while low < high {
            let middle = low.midpoint(high);
            if self.values.iter().filter(|value| value.to_bits() <= middle).count() >= rank {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        f32::from_bits(low)
    }
}

impl Deref for Field<'_> {
    type Target = [f32];

    fn deref(&self) -> &[f32] {
        self.values
    }
}

/// Reads two or more `values` at a fractional index, held within their ends.
#[inline(always)]
pub(crate) fn interpolate(values: &[f32], position: f32) -> f32 {
    let position = math::clamp(position, 0.0, (values.len() - 1) as f32);
    let below = (position as u32).min(values.len() as u32 - 2);
    math::lerp(values[below as usize], values[below as usize + 1], position - below as f32)
}

/// The largest of `values`, none negative: such floats order as their bits do, which vectorises.
pub(crate) fn largest(values: &[f32]) -> f32 {
    f32::from_bits(simd::vectorize(
        #[inline(always)]
        || values.iter().fold(0, |largest, value| value.to_bits().max(largest)),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::assert_near;

    #[test]
    fn a_field_interpolates_holds_its_ends_and_ranks_its_values() {
        let grid = Grid::new(100.0..=200.0, 19).unwrap();
        let ramp: std::vec::Vec<f32> = (1..=20).map(|n| n as f32).collect();
        let field = Field::new(&grid, &ramp);
        assert_near(field.at(141.421_36), 10.5, 1e-4);
        for wrong in [-3.0, -0.0, f32::NAN] {
            assert!(Field::from_values(&grid, &[wrong; 20]).is_none());
        }
        assert!(Field::from_values(&grid, &ramp).is_some());
        let beyond = [-1e4, f32::NAN, 50.0, 400.0, f32::INFINITY];
        assert_eq!(beyond.map(|hz| field.at(hz)), [1.0, 1.0, 1.0, 20.0, 20.0]);
        assert_eq!([0.0, 50.0, 95.0, 100.0].map(|p| field.percentile(p)), [1.0, 10.0, 19.0, 20.0]);
    }
}
