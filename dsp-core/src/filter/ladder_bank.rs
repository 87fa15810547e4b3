//! Sixteen ladders side by side in SIMD lanes.

use super::MAX_CUTOFF;
use super::ladder_circuit::{self as circuit, FLUSH_FRAMES, Inputs, Saturation};
use crate::block::CHUNK;
use crate::{Smoother, math, prelude::*, simd};

const VOICES: usize = simd::BANK_VOICES;

/// Sixteen [`Ladder`](super::Ladder)s for little more than the time of one, since a ladder mostly
/// waits for its own last sample.
///
/// A frame holds one sample of each voice. Each voice has its own cutoff, and gives the same
/// samples as a single ladder would, or without saturation the same to rounding.
#[derive(Clone, Debug)]
pub struct LadderBank {
    rate: SampleRate,
    cutoffs_hz: [Smoother; VOICES],
    resonance: Smoother,
    drive: Smoother,
    saturation: Saturation,
    state: [[f32; VOICES]; 4],
    frames_since_flush: usize,
}

impl LadderBank {
    /// A bank without resonance. The cutoff is clamped from 1 Hz to 0.49 of the rate.
    pub fn new(rate: SampleRate, cutoff_hz: f32) -> Self {
        let range = circuit::MIN_CUTOFF_HZ..=MAX_CUTOFF * rate.hz();
        Self {
            rate,
            cutoffs_hz: [Smoother::new(rate, cutoff_hz, range); VOICES],
            resonance: Smoother::new(rate, 0.0, 0.0..=1.0),
            drive: Smoother::new(rate, 1.0, circuit::DRIVE),
            saturation: Saturation::default(),
            state: [[0.0; VOICES]; 4],
            frames_since_flush: 0,
        }
    }

    /// Sets the resonance of all voices, clamped to 0..=1.
    #[must_use]
    pub fn with_resonance(mut self, resonance: f32) -> Self {
        self.resonance.jump(resonance);
        self
    }

    /// Sets the gain into the saturators, clamped to 0.1..=16. The default is 1.
    #[must_use]
    pub fn with_drive(mut self, drive: f32) -> Self {
        self.drive.jump(drive);
        self
    }

    /// Sets where the ladders distort.
    #[must_use]
    pub fn with_saturation(mut self, saturation: Saturation) -> Self {
        self.saturation = saturation;
        self
    }

    /// Glides over 10 ms to a cutoff for each voice, clamped from 1 Hz to 0.49 of the rate.
    pub fn set_cutoffs_hz(&mut self, cutoffs_hz: [f32; VOICES]) {
        self.cutoffs_hz.iter_mut().zip(cutoffs_hz).for_each(|(cutoff, hz)| cutoff.set(hz));
    }

    /// Glides over 10 ms to a resonance, clamped to 0..=1.
    pub fn set_resonance(&mut self, resonance: f32) {
        self.resonance.set(resonance);
    }

    /// Glides over 10 ms to a drive, clamped to 0.1..=16.
    pub fn set_drive(&mut self, drive: f32) {
        self.drive.set(drive);
    }

    /// Filters `frames` in place.
    pub fn process(&mut self, frames: &mut [[f32; VOICES]]) {
        for chunk in frames.chunks_mut(CHUNK) {
            let mut cutoffs_hz = [self.cutoffs_hz.each_ref().map(Smoother::target); CHUNK];
            let cutoffs_hz = &mut cutoffs_hz[..chunk.len()];
            for (voice, cutoff) in
                self.cutoffs_hz.iter_mut().enumerate().filter(|(_, c)| c.is_gliding())
            {
                cutoffs_hz.iter_mut().for_each(|frame| frame[voice] = cutoff.tick());
            }
            self.process_chunk(chunk, cutoffs_hz);
        }
    }

    /// Filters with a cutoff for each sample of each voice. The last ones stay in force.
    pub fn process_modulated(
        &mut self,
        frames: &mut [[f32; VOICES]],
        cutoffs_hz: &[[f32; VOICES]],
    ) {
        let (head, rest) = frames.split_at_mut(frames.len().min(cutoffs_hz.len()));
        let cutoffs_hz = &cutoffs_hz[..head.len()];
        for (chunk, hz) in head.chunks_mut(CHUNK).zip(cutoffs_hz.chunks(CHUNK)) {
            self.process_chunk(chunk, hz);
        }
        if let Some(last) = cutoffs_hz.last() {
            self.cutoffs_hz.iter_mut().zip(last).for_each(|(cutoff, &hz)| cutoff.jump(hz));
        }
        self.process(rest);
    }

    fn process_chunk(&mut self, chunk: &mut [[f32; VOICES]], cutoffs_hz: &[[f32; VOICES]]) {
        simd::vectorize(
            #[inline(always)]
            || {
                let is_gliding = self.resonance.is_gliding() || self.drive.is_gliding();
                let is_steady = !is_gliding && simd::frames_are_equal(cutoffs_hz);
                let (input, every_stage) = (Saturation::Input, Saturation::EveryStage);
                match self.saturation {
                    Saturation::Input if is_steady => self.run(input, true, chunk, cutoffs_hz),
                    Saturation::Input => self.run(input, false, chunk, cutoffs_hz),
                    Saturation::EveryStage => self.run(every_stage, false, chunk, cutoffs_hz),
                    Saturation::Off => self.run(Saturation::Off, false, chunk, cutoffs_hz),
                }
            },
        );
    }

    /// While no control moves, the first frame's tuning serves for all.
    #[inline(always)]
    fn run(
        &mut self,
        saturation: Saturation,
        is_steady: bool,
        chunk: &mut [[f32; VOICES]],
        cutoffs_hz: &[[f32; VOICES]],
    ) {
        let Some(first_hz) = cutoffs_hz.first() else { return };
        let per_hz = 1.0 / self.rate.hz();
        let [mut s0, mut s1, mut s2, mut s3] = self.state;
        let [mut resonance, mut drive] = [[1.0; CHUNK]; 2];
        self.resonance.fill(&mut resonance[..chunk.len()]);
        let (is_moving, mut last_drive) = (self.drive.is_gliding(), self.drive.value());
        self.drive.fill(&mut drive[..chunk.len()]);
        let mut make_up = [0.0; CHUNK];
        for i in 0..chunk.len() {
            resonance[i] = saturation.limit(resonance[i]);
            make_up[i] = circuit::make_up(resonance[i], drive[i]);
        }
        let [mut gain, mut input, mut feedback] = [[0.0; VOICES]; 3];
        if is_steady {
            for v in 0..VOICES {
                Inputs { gain: gain[v], input: input[v], feedback: feedback[v] } =
                    Inputs::new(first_hz[v], per_hz, resonance[0], drive[0]);
            }
        }
        for (i, (frame, &cutoffs_hz)) in (0..CHUNK).zip(chunk.iter_mut().zip(cutoffs_hz)) {
            let (resonance, drive) = (resonance[i], drive[i]);
            if !is_steady && is_moving {
                let factor = circuit::recharge(core::mem::replace(&mut last_drive, drive), drive);
                for v in 0..VOICES {
                    [s0[v], s1[v], s2[v], s3[v]] = [s0[v], s1[v], s2[v], s3[v]].map(|s| s * factor);
                }
            }
            let mut samples = *frame;
            for v in 0..VOICES {
                let inputs = if is_steady {
                    Inputs { gain: gain[v], input: input[v], feedback: feedback[v] }
                } else {
                    Inputs::new(cutoffs_hz[v], per_hz, resonance, drive)
                };
                let (state, last_stage) = circuit::tick(
                    saturation,
                    [s0[v], s1[v], s2[v], s3[v]],
                    inputs.times(samples[v]),
                );
                [s0[v], s1[v], s2[v], s3[v]] = state;
                samples[v] = math::sanitize(last_stage * make_up[i]);
            }
            *frame = samples;
            self.frames_since_flush = (self.frames_since_flush + 1) % FLUSH_FRAMES;
            if self.frames_since_flush == 0 {
                for v in 0..VOICES {
                    [s0[v], s1[v], s2[v], s3[v]] = circuit::flush([s0[v], s1[v], s2[v], s3[v]]);
                }
            }
        }
        self.state = [s0, s1, s2, s3];
    }
}

impl Processor for LadderBank {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.cutoffs_hz
            .iter_mut()
            .chain([&mut self.resonance, &mut self.drive])
            .for_each(Smoother::reset);
        (self.state, self.frames_since_flush) = ([[0.0; VOICES]; 4], 0);
    }

    fn is_idle(&self) -> bool {
        self.state == [[0.0; VOICES]; 4]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{RATE, assert_no_alloc, on_each_simd_level, process, render};
    use crate::{filter::Ladder, oscillator::Noise};
    use std::vec::Vec;

    #[test]
    fn each_voice_equals_a_single_ladder_to_the_end_of_its_tail() {
        let cutoffs_hz = core::array::from_fn(|voice| 500.0 * (voice + 1) as f32);
        let mut input = render(&mut Noise::white(RATE, Seed(1)), 0.02);
        input[100] = f32::NAN;
        input.resize(12_000, 0.0);
        for saturation in [Saturation::Input, Saturation::EveryStage] {
            on_each_simd_level(|| {
                let mut bank = LadderBank::new(RATE, 800.0)
                    .with_resonance(0.6)
                    .with_drive(3.0)
                    .with_saturation(saturation);
                let mut frames: Vec<_> = input.iter().map(|&x| [x; VOICES]).collect();
                assert_no_alloc(|| {
                    bank.set_cutoffs_hz(cutoffs_hz);
                    bank.set_drive(0.5);
                    frames.chunks_mut(37).for_each(|block| bank.process(block));
                });
                assert!(bank.is_idle());
                for (voice, hz) in cutoffs_hz.into_iter().enumerate() {
                    let mut single = Ladder::new(RATE, 800.0)
                        .with_resonance(0.6)
                        .with_drive(3.0)
                        .with_saturation(saturation);
                    single.set_cutoff_hz(hz);
                    single.set_drive(0.5);
                    assert!(
                        frames.iter().map(|frame| frame[voice]).eq(process(&mut single, &input))
                    );
                }
            });
        }
    }
}
