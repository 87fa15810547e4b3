//! Sixteen oscillators side by side in SIMD lanes.

use super::phase::{self, HALF_CYCLE, Tuning};
use super::{Waveform, poly_blep};
use crate::{math, prelude::*, simd};

const VOICES: usize = simd::BANK_VOICES;

/// Sixteen [`PolyBlep`](super::PolyBlep) oscillators of one waveform, in the frames that a
/// [`LadderBank`](crate::filter::LadderBank) takes. A pulse is a square.
#[derive(Clone, Debug)]
pub struct OscillatorBank {
    rate: SampleRate,
    waveform: Waveform,
    phases: [u32; VOICES],
    steps: [i32; VOICES],
}

impl OscillatorBank {
    /// A bank with every voice at 0 Hz.
    pub fn new(rate: SampleRate, waveform: Waveform) -> Self {
        Self { rate, waveform, phases: [0; VOICES], steps: [0; VOICES] }
    }

    /// Sets each voice's pitch, clamped to just under Nyquist. The phases carry on.
    pub fn set_frequencies_hz(&mut self, hz: [f32; VOICES]) {
        let tuning = Tuning::new(self.rate);
        for (step, hz) in self.steps.iter_mut().zip(hz).filter(|(_, hz)| !hz.is_nan()) {
            *step = phase::coarse(tuning.fine_step(hz) as u64) as i32;
        }
    }

    /// Overwrites `frames` with the next sample of each voice.
    pub fn render(&mut self, frames: &mut [[f32; VOICES]]) {
        simd::vectorize(
            #[inline(always)]
            || match self.waveform {
                Waveform::Sine => self.fill(
                    frames,
                    #[inline(always)]
                    |phase, _| math::sin_phase(phase),
                ),
                Waveform::Saw => self.fill(frames, poly_blep::saw),
                Waveform::Pulse => self.fill(
                    frames,
                    #[inline(always)]
                    |phase, half| poly_blep::pulse(phase, half, HALF_CYCLE),
                ),
                Waveform::Triangle => self.fill(frames, poly_blep::triangle),
            },
        );
    }

    #[inline(always)]
    fn fill(&mut self, frames: &mut [[f32; VOICES]], wave: impl Fn(u32, f32) -> f32) {
        let Self { mut phases, steps, .. } = *self;
        let half_periods = steps.map(poly_blep::half_period);
        for frame in frames {
            for v in 0..VOICES {
                frame[v] = wave(phases[v], half_periods[v]);
                phases[v] = phases[v].wrapping_add_signed(steps[v]);
            }
            simd::keep_frames_apart(frame);
        }
        self.phases = phases;
    }
}

impl Processor for OscillatorBank {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.phases = [0; VOICES];
    }

    fn is_idle(&self) -> bool {
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::oscillator::Oscillator;
    use crate::testing::{RATE, assert_near, render};

    #[test]
    fn each_voice_sounds_as_a_single_oscillator_does() {
        let hz = core::array::from_fn(|voice| 311.0 * voice as f32 - 500.0);
        for waveform in [Waveform::Sine, Waveform::Saw, Waveform::Pulse, Waveform::Triangle] {
            let (mut bank, mut frames) =
                (OscillatorBank::new(RATE, waveform), [[0.0; VOICES]; 480]);
            bank.set_frequencies_hz(hz);
            bank.render(&mut frames);
            for (voice, hz) in hz.into_iter().enumerate() {
                let single = render(&mut Oscillator::new(RATE, waveform, hz).poly_blep(), 0.01);
                frames
                    .iter()
                    .zip(single)
                    .for_each(|(frame, x)| assert_near(frame[voice], x.into(), 2e-4));
            }
        }
    }
}
