//! A real FFT that gives only a range of its bins, by transform decomposition.
//!
//! Every eighth sample makes one of eight short transforms. They lie side by side in memory as the
//! input does, so they run as the lanes of a vector with no shuffling, and are joined only at the
//! bins that are wanted. It gives the same bits on every machine, with or without `std`.

use alloc::{vec, vec::Vec};
use core::{array::from_fn, f64::consts::TAU, ops::Range};
use dsp_core::simd::fearless_simd::{f32x8, prelude::*};

pub(super) const SMALLEST: usize = 64;
pub(super) const LANES: usize = 8;
/// The samples in a row, which fill a cache line.
const ROW: usize = 2 * LANES;
/// The rows that fit the first-level cache with room to spare.
const CACHED_ROWS: usize = 256;

/// A complex number for each lane: the real parts, and then the imaginary ones.
type Row = [f32; ROW];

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

#[derive(Clone, Debug)]
pub(super) struct Fft {
    size: usize,
    /// The samples, with room to start them on a cache line.
    buffer: Vec<f32>,
    /// The first three powers of each root of unity in the first quadrant.
    twiddles: Vec<[[f32; 2]; 3]>,
    joins: Vec<Join>,
}

impl Fft {
    /// `size` is a power of two from [`SMALLEST`] up. The `bins` may pass 0 Hz or Nyquist.
    pub(super) fn new(size: usize, bins: Range<isize>) -> Self {
        let rows = size / ROW;
        let turn = |steps: usize| polar(1.0, -((steps % size) as f64) / size as f64);
        let join = |bin: isize| {
            let bin = bin.rem_euclid(size as isize) as usize;
            // The transform leaves its rows in bit-reversed order.
            let row = |bin: usize| (bin % rows).reverse_bits() >> (usize::BITS - rows.ilog2());
            let [cos, sin] = turn(LANES * bin).map(|part| 0.5 * part);
            let delays: [_; LANES] = from_fn(|lane| turn(lane * bin));
            Join {
                rows: [row(bin), row(size - bin)],
                shares: [[0.5 + sin, -cos], [0.5 - sin, cos]],
                delays: from_fn(|index| delays[index % LANES][index / LANES]),
            }
        };
        Self {
            size,
            buffer: vec![0.0; size + ROW],
            twiddles: (0..rows / 4).map(|n| [1, 2, 3].map(|k| turn(ROW * n * k))).collect(),
            joins: bins.map(join).collect(),
        }
    }

    /// The place for the samples, which a transform destroys.
    pub(super) fn input(&mut self) -> &mut [f32] {
        aligned(&mut self.buffer, self.size)
    }

    /// Writes the real and the imaginary part of each bin.
    pub(super) fn transform(&mut self, re: &mut [f32], im: &mut [f32]) {
        let rows = aligned(&mut self.buffer, self.size).as_chunks_mut().0;
        dsp_core::dispatch!(simd => {
            transform_rows(simd, rows, &self.twiddles);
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

/// The real and the imaginary part of `radius` at an angle of `cycles`.
pub(super) fn polar(radius: f64, cycles: f64) -> [f32; 2] {
    let (sin, cos) = libm::sincos(TAU * cycles);
    [(radius * cos) as f32, (radius * sin) as f32]
}

fn aligned(buffer: &mut [f32], len: usize) -> &mut [f32] {
    let start = buffer.as_ptr().align_offset(size_of::<Row>()).min(ROW);
    &mut buffer[start..start + len]
}

/// A complex FFT in each lane, in place, by decimation in frequency.
#[inline(always)]
fn transform_rows<S: Simd>(simd: S, rows: &mut [Row], twiddles: &[[[f32; 2]; 3]]) {
    let mut long = rows.len();
    while long > CACHED_ROWS {
        quarter(simd, rows, long, twiddles);
        long /= 4;
    }
    for rows in rows.chunks_exact_mut(long) {
        let mut span = long;
        while span > 4 {
            quarter(simd, rows, span, twiddles);
            span /= 4;
        }
        if span == 4 {
            for [a, b, c, d] in rows.as_chunks_mut().0 {
                let [w, x, y, z] = butterfly(simd, [a, b, c, d]);
                (*a, *b, *c, *d) = (w.row(), x.row(), y.row(), z.row());
            }
        } else {
            for [a, b] in rows.as_chunks_mut().0 {
                let (x, y) = (Lanes::load(simd, a), Lanes::load(simd, b));
                (*a, *b) = (x.plus(y).row(), x.minus(y).row());
            }
        }
    }
}

/// Makes each transform of `span` rows into four that are a quarter as long.
#[inline(always)]
fn quarter<S: Simd>(simd: S, rows: &mut [Row], span: usize, twiddles: &[[[f32; 2]; 3]]) {
    let stride = 4 * twiddles.len() / span;
    for rows in rows.chunks_exact_mut(span) {
        let (front, back) = rows.split_at_mut(span / 2);
        let ((a, b), (c, d)) = (front.split_at_mut(span / 4), back.split_at_mut(span / 4));
        for (n, (((a, b), c), d)) in a.iter_mut().zip(b).zip(c).zip(d).enumerate() {
            let [once, twice, thrice] = &twiddles[n * stride];
            let [w, x, y, z] = butterfly(simd, [a, b, c, d]);
            (*a, *b) = (w.row(), x.scaled(twice).row());
            (*c, *d) = (y.scaled(once).row(), z.scaled(thrice).row());
        }
    }
}

/// The transform of four rows, as bins 0, 2, 1 and 3.
#[inline(always)]
fn butterfly<S: Simd>(simd: S, [a, b, c, d]: [&Row; 4]) -> [Lanes<S>; 4] {
    let (a, b) = (Lanes::load(simd, a), Lanes::load(simd, b));
    let (c, d) = (Lanes::load(simd, c), Lanes::load(simd, d));
    let (even, odd, across) = (a.plus(c), b.plus(d), a.minus(c));
    let turned = Lanes { re: b.im - d.im, im: d.re - b.re };
    [even.plus(odd), even.minus(odd), across.plus(turned), across.minus(turned)]
}

/// A row in registers.
#[derive(Clone, Copy)]
struct Lanes<S: Simd> {
    re: f32x8<S>,
    im: f32x8<S>,
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    fn load(simd: S, row: &Row) -> Self {
        let (re, im) = row.split_at(LANES);
        Self { re: f32x8::from_slice(simd, re), im: f32x8::from_slice(simd, im) }
    }

    #[inline(always)]
    fn row(self) -> Row {
        let mut row = [0.0; ROW];
        self.re.store_slice(&mut row[..LANES]);
        self.im.store_slice(&mut row[LANES..]);
        row
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }

    #[inline(always)]
    fn times(self, Self { re, im }: Self) -> Self {
        Self { re: self.re * re - self.im * im, im: self.re * im + self.im * re }
    }

    #[inline(always)]
    fn scaled(self, &[re, im]: &[f32; 2]) -> Self {
        let simd = self.re.simd;
        self.times(Self { re: f32x8::splat(simd, re), im: f32x8::splat(simd, im) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::Seed;
    use num_complex::Complex64;

    #[test]
    fn each_bin_is_that_of_the_direct_transform_even_past_the_ends() {
        let mut rng = Seed(1).rng();
        for size in (6..=15).map(|power| 1_usize << power) {
            let samples: Vec<f32> = (0..size).map(|_| rng.normal()).collect();
            for first in [-9, size as isize / 16 - 9, size as isize / 2 - 9] {
                let (mut fft, [mut re, mut im]) =
                    (Fft::new(size, first..first + 18), [[0.0; 18]; 2]);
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
