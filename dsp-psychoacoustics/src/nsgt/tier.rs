//! Neighbouring bands that share one FFT.

use super::kernel::Band;
use alloc::{vec, vec::Vec};
use dsp_core::simd::fearless_simd::{f32x8, prelude::*};
use dsp_spectral::BandFft;

const LANES: usize = 8;

/// The weights of eight FFT bins.
#[derive(Clone, Debug)]
#[repr(align(64))]
struct Weights {
    re: [f32; LANES],
    im: [f32; LANES],
}

/// Where a band's kernel starts in the planar spectrum, and how many [`Weights`] it has.
#[derive(Clone, Copy, Debug)]
struct Span {
    start: usize,
    groups: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Tier {
    fft: BandFft,
    /// The bins that the kernels read.
    re: Vec<f32>,
    im: Vec<f32>,
    spans: Vec<Span>,
    weights: Vec<Weights>,
}

impl Tier {
    /// No window of `bands` is longer than `size`.
    pub(super) fn new(size: usize, bands: &[Band]) -> Self {
        let first_bin = bands.iter().map(|band| band.bins(size).start).min().unwrap_or(0);
        let (mut spans, mut weights, mut len) = (Vec::new(), Vec::new(), 0);
        for band in bands {
            let bins = band.bins(size);
            let (start, groups) = (bins.start.abs_diff(first_bin), bins.len().div_ceil(LANES));
            spans.push(Span { start, groups });
            len = len.max(start + groups * LANES);
            weights.extend(bins.clone().step_by(LANES).map(|first| {
                let group: [_; LANES] = core::array::from_fn(|lane| match first + lane as isize {
                    bin if bin < bins.end => band.weight(size, bin),
                    _ => [0.0; 2],
                });
                Weights { re: group.map(|[re, _]| re), im: group.map(|[_, im]| im) }
            }));
        }
        let fft = BandFft::new(size, first_bin..first_bin + len as isize);
        Self { fft, re: vec![0.0; len], im: vec![0.0; len], spans, weights }
    }

    pub(super) fn bands(&self) -> usize {
        self.spans.len()
    }

    /// Writes a coefficient for each band, from a history in two parts.
    pub(super) fn transform(&mut self, older: &[f32], newer: &[f32], out: &mut [[f32; 2]]) {
        let input = self.fft.input();
        let (from_older, from_newer) = input.split_at_mut(input.len().saturating_sub(newer.len()));
        from_older.copy_from_slice(&older[older.len() - from_older.len()..]);
        from_newer.copy_from_slice(&newer[newer.len() - from_newer.len()..]);

        self.fft.transform(&mut self.re, &mut self.im);
        dsp_core::dispatch!(simd => self.apply_kernels(simd, out));
    }

    #[inline(always)]
    fn apply_kernels<S: Simd>(&self, simd: S, out: &mut [[f32; 2]]) {
        let mut rest = &self.weights[..];
        for (&Span { start, groups }, out) in self.spans.iter().zip(out) {
            let kernel;
            (kernel, rest) = rest.split_at(groups);
            let re = self.re[start..start + groups * LANES].as_chunks::<LANES>().0;
            let im = self.im[start..start + groups * LANES].as_chunks::<LANES>().0;
            let (mut sum_re, mut sum_im) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 0.0));
            for ((weights, re), im) in kernel.iter().zip(re).zip(im) {
                let (re, im) = (f32x8::load_array_ref(simd, re), f32x8::load_array_ref(simd, im));
                let weight_re = f32x8::load_array_ref(simd, &weights.re);
                let weight_im = f32x8::load_array_ref(simd, &weights.im);
                sum_re += re * weight_re - im * weight_im;
                sum_im += re * weight_im + im * weight_re;
            }
            *out = [sum_re.reduce_sum(), sum_im.reduce_sum()];
        }
    }
}
