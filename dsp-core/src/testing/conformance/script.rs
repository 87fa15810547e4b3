//! Plays timed actions on a processor, in blocks of chosen lengths.

use super::subject::Subject;
use crate::{SampleRate, Seed, block};
use core::f64::consts::TAU;
use std::{boxed::Box, vec::Vec};

/// Something done to the subject just before a frame.
pub(super) type Cue<'a> = (usize, Box<dyn Fn(&mut Subject) + 'a>);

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

    /// A sine that rises from 40 Hz to `top_hz` in `seconds`, equally long in each octave, and
    /// then stops.
    pub(super) fn sweep(rate: SampleRate, frames: usize, seconds: f64, top_hz: f64) -> Self {
        const LOWEST_HZ: f64 = 40.0;
        let growth = (top_hz / LOWEST_HZ).ln() / seconds;
        let mut audio = Self::silence(frames);
        for frame in 0..frames.min(rate.frames(seconds) as usize) {
            let t = rate.seconds(frame as u64);
            let (sin, cos) = (TAU * LOWEST_HZ * (growth * t).exp_m1() / growth).sin_cos();
            let level = 0.1 * (200.0 * t.min(seconds - t)).min(1.0);
            [audio.0[0][frame], audio.0[1][frame]] = [sin, cos].map(|x| (level * x) as f32);
        }
        audio
    }

    /// White noise, other on each side.
    pub(super) fn noise(frames: usize) -> Self {
        let mut rng = Seed(0).rng();
        Self([(); 2].map(|()| (0..frames).map(|_| rng.uniform(-0.25..=0.25)).collect()))
    }

    /// The first `frames` of it.
    pub(super) fn head(&self, frames: usize) -> Self {
        Self(self.0.each_ref().map(|channel| channel[..frames.min(channel.len())].to_vec()))
    }

    pub(super) fn frames(&self) -> usize {
        self.0[0].len()
    }

    pub(super) fn samples(&self) -> impl Iterator<Item = f32> {
        self.0.iter().flatten().copied()
    }

    /// NaN if a sample is.
    pub(super) fn peak(&self) -> f32 {
        let [left, right] = self.0.each_ref().map(|channel| block::peak(channel));
        block::peak(&[left, right])
    }

    /// The magnitude of the last frame that is not silent, in the louder channel.
    pub(super) fn last_sound(&self) -> Option<f32> {
        let [left, right] = &self.0;
        left.iter().zip(right).map(|(l, r)| l.abs().max(r.abs())).rfind(|&x| x > 0.0)
    }

    /// The RMS of the loudest stretch of `frames`.
    pub(super) fn loudest_rms(&self, frames: usize) -> f32 {
        let [left, right] = &self.0;
        let power = |(l, r): (&f32, &f32)| f64::from(*l).powi(2) + f64::from(*r).powi(2);
        let powers: Vec<f64> = left.iter().zip(right).map(power).collect();
        let (mut sum, mut most) = (0.0, 0.0_f64);
        for (frame, power) in powers.iter().enumerate() {
            sum += power - frame.checked_sub(frames).map_or(0.0, |past| powers[past]);
            most = most.max(sum);
        }
        (most / (2 * frames) as f64).sqrt() as f32
    }

    /// How far the two are apart at `frame`, in the worse channel.
    pub(super) fn distance(&self, other: &Self, frame: usize) -> f32 {
        let [left, right] = [0, 1].map(|c| (self.0[c][frame] - other.0[c][frame]).abs());
        if left.is_nan() || right.is_nan() { f32::INFINITY } else { left.max(right) }
    }

    pub(super) fn first_difference(&self, other: &Self) -> Option<usize> {
        let first = |c: usize| self.0[c].iter().zip(&other.0[c]).position(|(a, b)| a != b);
        first(0).into_iter().chain(first(1)).min()
    }

    /// Runs `subject` over this in place, cycling through `blocks` and splitting them at the
    /// `cues`, which are in order. It does not allocate.
    pub(super) fn play(&mut self, subject: &mut Subject, cues: &[Cue], blocks: &[usize]) {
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
            subject.run(&mut left[frame..end], &mut right[frame..end]);
            frame = end;
        }
    }
}
