//! Shifts a log-frequency spectrum by each harmonic's interval and sums the copies.

use crate::Grid;
use alloc::{vec, vec::Vec};
use dsp_core::{math, simd};

/// The most harmonics that a projection can use: five octaves.
pub(crate) const MAX_HARMONICS: u32 = 32;
/// Bins summed at once, in registers.
const BLOCK: usize = 64;
/// Bins of a bell drawn at once.
const LANES: usize = 8;
/// A narrower bell's height would depend on where it falls between bins.
const NARROWEST_BINS: f32 = 0.9;
/// A bell is lowered by its height this many deviations out, so that it ends at zero.
const BELL_REACH: f32 = 4.0;
const BELL_FOOT: f32 = 3.354_626e-4;

/// Which way the first of two projections goes. The second comes back.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Direction {
    /// To the roots that the partials are harmonics of.
    Down,
    /// To the harmonics that the partials share.
    Up,
}

/// A sparse filter: where to read, and with what weight.
#[derive(Clone, Debug)]
struct Comb {
    taps: [(usize, f32); 2 * MAX_HARMONICS as usize],
    len: usize,
}

impl Comb {
    /// A tooth between two bins is shared by both.
    fn new(teeth: impl Iterator<Item = (f32, f32)>) -> Self {
        let mut comb = Self { taps: [(0, 0.0); _], len: 0 };
        for (position, weight) in teeth {
            let (bin, upper) = (position as usize, position - libm::floorf(position));
            for tap in [(bin, weight * (1.0 - upper)), (bin + 1, weight * upper)] {
                if tap.1 > 0.0 {
                    comb.taps[comb.len] = tap;
                    comb.len += 1;
                }
            }
        }
        comb
    }

    fn apply(&self, source: &[f32], out: &mut [f32]) {
        simd::vectorize(
            #[inline(always)]
            || {
                for (index, block) in out.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
                    let mut sum = [0.0; BLOCK];
                    for &(offset, weight) in &self.taps[..self.len] {
                        let shifted = &source[index * BLOCK + offset..][..BLOCK];
                        for bin in 0..BLOCK {
                            sum[bin] += weight * shifted[bin];
                        }
                    }
                    *block = sum;
                }
            },
        );
    }
}

/// Holds partials drawn as bells on a grid, and projects them.
#[derive(Clone, Debug)]
pub(crate) struct Projector {
    grid: Grid,
    deviation_bins: f32,
    rolloff: f32,
    /// The zeros before the grid's first bin in `bells`.
    margin: usize,
    /// The bins from a root to its last harmonic, rounded up.
    span: usize,
    bells: Vec<f32>,
    projected: Vec<f32>,
    from_above: Comb,
    from_below: Comb,
}

impl Projector {
    /// Harmonic n weighs n^-`rolloff`. A partial is a bell with a deviation of `tolerance_cents`.
    pub(crate) fn new(grid: Grid, harmonics: u32, rolloff: f32, tolerance_cents: f32) -> Self {
        let per_octave = grid.bins_per_octave();
        let margin = (MAX_HARMONICS.ilog2() * per_octave) as usize + 1;
        let longest = Self::padded(grid) + margin + 2 * BLOCK;
        let mut projector = Self {
            grid,
            deviation_bins: (tolerance_cents * per_octave as f32 / 1200.0).max(NARROWEST_BINS),
            rolloff,
            margin,
            span: 0,
            bells: vec![0.0; longest + 2 * margin],
            projected: vec![0.0; longest],
            from_above: Comb::new([].into_iter()),
            from_below: Comb::new([].into_iter()),
        };
        projector.set_harmonics(harmonics);
        projector
    }

    /// The length of a buffer for [`return_to_grid`](Self::return_to_grid).
    pub(crate) fn padded(grid: Grid) -> usize {
        grid.bins().next_multiple_of(BLOCK)
    }

    /// `harmonics` is from 1 to [`MAX_HARMONICS`].
    pub(crate) fn set_harmonics(&mut self, harmonics: u32) {
        let interval = |n: u32| self.grid.bins_per_octave() as f32 * libm::log2f(n as f32);
        let teeth = (1..=harmonics).map(|n| (interval(n), libm::powf(n as f32, -self.rolloff)));
        let span = libm::ceilf(interval(harmonics));
        self.from_above = Comb::new(teeth.clone());
        self.from_below = Comb::new(teeth.map(|(bins, weight)| (span - bins, weight)));
        self.span = span as usize;
    }

    /// Replaces the bells with those of `partials`: the log2 of a frequency and a height each.
    pub(crate) fn draw(&mut self, partials: impl Iterator<Item = (f32, f32)>) {
        self.bells.fill(0.0);
        for (log2_hz, height) in partials {
            let position = self.grid.position_of_log2(log2_hz);
            if (-1.0..=self.grid.bins() as f32).contains(&position) {
                let centre = position + self.margin as f32;
                add_bell(&mut self.bells, centre, self.deviation_bins, height);
            }
        }
    }

    /// The first projection, over the grid and as far beyond it as the harmonics reach.
    pub(crate) fn project(&mut self, direction: Direction) -> &mut [f32] {
        let comb = match direction {
            Direction::Down => &self.from_above,
            Direction::Up => &self.from_below,
        };
        let out = &mut self.projected[..(self.grid.bins() + self.span + 1).next_multiple_of(BLOCK)];
        comb.apply(&self.bells[self.margin - self.span..], out);
        out
    }

    /// The second projection, which undoes the shift of one made in `direction`.
    pub(crate) fn return_to_grid(&self, direction: Direction, out: &mut [f32]) {
        match direction {
            Direction::Down => self.from_below.apply(&self.projected, out),
            Direction::Up => self.from_above.apply(&self.projected, out),
        }
    }
}

fn add_bell(bins: &mut [f32], centre: f32, deviation: f32, height: f32) {
    const STEPS: [f32; LANES] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
    let first = (centre - BELL_REACH * deviation) as u32 as usize + 1;
    let len = ((2.0 * BELL_REACH * deviation) as u32 as usize + 1).next_multiple_of(LANES);
    let (mut distance, falloff) = (first as f32 - centre, -0.5 / (deviation * deviation));
    for lanes in bins[first..first + len].as_chunks_mut::<LANES>().0 {
        *lanes = simd::vectorize(
            #[inline(always)]
            || {
                let mut sums = *lanes;
                for lane in 0..LANES {
                    let distance = distance + STEPS[lane];
                    let bell = math::exp(falloff * distance * distance) - BELL_FOOT;
                    sums[lane] += height * math::clamp(bell, 0.0, 1.0);
                }
                sums
            },
        );
        distance += LANES as f32;
    }
}
