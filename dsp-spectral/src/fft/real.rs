//! The whole spectrum, and the way back.
//!
//! Even and odd samples make one complex signal of half the length. That is transformed as eight
//! interleaved ones, which a last stage joins eight bins at a time.

use super::rows::{self, LANES, Lanes, ROW, Row, Twiddles, aligned, polar};
use alloc::{vec, vec::Vec};
use core::array::from_fn;
use core::f32::consts::FRAC_1_SQRT_2;
use dsp_core::{RangeError, dispatch};
use fearless_simd::{f32x8, prelude::*};

/// An FFT of real samples, whose bins are held as their real and their imaginary parts.
///
/// ```
/// let (mut fft, mut back) = (dsp_spectral::RealFft::new(128)?, [0.0; 128]);
/// let (mut re, mut im) = ([0.0; 65], [0.0; 65]);
/// fft.forward(&[0.5; 128], &mut re, &mut im);
/// fft.inverse(&re, &im, &mut back);
/// assert_eq!((re[0], back[9]), (64.0, 0.5));
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct RealFft {
    size: usize,
    /// The rows, with room to start them on a cache line.
    buffer: Vec<f32>,
    twiddles: Twiddles,
    /// For each bin of the short transforms: its row, and the turn by which each lane is late.
    joins: Vec<(usize, Row)>,
    /// The turn by which the odd samples are late, for each bin.
    odd_delays: [Vec<f32>; 2],
    /// The complex spectrum, with its first bin again at the end.
    halves: [Vec<f32>; 2],
}

impl RealFft {
    /// A transform of `size` samples, which is rounded up to a power of two.
    ///
    /// # Errors
    /// If `size` is not from 128 to 2²².
    pub fn new(size: usize) -> Result<Self, RangeError> {
        RangeError::check("the size of an FFT", size as f64, 128.0..=4_194_304.0)?;
        Ok(Self::of(size.next_power_of_two()))
    }

    pub(crate) fn of(size: usize) -> Self {
        let (half, rows) = (size / 2, size / ROW);
        let join = |bin: usize| {
            let turns: [_; LANES] =
                from_fn(|lane| polar(1.0, -((lane * bin) as f64) / half as f64));
            (rows::place(bin, rows), from_fn(|index| turns[index % LANES][index / LANES]))
        };
        let odd_delays: Vec<_> =
            (0..half).map(|bin| polar(1.0, -(bin as f64) / size as f64)).collect();
        Self {
            size,
            buffer: vec![0.0; size + ROW],
            twiddles: rows::twiddles(rows),
            joins: (0..rows).map(join).collect(),
            odd_delays: [0, 1].map(|part| odd_delays.iter().map(|turn| turn[part]).collect()),
            halves: [(); 2].map(|()| vec![0.0; half + 1]),
        }
    }

    /// The samples in a frame.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The bins from 0 Hz to Nyquist: half the size, and one.
    pub fn bins(&self) -> usize {
        self.size / 2 + 1
    }

    /// Writes the spectrum of `samples`, unscaled. Fewer than the size are padded with zeros.
    ///
    /// # Panics
    /// If `re` or `im` has no room for the [bins](Self::bins).
    pub fn forward(&mut self, samples: &[f32], re: &mut [f32], im: &mut [f32]) {
        let Self { size, buffer, twiddles, joins, odd_delays: [cos, sin], halves } = self;
        let (half, buffer) = (*size / 2, aligned(buffer, *size));
        let given = samples.len().min(*size);
        buffer[..given].copy_from_slice(&samples[..given]);
        buffer[given..].fill(0.0);
        dispatch!(simd => {
            let rows = buffer.as_chunks_mut::<ROW>().0;
            for row in rows.iter_mut() {
                let Lanes { re: low, im: high } = Lanes::load(simd, row);
                *row = Lanes { re: low.unzip_low(high), im: low.unzip_high(high) }.row();
            }
            transform(simd, rows, twiddles, joins, halves);
            let [z_re, z_im] = halves;
            (z_re[half], z_im[half]) = (z_re[0], z_im[0]);
            (re[half], im[half]) = (z_re[0] - z_im[0], 0.0);
            for at in (0..half).step_by(LANES) {
                let [even, odd] = untangle(simd, [z_re, z_im], at, half);
                let bins = even.plus(odd.times(load(simd, [cos, sin], at)).over_i());
                (bins.re * 0.5).store_slice(&mut re[at..at + LANES]);
                (bins.im * 0.5).store_slice(&mut im[at..at + LANES]);
            }
        });
    }

    /// Writes the samples whose spectrum this is, or as many as fit. The imaginary parts at 0 Hz
    /// and Nyquist are passed over.
    ///
    /// # Panics
    /// If `re` or `im` is shorter than the [bins](Self::bins).
    pub fn inverse(&mut self, re: &[f32], im: &[f32], samples: &mut [f32]) {
        let Self { size, buffer, twiddles, joins, odd_delays: [cos, sin], halves } = self;
        let (half, buffer, scale) = (*size / 2, aligned(buffer, *size), 1.0 / *size as f32);
        dispatch!(simd => {
            let rows = buffer.as_chunks_mut::<ROW>().0;
            // With its two parts swapped on the way in and out, a transform runs backwards.
            for (row, at) in rows.iter_mut().zip((0..).step_by(LANES)) {
                let ([even, odd], delay) = (untangle(simd, [re, im], at, half), load(simd, [cos, sin], at));
                let bins = even.minus(odd.times(Lanes { im: -delay.im, ..delay }).over_i());
                *row = Lanes { re: bins.im * scale, im: bins.re * scale }.row();
            }
            (rows[0][0], rows[0][LANES]) = ((re[0] - re[half]) * scale, (re[0] + re[half]) * scale);
            transform(simd, rows, twiddles, joins, halves);
            for (row, at) in rows.iter_mut().zip((0..).step_by(LANES)) {
                let Lanes { re: odd, im: even } = load(simd, [&halves[0], &halves[1]], at);
                *row = Lanes { re: even.zip_low(odd), im: even.zip_high(odd) }.row();
            }
        });
        let wanted = samples.len().min(*size);
        samples[..wanted].copy_from_slice(&buffer[..wanted]);
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, [re, im]: [&[f32]; 2], at: usize) -> Lanes<S> {
    Lanes {
        re: f32x8::from_slice(simd, &re[at..at + LANES]),
        im: f32x8::from_slice(simd, &im[at..at + LANES]),
    }
}

/// The sum and the difference of the bins from `at` on and the conjugates of their mirror images.
#[inline(always)]
fn untangle<S: Simd>(simd: S, [re, im]: [&[f32]; 2], at: usize, half: usize) -> [Lanes<S>; 2] {
    let (mirror_at, mut mirror) = (half - at - (LANES - 1), [0.0; ROW]);
    let (mirror_re, mirror_im) = (&re[mirror_at..][..LANES], &im[mirror_at..][..LANES]);
    for lane in 0..LANES {
        (mirror[lane], mirror[LANES + lane]) =
            (mirror_re[LANES - 1 - lane], -mirror_im[LANES - 1 - lane]);
    }
    let (own, mirror) = (load(simd, [re, im], at), Lanes::load(simd, &mirror));
    [own.plus(mirror), own.minus(mirror)]
}

/// The complex transform of `rows`, in order.
#[inline(always)]
fn transform<S: Simd>(
    simd: S,
    rows: &mut [Row],
    twiddles: &Twiddles,
    joins: &[(usize, Row)],
    [re, im]: &mut [Vec<f32>; 2],
) {
    rows::transform(simd, rows, twiddles);
    for (joins, at) in joins.as_chunks::<LANES>().0.iter().zip((0..).step_by(LANES)) {
        let mut x = [Lanes::load(simd, &[0.0; ROW]); LANES];
        for (x, (row, delays)) in x.iter_mut().zip(joins) {
            *x = Lanes::load(simd, &rows[*row]).times(Lanes::load(simd, delays));
        }
        // Three rounds of interleaving turn the eight by eight over.
        for _ in 0..3 {
            let before = x;
            for k in 0..LANES / 2 {
                let (a, b) = (before[k], before[k + LANES / 2]);
                x[2 * k] = Lanes { re: a.re.zip_low(b.re), im: a.im.zip_low(b.im) };
                x[2 * k + 1] = Lanes { re: a.re.zip_high(b.re), im: a.im.zip_high(b.im) };
            }
        }
        let [e0, e2, e1, e3] = rows::butterfly([x[0], x[2], x[4], x[6]]);
        let [o0, o2, o1, o3] = rows::butterfly([x[1], x[3], x[5], x[7]]);
        let eighth = &[FRAC_1_SQRT_2, -FRAC_1_SQRT_2];
        let pairs = [
            (e0, o0),
            (e1, o1.scaled(eighth)),
            (e2, o2.over_i()),
            (e3, o3.scaled(eighth).over_i()),
        ];
        for (k, (even, odd)) in pairs.into_iter().enumerate() {
            for (k, bins) in [(k, even.plus(odd)), (k + LANES / 2, even.minus(odd))] {
                let at = at + k * rows.len();
                bins.re.store_slice(&mut re[at..at + LANES]);
                bins.im.store_slice(&mut im[at..at + LANES]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::f64::consts::TAU;
    use dsp_core::Seed;
    use dsp_core::testing::{assert_near, on_each_simd_level};

    #[test]
    fn it_gives_the_sums_that_define_it_and_their_samples_back() {
        for size in [128, 256, 512, 16_384] {
            let mut rng = Seed(1).rng();
            let samples: Vec<f32> = (0..size).map(|_| rng.uniform(-1.0..=1.0)).collect();
            let (mut fft, mut results) =
                (RealFft::new(size - 1).or(RealFft::new(size)).unwrap(), Vec::new());
            on_each_simd_level(|| {
                let (mut re, mut im, mut back) =
                    (vec![0.0; size / 2 + 1], vec![0.0; size / 2 + 1], vec![0.0; size]);
                fft.forward(&samples, &mut re, &mut im);
                fft.inverse(&re, &im, &mut back);
                results.push([re, im, back]);
            });
            assert!(results.iter().all(|result| *result == results[0]));
            let [re, im, back] = &results[0];
            for bin in (0..size / 2).step_by(1 + size / 300).chain([size / 2]) {
                let sum = |wave: fn(f64) -> f64| -> f64 {
                    samples
                        .iter()
                        .enumerate()
                        .map(|(n, &x)| f64::from(x) * wave(-TAU * (bin * n) as f64 / size as f64))
                        .sum()
                };
                assert_near(re[bin], sum(f64::cos), 1e-6 * (size as f64).sqrt());
                assert_near(im[bin], sum(f64::sin), 1e-6 * (size as f64).sqrt());
            }
            back.iter().zip(samples).for_each(|(&got, x)| assert_near(got, x.into(), 1e-6));
        }
    }
}
