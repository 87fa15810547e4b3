//! Plays timed actions on a processor, in blocks of chosen lengths.

use crate::SampleRate;
use core::f64::consts::TAU;
use std::{boxed::Box, vec::Vec};

/// Renders or processes one block of a `T`, whichever of the four traits it has.
pub(super) type Run<T> = fn(&mut T, &mut [f32], &mut [f32]);

/// Something done to a `T` just before a frame.
pub(super) type Cue<'a, T> = (usize, Box<dyn Fn(&mut T) + 'a>);

/// Two channels of equal length.
#[derive(Clone)]
pub(super) struct Audio(pub [Vec<f32>; 2]);

impl Audio {
    pub(super) fn silence(frames: usize) -> Self {
        Self([std::vec![0.0; frames], std::vec![0.0; frames]])
    }

    /// Three sines that fade in, at other phases on the right: the input for effects.
    pub(super) fn probe(rate: SampleRate, frames: usize) -> Self {
        Self([0.0, 1.0].map(|shift| {
            let sample = |frame| {
                let t = rate.seconds(frame as u64);
                let tones = [113.0, 467.0, 1231.0].map(|hz| libm::sin(TAU * hz * t + shift));
                (0.25 * (t * 200.0).min(1.0) * tones.iter().sum::<f64>()) as f32
            };
            (0..frames).map(sample).collect()
        }))
    }

    pub(super) fn frames(&self) -> usize {
        self.0[0].len()
    }

    pub(super) fn samples(&self) -> impl Iterator<Item = f32> {
        self.0.iter().flatten().copied()
    }

    pub(super) fn peak(&self) -> f32 {
        self.samples().map(f32::abs).fold(0.0, f32::max)
    }

    /// How far the two are apart at `frame`, in the worse channel.
    pub(super) fn distance(&self, other: &Self, frame: usize) -> f32 {
        let [left, right] = [0, 1].map(|c| (self.0[c][frame] - other.0[c][frame]).abs());
        if left.is_nan() || right.is_nan() { f32::INFINITY } else { left.max(right) }
    }

    pub(super) fn first_difference(&self, other: &Self) -> Option<usize> {
        (0..self.frames()).find(|&frame| self.distance(other, frame) > 0.0)
    }

    /// Runs `subject` over this in place, cycling through `blocks` and splitting them at the
    /// `cues`, which are in order. It does not allocate.
    pub(super) fn play<T>(
        &mut self,
        subject: &mut T,
        run: Run<T>,
        cues: &[Cue<T>],
        blocks: &[usize],
    ) {
        let mut cues = cues.iter().peekable();
        let (mut frame, frames) = (0, self.frames());
        let [left, right] = &mut self.0;
        for block in blocks.iter().cycle() {
            while let Some((_, action)) = cues.next_if(|cue| cue.0 <= frame) {
                action(subject);
            }
            if frame == frames {
                return;
            }
            let end = (frame + block).min(frames).min(cues.peek().map_or(frames, |cue| cue.0));
            run(subject, &mut left[frame..end], &mut right[frame..end]);
            frame = end;
        }
    }
}
