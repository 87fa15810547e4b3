//! A phase vocoder whose output is read at any speed, and which works on each frame in steps.

use super::phases::{Phases, Spectra};
use crate::{RealFft, WindowShape};
use alloc::{vec, vec::Vec};
use core::fmt;
use dsp_core::{SampleRate, block, clip, math, simd};

/// Long enough to part the notes of a low chord.
const FRAME_S: f32 = 0.085;
const OVERLAP: usize = 8;
/// The work on a frame comes in so many parts, which are spread over a hop.
const STEPS: usize = 7;
/// What that many squares of the Hann window sum to.
const WINDOW_SUM: f32 = 3.0;
/// The frames that a read may reach on each side, at four times the speed.
const MARGIN: usize = 136;

#[derive(Clone)]
pub(super) struct Vocoder {
    fft: RealFft,
    window: Vec<f32>,
    /// A ring of four frames, and the samples that have gone into it.
    input: [Vec<f32>; 2],
    pub(super) written: i64,
    /// The place in the input of the middle of the newest frame, and its distance from the last.
    centre: Option<i64>,
    hop_in: usize,
    frames: [Vec<f32>; 2],
    spectra: Spectra,
    /// The last frame's, and then this one's when they have been turned.
    other: Spectra,
    phases: Phases,
    /// The sum of the frames. It is read in its first hop after the margin.
    output: [Vec<f32>; 2],
    place: f64,
    steps_done: usize,
}

impl Vocoder {
    pub(super) fn new(rate: SampleRate) -> Self {
        let size = 1 << math::round_to_int(math::log2(FRAME_S * rate.hz()));
        let zeros = |len: usize| vec![0.0; len];
        Self {
            fft: RealFft::of(size),
            window: WindowShape::Hann.samples(size),
            input: [4 * size; 2].map(zeros),
            written: 0,
            centre: None,
            hop_in: 1,
            frames: [size; 2].map(zeros),
            spectra: [size / 2 + 1; 4].map(zeros),
            other: [size / 2 + 1; 4].map(zeros),
            phases: Phases::new(size / 2 + 1),
            output: [2 * MARGIN + size / OVERLAP + size; 2].map(zeros),
            place: 0.0,
            steps_done: 0,
        }
    }

    pub(super) fn size(&self) -> usize {
        self.fft.size()
    }

    /// How far the middle of a frame lies ahead of the reader when the work on it starts.
    pub(super) fn lead(&self) -> usize {
        self.size() / OVERLAP + MARGIN + self.size() / 2
    }

    pub(super) fn clear(&mut self) {
        self.input
            .iter_mut()
            .chain(&mut self.output)
            .chain(&mut self.spectra)
            .for_each(|x| x.fill(0.0));
        self.phases.clear();
        (self.written, self.centre, self.place, self.steps_done) = (0, None, 0.0, 0);
    }

    pub(super) fn push(&mut self, left: &[f32], right: &[f32]) {
        let start = self.written as usize & (4 * self.size() - 1);
        for (ring, samples) in self.input.iter_mut().zip([left, right]) {
            let (wrapped, front) = ring.split_at_mut(start);
            let (first, second) = samples.split_at(samples.len().min(front.len()));
            for (slots, samples) in [(front, first), (wrapped, second)] {
                // The square of a bin must stay finite.
                slots
                    .iter_mut()
                    .zip(samples)
                    .for_each(|(slot, &x)| *slot = math::clamp(math::sanitize(x), -1e9, 1e9));
            }
        }
        self.written += left.len() as i64;
    }

    /// Reads the next frames, each at its speed, until `speeds` or a hop ends. Returns how many.
    /// `centre` says where in the input a frame is to lie that is heard after so many of output.
    pub(super) fn read(
        &mut self,
        speeds: &[f32],
        [left, right]: [&mut [f32]; 2],
        centre: impl FnOnce(f64) -> i64,
    ) -> usize {
        let hop = (self.size() / OVERLAP) as f64;
        if self.steps_done == 0 {
            self.phases.limit_to(speeds[0]);
            self.begin(centre((self.lead() as f64 - self.place) / f64::from(speeds[0])));
        }
        let (mut frames, mut place) = (0, self.place);
        while frames < speeds.len() && place < hop {
            (frames, place) = (frames + 1, place + f64::from(speeds[frames]));
        }
        while self.steps_done < STEPS && self.steps_done as f64 * hop <= place * STEPS as f64 {
            self.step();
        }
        let (sides, start) = ([&self.output[0][..], &self.output[1]], MARGIN as f64 + self.place);
        self.place =
            clip::interpolate(sides, start, &speeds[..frames], [left, right]) - MARGIN as f64;
        block::sanitize(&mut left[..frames]);
        block::sanitize(&mut right[..frames]);
        if self.place >= hop {
            self.end_hop();
        }
        frames
    }

    /// Whether the next read starts work on a frame.
    pub(super) fn is_between_frames(&self) -> bool {
        self.steps_done == 0
    }

    fn begin(&mut self, wanted: i64) {
        let (size, hop) = (self.size(), (self.size() / OVERLAP) as i64);
        let last = self.centre.unwrap_or(wanted - hop);
        self.hop_in = (wanted - last).max(hop / 8) as usize;
        self.centre = Some(last + self.hop_in as i64);
        let start = (last + self.hop_in as i64 - size as i64 / 2) as usize & (4 * size - 1);
        for (frame, ring) in self.frames.iter_mut().zip(&self.input) {
            let (front, wrapped) = frame.split_at_mut(size.min(4 * size - start));
            front.copy_from_slice(&ring[start..][..front.len()]);
            wrapped.copy_from_slice(&ring[..wrapped.len()]);
        }
        core::mem::swap(&mut self.spectra, &mut self.other);
    }

    #[inline(never)]
    fn step(&mut self) {
        let hop = self.size() / OVERLAP;
        simd::vectorize(
            #[inline(always)]
            || match self.steps_done {
                side @ 0..2 => {
                    let [re, im] = &mut self.spectra.as_chunks_mut().0[side];
                    block::multiply(&mut self.frames[side], &self.window);
                    self.fft.forward(&self.frames[side], re, im);
                }
                2 => self.phases.advance(
                    &self.spectra,
                    &self.other,
                    [self.hop_in as i32, hop as i32],
                ),
                3 => self.phases.lock(),
                4 => self.phases.turn(&self.spectra, &mut self.other),
                step => {
                    let (frame, [re, im]) =
                        (&mut self.frames[step - 5], &self.other.as_chunks().0[step - 5]);
                    self.fft.inverse(re, im, frame);
                    block::multiply(frame, &self.window);
                    block::add_scaled(
                        &mut self.output[step - 5][2 * MARGIN + hop..],
                        frame,
                        1.0 / WINDOW_SUM,
                    );
                }
            },
        );
        self.steps_done += 1;
    }

    fn end_hop(&mut self) {
        let hop = self.size() / OVERLAP;
        for output in &mut self.output {
            output.copy_within(hop.., 0);
            output[2 * MARGIN + self.fft.size()..].fill(0.0);
        }
        (self.place, self.steps_done) = (self.place - hop as f64, 0);
    }
}

impl fmt::Debug for Vocoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Vocoder").field("size", &self.size()).finish_non_exhaustive()
    }
}
