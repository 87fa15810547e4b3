//! A real FFT that gives only a range of its bins, by transform decomposition.
//!
//! Every eighth sample makes one of eight short transforms. They lie side by side in memory as the
//! input does, so they run as the lanes of a vector with no shuffling, and are joined only at the
//! bins that are wanted. It gives the same bits on every machine, with or without `std`.

use super::rows::{self, LANES, Lanes, ROW, Row, Twiddles, aligned, polar};
use alloc::{vec, vec::Vec};
use core::{array::from_fn, ops::Range};
use fearless_simd::prelude::*;

/// How one bin comes out of the rows.
#[derive(Clone, Debug)]
struct Join {
    /// The row of the bin, and that of its mirror image.
    rows: [usize; 2],
    /// Their shares in the transform of a real signal.
    shares: [[f32; 2]; 2],
    /// The turn by which each lane's samples are late.
    delays: Row,
}

/// An FFT of real samples that gives only a range of its bins, for less than the whole costs.
#[derive(Clone, Debug)]
pub struct BandFft {
    size: usize,
    /// The samples, with room to start them on a cache line.
    buffer: Vec<f32>,
    twiddles: Twiddles,
    joins: Vec<Join>,
}

impl BandFft {
    /// The smallest size.
    pub const MIN_SIZE: usize = 64;

    /// `size` is clamped to 64..=2²² and rounded up to a power of two. The `bins` may pass 0 Hz or
    /// Nyquist, where the spectrum repeats.
    pub fn new(size: usize, bins: Range<isize>) -> Self {
        let size = size.clamp(Self::MIN_SIZE, 1 << 22).next_power_of_two();
        let rows = size / ROW;
        let turn = |steps: usize| polar(1.0, -((steps % size) as f64) / size as f64);
        let join = |bin: isize| {
            let bin = bin.rem_euclid(size as isize) as usize;
            let [cos, sin] = turn(LANES * bin).map(|part| 0.5 * part);
            let delays: [_; LANES] = from_fn(|lane| turn(lane * bin));
            Join {
                rows: [rows::place(bin, rows), rows::place(size - bin, rows)],
                shares: [[0.5 + sin, -cos], [0.5 - sin, cos]],
                delays: from_fn(|index| delays[index % LANES][index / LANES]),
            }
        };
        Self {
            size,
            buffer: vec![0.0; size + ROW],
            twiddles: rows::twiddles(rows),
            joins: bins.map(join).collect(),
        }
    }

    /// The place for the samples, which a transform destroys.
    pub fn input(&mut self) -> &mut [f32] {
        aligned(&mut self.buffer, self.size)
    }

    /// Writes the real and the imaginary part of each bin.
    pub fn transform(&mut self, re: &mut [f32], im: &mut [f32]) {
        let rows = aligned(&mut self.buffer, self.size).as_chunks_mut().0;
        dsp_core::dispatch!(simd => {
            rows::transform(simd, rows, &self.twiddles);
            for ((join, re), im) in self.joins.iter().zip(re).zip(im) {
                let own = Lanes::load(simd, &rows[join.rows[0]]);
                let mirror = Lanes::load(simd, &rows[join.rows[1]]);
                let mirror = Lanes { im: -mirror.im, ..mirror };
                let lanes = own.scaled(&join.shares[0]).plus(mirror.scaled(&join.shares[1]));
                let bin = lanes.times(Lanes::load(simd, &join.delays));
                (*re, *im) = (bin.re.reduce_sum(), bin.im.reduce_sum());
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::f64::consts::TAU;
    use dsp_core::Seed;
    use num_complex::Complex64;

    #[test]
    fn each_bin_is_that_of_the_direct_transform_even_past_the_ends() {
        let mut rng = Seed(1).rng();
        for size in (6..=15).map(|power| 1_usize << power) {
            let samples: Vec<f32> = (0..size).map(|_| rng.normal()).collect();
            for first in [-9, size as isize / 16 - 9, size as isize / 2 - 9] {
                let (mut fft, [mut re, mut im]) =
                    (BandFft::new(size, first..first + 18), [[0.0; 18]; 2]);
                fft.input().copy_from_slice(&samples);
                fft.transform(&mut re, &mut im);
                for (bin, (re, im)) in (first..).zip(re.into_iter().zip(im)) {
                    let step = -TAU * bin as f64 / size as f64;
                    let term =
                        |(n, &x): (usize, &f32)| Complex64::cis(step * n as f64) * f64::from(x);
                    let direct: Complex64 = samples.iter().enumerate().map(term).sum();
                    let error = (direct - Complex64::new(re.into(), im.into())).norm();
                    assert!(error < 1e-6 * (size as f64).sqrt(), "bin {bin} of {size}: {error}");
                }
            }
        }
    }
}
