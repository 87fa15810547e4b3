//! Eight complex transforms side by side, as the lanes of a vector, with no shuffling.

use alloc::vec::Vec;
use core::f64::consts::TAU;
use fearless_simd::{f32x8, prelude::*};

pub(super) const LANES: usize = 8;
/// The samples in a row, which fill a cache line.
pub(super) const ROW: usize = 2 * LANES;
/// The rows that fit the first-level cache with room to spare.
const CACHED_ROWS: usize = 256;

/// A complex number for each lane: the real parts, and then the imaginary ones.
pub(super) type Row = [f32; ROW];

/// The first three powers of each root of unity in the first quadrant.
pub(super) type Twiddles = Vec<[[f32; 2]; 3]>;

pub(super) fn twiddles(rows: usize) -> Twiddles {
    (0..rows / 4).map(|n| [1, 2, 3].map(|k| polar(1.0, -((n * k) as f64) / rows as f64))).collect()
}

/// The row in which the transform leaves a bin: their order is bit-reversed.
pub(super) fn place(bin: usize, rows: usize) -> usize {
    (bin % rows).reverse_bits() >> (usize::BITS - rows.ilog2())
}

/// The real and the imaginary part of `radius` at an angle of `cycles`.
pub(super) fn polar(radius: f64, cycles: f64) -> [f32; 2] {
    let (sin, cos) = libm::sincos(TAU * cycles);
    [(radius * cos) as f32, (radius * sin) as f32]
}

pub(super) fn aligned(buffer: &mut [f32], len: usize) -> &mut [f32] {
    let start = buffer.as_ptr().align_offset(size_of::<Row>()).min(ROW);
    &mut buffer[start..start + len]
}

/// A complex FFT in each lane, in place, by decimation in frequency.
#[inline(always)]
pub(super) fn transform<S: Simd>(simd: S, rows: &mut [Row], twiddles: &[[[f32; 2]; 3]]) {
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
                let [w, x, y, z] = butterfly_of(simd, [a, b, c, d]);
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
            let [w, x, y, z] = butterfly_of(simd, [a, b, c, d]);
            (*a, *b) = (w.row(), x.scaled(twice).row());
            (*c, *d) = (y.scaled(once).row(), z.scaled(thrice).row());
        }
    }
}

/// The transform of four rows, as bins 0, 2, 1 and 3.
#[inline(always)]
fn butterfly_of<S: Simd>(simd: S, [a, b, c, d]: [&Row; 4]) -> [Lanes<S>; 4] {
    butterfly([
        Lanes::load(simd, a),
        Lanes::load(simd, b),
        Lanes::load(simd, c),
        Lanes::load(simd, d),
    ])
}

#[inline(always)]
pub(super) fn butterfly<S: Simd>([a, b, c, d]: [Lanes<S>; 4]) -> [Lanes<S>; 4] {
    let (even, odd, across) = (a.plus(c), b.plus(d), a.minus(c));
    let turned = Lanes { re: b.im - d.im, im: d.re - b.re };
    [even.plus(odd), even.minus(odd), across.plus(turned), across.minus(turned)]
}

/// A row in registers.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd> {
    pub re: f32x8<S>,
    pub im: f32x8<S>,
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub(super) fn load(simd: S, row: &Row) -> Self {
        let (re, im) = row.split_at(LANES);
        Self { re: f32x8::from_slice(simd, re), im: f32x8::from_slice(simd, im) }
    }

    #[inline(always)]
    pub(super) fn row(self) -> Row {
        let mut row = [0.0; ROW];
        self.re.store_slice(&mut row[..LANES]);
        self.im.store_slice(&mut row[LANES..]);
        row
    }

    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }

    #[inline(always)]
    pub(super) fn minus(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }

    #[inline(always)]
    pub(super) fn times(self, Self { re, im }: Self) -> Self {
        Self { re: self.re * re - self.im * im, im: self.re * im + self.im * re }
    }

    #[inline(always)]
    pub(super) fn over_i(self) -> Self {
        Self { re: self.im, im: -self.re }
    }

    #[inline(always)]
    pub(super) fn scaled(self, &[re, im]: &[f32; 2]) -> Self {
        let simd = self.re.simd;
        self.times(Self { re: f32x8::splat(simd, re), im: f32x8::splat(simd, im) })
    }
}
