//! Feeds an effect's output back into it.

use super::channels::{self, Channels, process_mono, process_stereo};
use super::{ComposeError, FrameDelay, INLINE_FRAMES};
use crate::block::CHUNK;
use crate::combinator::join::join_params;
use crate::param::{ParamInfo, Parameters};
use crate::{RangeError, Smoother, math, param_table, prelude::*, simd};

/// An effect in a feedback loop. See [`fed_back`](super::Compose::fed_back).
///
/// ```text
/// input ──(+)── effect ──┬── output
///          └ loop_gain ─ delay ─ soft limit
/// ```
///
/// What is fed back is untouched up to ±1 and never passes ±2, so an effect with gain makes the
/// loop sustain, but not run away. Its parameters are those of the effect, and then `loop_gain`.
#[derive(Clone, Debug)]
pub struct FeedbackLoop<E, const N: usize = INLINE_FRAMES> {
    /// The effect.
    pub effect: E,
    gain: LoopGain,
    lines: [FrameDelay<N>; 2],
}

#[derive(Clone, Debug)]
struct LoopGain(Smoother);

impl LoopGain {
    fn set_loop_gain(&mut self, loop_gain: f32) {
        self.0.set(loop_gain);
    }
}

param_table! {
    impl LoopGain, self;

    /// How much of the output goes back in. Below 0 it is inverted.
    loop_gain in -1.0..=1.0 = 0.5 => self.0.target();
}

join_params!(impl[E: Parameters, const N: usize] FeedbackLoop<E, N>, effect, gain);

impl FeedbackLoop<()> {
    /// The parameter [`loop_gain`](Self::loop_gain).
    pub const LOOP_GAIN: ParamInfo = LoopGain::LOOP_GAIN;
}

impl<E: Processor, const N: usize> FeedbackLoop<E, N> {
    /// As [`fed_back`](super::Compose::fed_back), with room for a delay of `N` frames without a
    /// heap.
    pub fn try_new(effect: E, period_s: f32, loop_gain: f32) -> Result<Self, ComposeError> {
        let (rate, latency) = (effect.sample_rate(), effect.latency_frames() as u64);
        let shortest_s = rate.seconds(latency + 1) as f32;
        RangeError::check("period_s", period_s, shortest_s..=LONGEST_PERIOD_S)?;
        let frames = rate.frames(period_s).saturating_sub(latency).max(1);
        let lines = FrameDelay::pair(rate, frames as usize)?;
        Ok(Self { effect, gain: LoopGain(Smoother::new(rate, loop_gain, -1.0..=1.0)), lines })
    }

    /// Glides over 10 ms to another share of the output that goes back in, clamped to ±1.
    pub fn set_loop_gain(&mut self, loop_gain: f32) {
        self.gain.set_loop_gain(loop_gain);
    }

    /// How much of the output goes back in. Below 0 it is inverted.
    pub fn loop_gain(&self) -> f32 {
        self.gain.loop_gain()
    }

    fn run<const C: usize>(&mut self, block: Channels<C>, process: impl Fn(&mut E, Channels<C>)) {
        let [mut scratch, mut gains] = [[0.0; CHUNK]; 2];
        // No piece outlasts the delay, so all that it needs has already been written.
        channels::for_each_piece(block, CHUNK.min(self.lines[0].latency_frames()), |mut piece| {
            let looped = &mut scratch[..piece[0].len()];
            self.gain.0.fill(&mut gains[..looped.len()]);
            for (channel, line) in piece.iter_mut().zip(&mut self.lines) {
                line.peek(looped);
                for ((x, looped), gain) in channel.iter_mut().zip(&*looped).zip(&gains) {
                    *x = math::sanitize(*x + looped * gain);
                }
            }
            process(&mut self.effect, channels::lend(&mut piece));
            for (channel, line) in piece.iter().zip(&mut self.lines) {
                simd::vectorize(
                    #[inline(always)]
                    || looped.iter_mut().zip(&**channel).for_each(|(x, &y)| *x = soft_limit(y)),
                );
                line.process(looped);
            }
        });
    }
}

/// Fits in [`FrameDelay::MAX_FRAMES`] at every rate.
const LONGEST_PERIOD_S: f32 = 10.0;

/// `x` up to ±1, and from there a bend without a corner towards ±2.
#[inline(always)]
fn soft_limit(x: f32) -> f32 {
    let x = math::sanitize(x);
    let inside = math::clamp(x, -1.0, 1.0);
    inside + (x - inside) / (1.0 + (x - inside).abs())
}

impl<E: Processor, const N: usize> Processor for FeedbackLoop<E, N> {
    fn sample_rate(&self) -> SampleRate {
        self.effect.sample_rate()
    }

    fn reset(&mut self) {
        self.effect.reset();
        self.gain.0.reset();
        self.lines.iter_mut().for_each(FrameDelay::reset);
    }

    fn is_idle(&self) -> bool {
        self.effect.is_idle() && self.lines.iter().all(FrameDelay::is_idle)
    }

    fn latency_frames(&self) -> usize {
        self.effect.latency_frames()
    }
}

impl<E: Effect, const N: usize> Effect for FeedbackLoop<E, N> {
    fn process(&mut self, block: &mut [f32]) {
        self.run([block], process_mono);
    }
}

impl<E: StereoEffect, const N: usize> StereoEffect for FeedbackLoop<E, N> {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.run([left, right], process_stereo);
    }
}
