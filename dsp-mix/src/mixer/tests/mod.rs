//! Every render here also checks that the mixer neither allocates nor frees.

mod buses;
mod promises;
mod refusals;
mod sources;

use super::*;
use alloc::{vec, vec::Vec};
use dsp_core::testing::{RATE, assert_near, assert_no_alloc};
use dsp_core::{compose::FrameDelay, params, prelude::*};

const MASTER: BusId = BusId::MASTER;

/// A steady level for some frames, after a latency.
struct Step {
    rate: SampleRate,
    params: StepParams,
    latency: u64,
    frames: Option<u64>,
    frame: u64,
    is_ever_idle: bool,
}

params! {
    impl Step, self.params: StepParams;

    /// Each sample.
    level in 0.0..=100.0 = 1.0;
}

impl Step {
    fn new(level: f32) -> Self {
        let params = StepParams { level };
        Self { rate: RATE, params, latency: 0, frames: None, frame: 0, is_ever_idle: true }
    }

    fn click(latency: u64) -> Self {
        Self { latency, frames: Some(1), ..Self::new(1.0) }
    }

    fn end(&self) -> u64 {
        self.frames.map_or(u64::MAX, |frames| frames + self.latency)
    }
}

impl Processor for Step {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.frame = 0;
    }

    fn is_idle(&self) -> bool {
        self.is_ever_idle && self.frame >= self.end()
    }

    fn latency_frames(&self) -> usize {
        self.latency as usize
    }
}

impl Source for Step {
    fn render(&mut self, out: &mut [f32]) {
        for x in out {
            *x = if (self.latency..self.end()).contains(&self.frame) { self.level() } else { 0.0 };
            self.frame += 1;
        }
    }

    fn remaining_frames(&self) -> Option<u64> {
        self.frames.map(|frames| frames.saturating_sub(self.frame))
    }
}

/// A mixer without a limiter, whose output is a plain sum.
fn plain(max_sources: usize) -> (Mixer, MixerRemote) {
    Mixer::with_master(RATE, max_sources, Strip::new()).unwrap()
}

fn late(frames: usize) -> Strip {
    Strip::new().with_insert("late", FrameDelay::new(RATE, frames))
}

fn render(mixer: &mut Mixer, frames: usize) -> [Vec<f32>; 2] {
    let (mut left, mut right) = (vec![9.0; frames], vec![9.0; frames]);
    assert_no_alloc(|| mixer.render(&mut left, &mut right));
    [left, right]
}

fn left(mixer: &mut Mixer, frames: usize) -> Vec<f32> {
    let [left, _] = render(mixer, frames);
    left
}

/// The frame after any glide.
fn settled(mixer: &mut Mixer) -> [f32; 2] {
    render(mixer, 500).map(|side| side[499])
}

/// The frames that are not silent.
fn sounding(samples: &[f32]) -> Vec<(usize, f32)> {
    samples.iter().copied().enumerate().filter(|&(_, x)| x != 0.0).collect()
}
