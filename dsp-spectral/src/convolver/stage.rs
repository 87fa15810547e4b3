//! A stretch of an impulse response in partitions of one size, by overlap-save.

use crate::RealFft;
use alloc::{vec, vec::Vec};
use core::ops::Range;
use dsp_core::block::{self, CHUNK};
use dsp_core::simd;

/// The length of the rings of past input and of output to come.
pub(super) const RING: usize = 8_192;
const LANES: usize = 16;

/// Sixteen bins: their real parts, and then their imaginary ones.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Bins([[f32; LANES]; 2]);

/// The input channel, the output channel, and which of the responses lies between them.
pub(super) type Path = [usize; 3];

#[derive(Clone)]
pub(super) struct Stage {
    size: usize,
    /// The first tap that it covers, which is how long it has to work.
    offset: usize,
    partitions: usize,
    fft: RealFft,
    /// The spectra of each response's partitions, and of each channel's last blocks, as a ring.
    responses: Vec<Vec<Bins>>,
    inputs: [Vec<Bins>; 2],
    newest: usize,
    sums: [Vec<Bins>; 2],
    frame: Vec<f32>,
    parts: [Vec<f32>; 2],
}

impl Stage {
    /// `None` if the responses end before `taps`.
    pub(super) fn new(responses: &[Vec<f32>], size: usize, taps: Range<usize>) -> Option<Self> {
        let len = responses.iter().map(Vec::len).max()?.min(taps.end);
        let partitions =
            Some(len.saturating_sub(taps.start).div_ceil(size)).filter(|&count| count > 0)?;
        let spectra = |count: usize| vec![Bins::default(); count * (size / LANES + 1)];
        let mut stage = Self {
            size,
            offset: taps.start,
            partitions,
            fft: RealFft::of(2 * size),
            responses: Vec::new(),
            inputs: [spectra(partitions), spectra(partitions)],
            newest: 0,
            sums: [spectra(1), spectra(1)],
            frame: vec![0.0; 2 * size],
            parts: [(); 2].map(|()| vec![0.0; size + LANES]),
        };
        for response in responses {
            let mut all = spectra(partitions);
            let pieces = response.get(taps.start..).unwrap_or_default().chunks(size);
            for (piece, spectrum) in pieces.zip(all.chunks_mut(size / LANES + 1)) {
                analyse(&mut stage.fft, piece, &mut stage.parts, spectrum);
            }
            stage.responses.push(all);
        }
        Some(stage)
    }

    pub(super) fn clear(&mut self) {
        self.inputs.iter_mut().chain(&mut self.sums).for_each(|bins| bins.fill(Bins::default()));
    }

    /// Does this chunk's share of the work on the last whole block. `now` counts frames round the
    /// rings. The transforms come first and last, and the products between them.
    pub(super) fn tick(
        &mut self,
        now: usize,
        paths: &[Path],
        past: &[Vec<f32>; 2],
        future: &mut [Vec<f32>; 2],
    ) {
        let (size, width) = (self.size, self.size / LANES + 1);
        let (tick, ticks, block_end) = (now % size / CHUNK, size / CHUNK, now - now % size + RING);
        let apart = usize::from(ticks > 4);
        if tick == 0 {
            self.newest = (self.newest + 1) % self.partitions;
        }
        for channel in (0..2).filter(|channel| tick == channel * apart) {
            for (half, start) in
                self.frame.chunks_mut(size).zip([block_end - 2 * size, block_end - size])
            {
                half.copy_from_slice(&past[channel][start % RING..][..size]);
            }
            analyse(
                &mut self.fft,
                &self.frame,
                &mut self.parts,
                &mut self.inputs[channel][self.newest * width..][..width],
            );
        }
        let edge = usize::from(ticks > 1) + apart;
        let [first, last] = [tick, tick + 1].map(|tick| {
            (tick.clamp(edge, ticks - edge) - edge) * self.partitions / (ticks - 2 * edge)
        });
        simd::vectorize(
            #[inline(always)]
            || {
                for age in first..last {
                    let at = (self.newest + self.partitions - age) % self.partitions * width;
                    for &[from, to, response] in paths {
                        multiply_add(
                            &mut self.sums[to],
                            &self.inputs[from][at..],
                            &self.responses[response][age * width..],
                        );
                    }
                }
            },
        );
        for channel in (0..2).filter(|channel| tick + channel * apart == ticks - 1) {
            let [re, im] = &mut self.parts;
            for ((re, im), bins) in re
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(im.as_chunks_mut().0)
                .zip(&mut self.sums[channel])
            {
                Bins([*re, *im]) = core::mem::take(bins);
            }
            self.fft.inverse(re, im, &mut self.frame);
            block::add(
                &mut future[channel][(block_end + self.offset - size) % RING..][..size],
                &self.frame[size..],
            );
        }
    }
}

fn analyse(
    fft: &mut RealFft,
    samples: &[f32],
    [re, im]: &mut [Vec<f32>; 2],
    spectrum: &mut [Bins],
) {
    fft.forward(samples, re, im);
    re[fft.bins()..].fill(0.0);
    im[fft.bins()..].fill(0.0);
    for ((&re, &im), bins) in re.as_chunks().0.iter().zip(im.as_chunks().0).zip(spectrum) {
        *bins = Bins([re, im]);
    }
}

#[inline(always)]
fn multiply_add(sums: &mut [Bins], a: &[Bins], b: &[Bins]) {
    for ((sum, Bins([a_re, a_im])), Bins([b_re, b_im])) in sums.iter_mut().zip(a).zip(b) {
        let Bins([mut re, mut im]) = *sum;
        for k in 0..LANES {
            re[k] += a_re[k] * b_re[k] - a_im[k] * b_im[k];
            im[k] += a_re[k] * b_im[k] + a_im[k] * b_re[k];
        }
        *sum = Bins([re, im]);
        // Or the compiler vectorises across the groups.
        core::hint::black_box(sum);
    }
}
