//! Widens a sound by delaying one side, after the precedence effect (Haas, 1951).

use crate::block::{self, CHUNK};
use crate::delay::{DelayLine, crossfade::Crossfade};
use crate::{math, param_table, prelude::*, simd};

/// Past this the ear hears an echo.
const LONGEST_S: f32 = 0.04;

/// Delays one channel by a few milliseconds. The sound widens, and leans to the earlier side.
///
/// The channels' mono sum is comb-filtered, so keep it off the bass.
#[derive(Clone, Debug)]
pub struct Haas {
    rate: SampleRate,
    delay_s: f32,
    lines: [DelayLine; 2],
    delay_frames: Crossfade<[usize; 2]>,
}

param_table! {
    impl Haas, self;

    /// The delay of the right channel, or if negative of the left.
    delay_s in -0.04..=0.04 = 0.012 => self.delay_s;
}

impl Haas {
    /// Delays the right by `delay_s`, or the left if that is negative. It is clamped to ±0.04.
    pub fn new(rate: SampleRate, delay_s: f32) -> Self {
        let line = DelayLine::new(rate, LONGEST_S + CHUNK as f32 / rate.hz());
        let delay_frames = Crossfade::new(rate, [0; 2]);
        let mut haas = Self { rate, delay_s: 0.0, lines: [line.clone(), line], delay_frames };
        haas.set_delay_s(delay_s);
        haas.delay_frames.settle();
        haas
    }

    /// Sets the delay of the right, or if negative of the left, to the nearest frame. It is
    /// clamped to ±0.04. The old delay fades into the new over 30 ms.
    pub fn set_delay_s(&mut self, delay_s: f32) {
        if !delay_s.is_nan() {
            let delay_s = math::clamp(delay_s, -LONGEST_S, LONGEST_S);
            self.delay_s = delay_s;
            self.delay_frames.set([-delay_s, delay_s].map(|s| self.rate.frames(s) as usize));
        }
    }

    #[inline(always)]
    fn process_chunk(&mut self, channels: [&mut [f32]; 2]) {
        let frames = channels[0].len();
        let Crossfade { old, new, share, .. } = &mut self.delay_frames;
        for (side, (line, channel)) in self.lines.iter_mut().zip(channels).enumerate() {
            line.push_block(channel);
            line.tap_block(frames + new[side], channel);
            if share.is_gliding() {
                let [mut earlier, mut shares] = [[0.0; CHUNK]; 2];
                line.tap_block(frames + old[side], &mut earlier[..frames]);
                { *share }.fill(&mut shares[..frames]);
                for ((x, earlier), share) in channel.iter_mut().zip(earlier).zip(shares) {
                    *x = math::lerp(earlier, *x, share);
                }
            }
        }
        share.skip(frames);
    }
}

impl Processor for Haas {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.lines.iter_mut().for_each(DelayLine::clear);
        self.delay_frames.settle();
    }

    fn is_idle(&self) -> bool {
        self.lines.iter().all(DelayLine::is_silent)
    }
}

impl StereoEffect for Haas {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        let mut done = 0;
        while done < left.len() {
            // A chunk stops where a fade does, so that the next fade starts on time.
            let is_fading = self.delay_frames.is_fading();
            let room = if is_fading { self.delay_frames.share.remaining_frames() } else { CHUNK };
            let end = left.len().min(done + room.min(CHUNK));
            simd::vectorize(
                #[inline(always)]
                || self.process_chunk([&mut left[done..end], &mut right[done..end]]),
            );
            done = end;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE};
    use std::vec::Vec;

    #[test]
    fn the_haas_delay_conforms() {
        Conformance::stereo_effect(|rate| Haas::new(rate, 0.012))
            .control("delay", -0.04..=0.02, Haas::set_delay_s)
            .check();
    }

    #[test]
    fn one_side_is_late_by_the_delay_and_the_other_is_untouched() {
        let input: Vec<f32> = (1..10_000).map(|frame| frame as f32).collect();
        for (delay_s, lags) in [(0.012, [0, 576]), (-1.0, [1920, 0]), (f32::NAN, [0, 0])] {
            let (mut left, mut right) = (input.clone(), input.clone());
            Haas::new(RATE, delay_s).process(&mut left, &mut right);
            for (out, lag) in [left, right].iter().zip(lags) {
                assert!(block::peak(&out[..lag]) == 0.0 && input.starts_with(&out[lag..]));
            }
        }
    }
}
