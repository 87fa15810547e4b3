//! An effect that is a closure on each short-time spectrum.

use crate::{Complex32, RealFft, WindowShape};
use alloc::{vec, vec::Vec};
use core::fmt;
use dsp_core::{RangeError, block, param_table, prelude::*};

const OVERLAP: usize = 4;
/// What that many squares of the Hann window sum to.
const WINDOW_SUM: f32 = 1.5;

/// Cuts its input into Hann windows that overlap four times, lets a closure change the bins of
/// each, and joins them again. Its latency is its size.
///
/// The bins run from 0 Hz to Nyquist, and a full-scale sine on one has a magnitude of 1. A reset
/// does not reach what the closure has captured.
#[derive(Clone)]
pub struct StftEffect<F> {
    rate: SampleRate,
    change: F,
    fft: RealFft,
    window: Vec<f32>,
    input: Vec<f32>,
    output: Vec<f32>,
    frame: Vec<f32>,
    parts: [Vec<f32>; 2],
    bins: Vec<Complex32>,
    into_hop: usize,
}

param_table! { impl[F] StftEffect<F>, self; }

impl<F: FnMut(&mut [Complex32])> StftEffect<F> {
    /// Frames of `size`, which is rounded up to a power of two.
    ///
    /// # Errors
    /// As [`RealFft::new`].
    pub fn new(rate: SampleRate, size: usize, change: F) -> Result<Self, RangeError> {
        let fft = RealFft::new(size)?;
        let (size, bins) = (fft.size(), fft.bins());
        let [input, output, frame] = [(); 3].map(|()| vec![0.0; size]);
        let (window, parts) = (WindowShape::Hann.samples(size), [(); 2].map(|()| vec![0.0; bins]));
        Ok(Self {
            rate,
            change,
            fft,
            window,
            input,
            output,
            frame,
            parts,
            bins: vec![Complex32::ZERO; bins],
            into_hop: 0,
        })
    }

    /// The distance from one bin to the next.
    pub fn bin_hz(&self) -> f32 {
        self.rate.hz() / self.fft.size() as f32
    }

    fn hop(&mut self) {
        let (size, [re, im]) = (self.fft.size(), &mut self.parts);
        let (hop, scale) = (size / OVERLAP, 4.0 / size as f32);
        self.frame.copy_from_slice(&self.input);
        block::multiply(&mut self.frame, &self.window);
        self.fft.forward(&self.frame, re, im);
        self.bins
            .iter_mut()
            .zip(re.iter().zip(&*im))
            .for_each(|(bin, (&re, &im))| *bin = Complex32::new(re, im) * scale);
        (self.change)(&mut self.bins);
        self.bins
            .iter()
            .zip(re.iter_mut().zip(&mut *im))
            .for_each(|(bin, (re, im))| (*re, *im) = (bin.re, bin.im));
        self.fft.inverse(re, im, &mut self.frame);
        block::multiply(&mut self.frame, &self.window);
        block::sanitize(&mut self.frame);
        self.input.copy_within(hop.., 0);
        self.output.copy_within(hop.., 0);
        self.input[size - hop..].fill(0.0);
        self.output[size - hop..].fill(0.0);
        block::add_scaled(&mut self.output, &self.frame, 1.0 / (scale * WINDOW_SUM));
    }
}

impl<F> Processor for StftEffect<F> {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.input.fill(0.0);
        self.output.fill(0.0);
        self.into_hop = 0;
    }

    /// True only if the closure makes nothing out of silence.
    fn is_idle(&self) -> bool {
        block::peak(&self.input) == 0.0 && block::peak(&self.output) == 0.0
    }

    fn latency_frames(&self) -> usize {
        self.fft.size()
    }
}

impl<F: FnMut(&mut [Complex32])> Effect for StftEffect<F> {
    fn process(&mut self, mut block: &mut [f32]) {
        let (size, hop) = (self.fft.size(), self.fft.size() / OVERLAP);
        block::sanitize(block);
        while let Some(piece @ [_, ..]) =
            block.split_off_mut(..block.len().min(hop - self.into_hop))
        {
            self.input[size - hop + self.into_hop..][..piece.len()].copy_from_slice(piece);
            piece.copy_from_slice(&self.output[self.into_hop..][..piece.len()]);
            self.into_hop = (self.into_hop + piece.len()) % hop;
            if self.into_hop == 0 {
                self.hop();
            }
        }
    }
}

impl<F> fmt::Debug for StftEffect<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StftEffect").field("size", &self.fft.size()).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::{oscillator::Noise, testing::*};

    #[test]
    fn it_keeps_the_promises() {
        let halve = |bins: &mut [Complex32]| bins.iter_mut().for_each(|bin| *bin *= 0.5);
        Conformance::effect(move |rate| StftEffect::new(rate, 256, halve).unwrap()).check();
    }

    #[test]
    fn without_a_change_it_gives_its_input_to_120_db() {
        let noise = render(&mut Noise::white(RATE, Seed(1)), 0.5);
        let out = process(&mut StftEffect::new(RATE, 2_048, |_| ()).unwrap(), &noise);
        let errors: Vec<f32> = out[2_048..].iter().zip(&noise).map(|(a, b)| a - b).collect();
        assert!(block::peak(&errors) < 1e-6 * block::peak(&noise));
    }

    #[test]
    fn a_sine_shows_in_its_bin_at_its_amplitude() {
        let mut last = 0.0;
        let mut watcher = StftEffect::new(RATE, 512, |bins| last = bins[32].norm()).unwrap();
        let hz = 32.0 * watcher.bin_hz();
        process(&mut watcher, &sine(RATE, hz.into(), 0.7, 0.1));
        assert_near(last, 0.7, 1e-5);
    }
}
