//! The log-frequency grid, on which an interval is the same number of bins at any pitch.

use core::ops::RangeInclusive;
use dsp_core::{
    config::{ConfigError, check_range},
    math,
};

/// No grid has more: 20 Hz to 20 kHz is under ten octaves.
pub(crate) const MAX_BINS: usize = 10 * MAX_BINS_PER_OCTAVE as usize;
pub(crate) const MAX_BINS_PER_OCTAVE: u32 = 384;
const AUDIBLE_HZ: RangeInclusive<f32> = 20.0..=20_000.0;

/// Frequencies at equal musical steps. The default is 55 to 8000 Hz at 96 bins an octave.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    range_hz: [f32; 2],
    min_log2: f32,
    bins_per_octave: u32,
    bins: usize,
}

impl Default for Grid {
    fn default() -> Self {
        Self::known(55.0..=8000.0, 96)
    }
}

impl Grid {
    /// Bins from the start of `range_hz` up to its end.
    ///
    /// # Errors
    /// Unless the range spans a semitone or more within 20 Hz to 20 kHz, at 12 to 384 bins an
    /// octave.
    pub fn new(range_hz: RangeInclusive<f32>, bins_per_octave: u32) -> Result<Self, ConfigError> {
        const SEMITONE: f32 = 1.06;
        let (lowest, highest) = AUDIBLE_HZ.into_inner();
        check_range("min_hz", *range_hz.start(), lowest..=highest / SEMITONE)?;
        check_range("max_hz", *range_hz.end(), range_hz.start() * SEMITONE..=highest)?;
        check_range("bins_per_octave", bins_per_octave, 12..=MAX_BINS_PER_OCTAVE)?;
        Ok(Self::known(range_hz, bins_per_octave))
    }

    /// 20 Hz to 20 kHz at 96 bins an octave.
    pub fn audible() -> Self {
        Self::known(AUDIBLE_HZ, 96)
    }

    pub(crate) fn known(range_hz: RangeInclusive<f32>, bins_per_octave: u32) -> Self {
        let (min_hz, max_hz) = range_hz.into_inner();
        let steps = libm::log2(f64::from(max_hz) / f64::from(min_hz)) * f64::from(bins_per_octave);
        // An end that misses a bin only by rounding still has it.
        let bins = (steps + 1e-4) as usize + 1;
        Self { range_hz: [min_hz, max_hz], min_log2: libm::log2f(min_hz), bins_per_octave, bins }
    }

    /// The number of bins, which is at least 2.
    pub fn bins(self) -> usize {
        self.bins
    }

    /// The number of bins in an octave.
    pub fn bins_per_octave(self) -> u32 {
        self.bins_per_octave
    }

    /// The range that the grid was made for. The last bin is less than a step below its end.
    pub fn range_hz(self) -> RangeInclusive<f32> {
        self.range_hz[0]..=self.range_hz[1]
    }

    /// The centre of `bin`.
    #[inline]
    pub fn hz(self, bin: usize) -> f32 {
        self.hz_at(bin as f32)
    }

    /// The frequency at a `position` counted in bins, which may lie between them.
    #[inline(always)]
    pub fn hz_at(self, position: f32) -> f32 {
        self.range_hz[0] * math::exp2(position / self.bins_per_octave as f32)
    }

    /// The centres of all bins, from the lowest.
    pub fn centres_hz(self) -> impl ExactSizeIterator<Item = f32> + Clone {
        (0..self.bins).map(move |bin| self.hz(bin))
    }

    /// Where `hz` lies, counted in bins. It is negative below the grid, as for 0 Hz and NaN.
    #[inline(always)]
    pub fn position(self, hz: f32) -> f32 {
        self.position_of_log2(math::log2(hz.max(0.0)))
    }

    /// As [`position`](Self::position), for the base-2 logarithm of a frequency.
    #[inline(always)]
    pub(crate) fn position_of_log2(self, log2_hz: f32) -> f32 {
        (log2_hz - self.min_log2) * self.bins_per_octave as f32
    }

    /// The bin nearest to `hz`, if that is within half a bin of the grid.
    #[inline]
    pub fn bin(self, hz: f32) -> Option<usize> {
        let position = self.position(hz) + 0.5;
        (position >= 0.0 && position < self.bins as f32).then_some(position as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::assert_near;

    #[test]
    fn bins_cover_the_range_at_equal_ratios() {
        let grid = Grid::default();
        assert_eq!(grid.bins(), 690);
        assert_near(grid.hz(3 * 96), 440.0, 1e-3);
        assert!(grid.centres_hz().enumerate().all(|(bin, hz)| grid.bin(hz) == Some(bin)));
        assert_eq!(Grid::new(110.0..=880.0, 12).unwrap().bins(), 37);
        assert!(Grid::new(AUDIBLE_HZ, MAX_BINS_PER_OCTAVE).unwrap().bins() <= MAX_BINS);
    }

    #[test]
    fn frequencies_off_the_grid_have_no_bin() {
        let off = [-440.0, 0.0, 54.0, 8100.0, f32::NAN, f32::INFINITY];
        assert_eq!(off.map(|hz| Grid::default().bin(hz)), [None; 6]);
    }

    #[test]
    fn a_bad_grid_names_its_field() {
        assert_eq!(Grid::new(f32::NAN..=100.0, 96).unwrap_err().field(), "min_hz");
        assert_eq!(Grid::new(400.0..=100.0, 96).unwrap_err().field(), "max_hz");
        assert_eq!(Grid::new(100.0..=400.0, 0).unwrap_err().field(), "bins_per_octave");
    }
}
