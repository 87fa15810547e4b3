//! Gives a source a length.

use crate::{block, forward_params, param::Parameters, prelude::*};

const FADE_S: f32 = 0.005;

/// The first seconds of a source, faded to zero at the end and silent after it.
///
/// The source's latency counts towards them, so take a source ahead of an effect with much of it.
#[derive(Clone, Debug)]
pub struct Take<S> {
    /// The source.
    pub source: S,
    frames: u64,
    remaining: u64,
}

forward_params!(impl[S: Parameters] Take<S>, self => self.source);

impl<S: Processor> Take<S> {
    pub(crate) fn new(source: S, seconds: f64) -> Self {
        let frames = source.sample_rate().frames(seconds);
        Self { source, frames, remaining: frames }
    }

    /// How many of the next `frames` come before the end.
    fn sounding(&self, frames: usize) -> usize {
        self.remaining.min(frames as u64) as usize
    }

    fn fade_and_pad(&self, channel: &mut [f32]) {
        let fade = self.sample_rate().frames(FADE_S);
        let untouched = self.remaining.saturating_sub(fade).min(channel.len() as u64) as usize;
        let (sounding, after) = channel.split_at_mut(self.sounding(channel.len()));
        for (i, x) in sounding.iter_mut().enumerate().skip(untouched) {
            *x *= (self.remaining - 1 - i as u64) as f32 / fade as f32;
        }
        after.fill(0.0);
    }
}

impl<S: Processor> Processor for Take<S> {
    fn sample_rate(&self) -> SampleRate {
        self.source.sample_rate()
    }

    fn reset(&mut self) {
        self.source.reset();
        self.remaining = self.frames;
    }

    fn is_idle(&self) -> bool {
        self.remaining == 0 || self.source.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.source.latency_frames()
    }
}

impl<S: Source> Source for Take<S> {
    fn render(&mut self, out: &mut [f32]) {
        let frames = self.sounding(out.len());
        self.source.render(&mut out[..frames]);
        self.fade_and_pad(out);
        self.remaining -= frames as u64;
    }

    fn remaining_frames(&self) -> Option<u64> {
        Some(self.remaining)
    }
}

impl<S: StereoSource> StereoSource for Take<S> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        let frames = self.sounding(left.len());
        self.source.render(&mut left[..frames], &mut right[..frames]);
        self.fade_and_pad(left);
        self.fade_and_pad(right);
        self.remaining -= frames as u64;
    }

    fn remaining_frames(&self) -> Option<u64> {
        Some(self.remaining)
    }
}
