//! The level of the treble in every millisecond, which times hats and clicks far more finely than
//! a spectrum can.

use crate::lanes::dot;
use dsp_core::simd;

pub(crate) const TREBLE_STEP_S: f64 = 0.001;
/// The filter, a second difference, peaks near here and falls by 12 dB an octave below.
const PEAK_HZ: f64 = 12_000.0;

#[derive(Clone, Debug)]
pub(crate) struct TrebleEnvelope {
    step_frames: f64,
    lag: usize,
    /// Twice `lag` old samples, then those of the piece at hand.
    samples: Vec<f32>,
    /// Filtered samples from the start of the next step on.
    filtered: Vec<f32>,
    steps_frames_done: usize,
    levels: Vec<f32>,
}

impl TrebleEnvelope {
    pub(crate) fn new(rate_hz: f64) -> Self {
        let lag = (rate_hz / (2.0 * PEAK_HZ)).round().max(1.0) as usize;
        Self {
            step_frames: rate_hz * TREBLE_STEP_S,
            lag,
            samples: vec![0.0; 2 * lag],
            filtered: Vec::new(),
            steps_frames_done: 0,
            levels: Vec::new(),
        }
    }

    pub(crate) fn push(&mut self, mono: &[f32]) {
        self.samples.extend_from_slice(mono);
        let kept = self.filtered.len();
        self.filtered.resize(kept + mono.len(), 0.0);
        let mut start = 0;
        simd::vectorize(
            #[inline(always)]
            || {
                let taps = self.samples.iter().zip(&self.samples[self.lag..]).zip(mono);
                for (out, ((oldest, old), new)) in self.filtered[kept..].iter_mut().zip(taps) {
                    *out = oldest - 2.0 * old + new;
                }
                loop {
                    let end = ((self.levels.len() + 1) as f64 * self.step_frames + 0.5) as usize;
                    let end = end - self.steps_frames_done;
                    let Some(step) = self.filtered.get(start..end) else { break };
                    self.levels.push((dot(step, step) / step.len().max(1) as f32).sqrt());
                    start = end;
                }
            },
        );
        self.steps_frames_done += start;
        self.filtered.drain(..start);
        self.samples.drain(..mono.len());
    }

    /// Level `i` is the RMS from `i` to `i + 1` milliseconds.
    pub(crate) fn finish(self) -> Vec<f32> {
        self.levels
    }
}
