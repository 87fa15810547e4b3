//! Turns down whatever leaps above the running level.
//!
//! A window long enough to tell notes apart nearly always holds a drum, whose attack buries them.
//! With the attacks turned down, the spectrum is that of the moments between.

use crate::series::quantile;
use dsp_core::math;
use std::collections::VecDeque;
use std::f64::consts::TAU;

const STEP_S: f64 = 0.01;
/// The running level is this quantile of the steps within a quarter of a second.
const REACH: usize = 25;
const QUANTILE: f32 = 0.3;
/// The level is that of what lies above this, since a kick's tail hides no notes.
const LOW_CUT_HZ: f64 = 150.0;
/// 20 dB down, so that notes with silence between them stay above that silence.
const LEAST_GAIN: f32 = 0.1;

/// Adds no delay, but holds back the last quarter of a second.
#[derive(Clone, Debug)]
pub(super) struct Leveller {
    step_frames: usize,
    /// The coefficient and the states of two one-pole filters.
    follow: f32,
    lows: [f32; 2],
    /// The energy of the step being filled, and of the two before it.
    energies: [f32; 3],
    filled: usize,
    /// The smoothed energy of the steps about the one that starts `pending`.
    levels: VecDeque<f32>,
    pending: Vec<f32>,
    gain: f32,
    output: Vec<f32>,
}

impl Leveller {
    pub(super) fn new(rate_hz: f64) -> Self {
        Self {
            step_frames: (STEP_S * rate_hz).round() as usize,
            follow: 1.0 - (-TAU * LOW_CUT_HZ / rate_hz).exp() as f32,
            lows: [0.0; 2],
            energies: [0.0; 3],
            filled: 0,
            levels: VecDeque::new(),
            pending: Vec::new(),
            gain: 1.0,
            output: Vec::new(),
        }
    }

    /// The output that is still held back.
    pub(super) fn flush(&mut self) -> &[f32] {
        self.push(&vec![0.0; (REACH + 2) * self.step_frames])
    }

    /// The output that `samples` completes.
    pub(super) fn push(&mut self, samples: &[f32]) -> &[f32] {
        self.output.clear();
        self.pending.extend_from_slice(samples);
        for &sample in samples {
            let mut high = sample;
            for low in &mut self.lows {
                *low += self.follow * (high - *low);
                high -= *low;
            }
            self.energies[0] += high * high;
            self.filled += 1;
            if self.filled == self.step_frames {
                self.end_step();
            }
        }
        &self.output
    }

    fn end_step(&mut self) {
        let [newest, middle, oldest] = self.energies;
        (self.energies, self.filled) = ([0.0, newest, middle], 0);
        self.lows = self.lows.map(|low| if low.abs() < math::TINY { 0.0 } else { low });
        self.levels.push_back(newest + 2.0 * middle + oldest + f32::MIN_POSITIVE);
        if self.levels.len() > 2 * REACH {
            self.levels.pop_front();
        }
        if self.levels.len() < REACH + 3 {
            return;
        }
        // Smoothing makes the levels a step late, so this is that of the step after the one to go,
        // and the gain is down by the time that an attack comes.
        let level = self.levels[self.levels.len() - 1 - REACH];
        // A ratio of powers as a gain leaves an attack as far below the level as it was above.
        let gain = (quantile(self.levels.iter().copied(), QUANTILE) / level).clamp(LEAST_GAIN, 1.0);
        let (from, slope) = (self.gain, (gain - self.gain) / self.step_frames as f32);
        let step = self.pending.drain(..self.step_frames).enumerate();
        self.output.extend(step.map(|(i, sample)| sample * (from + slope * i as f32)));
        self.gain = gain;
    }
}
