//! A real FFT of any power of two from 64 up: `realfft` with `std`, and `microfft` without.

use alloc::{vec, vec::Vec};
use core::fmt;
use num_complex::Complex32;

pub(super) const SMALLEST: usize = 64;

#[derive(Clone)]
pub(super) struct Fft {
    /// The samples to transform, which doing so destroys.
    pub(super) input: Vec<f32>,
    output: Vec<Complex32>,
    backend: Backend,
}

impl Fft {
    /// Only the first `bins` of the output need be right.
    pub(super) fn new(size: usize, bins: usize) -> Self {
        let output = vec![Complex32::ZERO; size / 2 + 1];
        Self { input: vec![0.0; size], backend: Backend::new(size, bins.min(output.len())), output }
    }

    /// The bins from 0 Hz to Nyquist.
    pub(super) fn transform(&mut self) -> &[Complex32] {
        self.backend.transform(&mut self.input, &mut self.output);
        &self.output
    }
}

impl fmt::Debug for Fft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fft").field("size", &self.input.len()).finish_non_exhaustive()
    }
}

#[cfg(feature = "std")]
#[derive(Clone)]
struct Backend {
    plan: alloc::sync::Arc<dyn realfft::RealToComplex<f32>>,
    scratch: Vec<Complex32>,
}

#[cfg(feature = "std")]
impl Backend {
    fn new(size: usize, _bins: usize) -> Self {
        let plan = realfft::RealFftPlanner::new().plan_fft_forward(size);
        Self { scratch: plan.make_scratch_vec(), plan }
    }

    fn transform(&mut self, input: &mut [f32], output: &mut [Complex32]) {
        let done = self.plan.process_with_scratch(input, output, &mut self.scratch);
        debug_assert!(done.is_ok(), "the buffers were sized for the plan");
    }
}

/// `microfft` has fixed sizes, and a table as large as the largest. A longer input is dealt into
/// interleaved parts, whose transforms are turned by their delays and summed.
#[cfg(not(feature = "std"))]
#[derive(Clone)]
struct Backend {
    part: Vec<f32>,
    /// For each bin that is needed, the turn of one sample's delay.
    delays: Vec<Complex32>,
}

#[cfg(not(feature = "std"))]
impl Backend {
    fn new(size: usize, bins: usize) -> Self {
        let part = [4096, 512].into_iter().find(|&part| part <= size).unwrap_or(SMALLEST);
        let delay = |bin| Complex32::cis(-core::f32::consts::TAU * bin as f32 / size as f32);
        Self { part: vec![0.0; part], delays: (0..bins).map(delay).collect() }
    }

    fn transform(&mut self, input: &mut [f32], output: &mut [Complex32]) {
        let (len, parts) = (self.part.len(), input.len() / self.part.len());
        output.fill(Complex32::ZERO);
        // Horner's rule in the delay, from the latest part back.
        for first in (0..parts).rev() {
            let dealt = input[first..].iter().step_by(parts);
            self.part.iter_mut().zip(dealt).for_each(|(place, &sample)| *place = sample);
            let packed = Self::packed_transform(&mut self.part);
            for (bin, (sum, delay)) in output.iter_mut().zip(&self.delays).enumerate() {
                let value = match bin & (len - 1) {
                    0 => packed[0].re.into(),
                    bin if bin == len / 2 => packed[0].im.into(),
                    bin if bin < len / 2 => packed[bin],
                    bin => packed[len - bin].conj(),
                };
                *sum = *sum * delay + value;
            }
        }
    }

    /// The bins below Nyquist, with Nyquist's in the imaginary part of the first.
    fn packed_transform(part: &mut [f32]) -> &[Complex32] {
        match part.len() {
            4096 => microfft::real::rfft_4096(&mut part.as_chunks_mut().0[0]),
            512 => microfft::real::rfft_512(&mut part.as_chunks_mut().0[0]),
            _ => microfft::real::rfft_64(&mut part.as_chunks_mut().0[0]),
        }
    }
}
