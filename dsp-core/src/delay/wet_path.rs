//! Runs an echo or a reverb in whole vectors, whatever the block length, and mixes it in.
//!
//! The input is gathered into steps. Each full step yields the wet signal for the next, which is
//! soon enough for anything that delays by a step or more. The dry signal is not delayed.
//!
//! The small kernels here and in the effects each enter `Simd::vectorize` again. That lets the
//! compiler simplify each once before it inlines it; flattened first, they take minutes to build.

use crate::{SampleRate, Smoother, block, math};
use fearless_simd::{f32x16, prelude::*};

/// The frames in a step.
pub(crate) const STEP: usize = 16;
/// A tail that stays under this (-140 dB) has ended.
pub(crate) const FLOOR: f32 = 1e-7;

/// The part of an effect that makes the wet signal.
pub(crate) trait Wet {
    /// Takes a step of input. Gives the next step of output, and whether any of the sound that it
    /// holds was seen to be above [`FLOOR`].
    fn step<S: Simd>(&mut self, simd: S, input: [f32x16<S>; 2]) -> ([f32x16<S>; 2], bool);

    /// How long a sound may stay inside unseen.
    fn memory_frames(&self) -> usize;

    /// Ends every glide.
    fn settle(&mut self);
}

#[derive(Clone, Debug)]
pub(crate) struct WetPath {
    pub(crate) mix: Smoother,
    input: [[f32; STEP]; 2],
    output: [[f32; STEP]; 2],
    filled: usize,
    /// How much longer the wet part must run if it sees no more sound.
    awake_frames: usize,
}

impl WetPath {
    pub(crate) fn new(rate: SampleRate, mix: f32) -> Self {
        let (mix, silence) = (Smoother::new(rate, mix, 0.0..=1.0), [[0.0; STEP]; 2]);
        Self { mix, input: silence, output: silence, filled: 0, awake_frames: 0 }
    }

    pub(crate) fn reset(&mut self) {
        self.mix.reset();
        (self.input, self.output) = Default::default();
        (self.filled, self.awake_frames) = (0, 0);
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.awake_frames == 0 && block::peak(self.input.as_flattened()) == 0.0
    }

    #[inline(always)]
    pub(crate) fn process<S: Simd>(
        &mut self,
        simd: S,
        wet: &mut impl Wet,
        left: &mut [f32],
        right: &mut [f32],
    ) {
        let (left, right) = block::same_length(left, right);
        let mut done = 0;
        while done < left.len() {
            let (start, count) = (self.filled, (STEP - self.filled).min(left.len() - done));
            let channels = [&mut left[done..done + count], &mut right[done..done + count]];
            if count == STEP {
                let mix = glide(simd, &mut self.mix);
                for (side, channel) in channels.into_iter().enumerate() {
                    let dry = sanitize(simd, f32x16::from_slice(simd, channel));
                    dry.store_slice(&mut self.input[side]);
                    let wet = f32x16::from_slice(simd, &self.output[side]);
                    (dry * (-mix + 1.0) + wet * mix).store_slice(channel);
                }
            } else {
                self.exchange_part(start, channels);
            }
            done += count;
            self.filled = (start + count) % STEP;
            if self.filled == 0 {
                self.finish_step(simd, wet);
            }
        }
    }

    fn exchange_part(&mut self, start: usize, [left, right]: [&mut [f32]; 2]) {
        for (frame, (left, right)) in (start..STEP).zip(left.iter_mut().zip(right)) {
            let mix = self.mix.tick();
            for (side, x) in [left, right].into_iter().enumerate() {
                self.input[side][frame] = math::sanitize(*x);
                *x = self.input[side][frame] * (1.0 - mix) + self.output[side][frame] * mix;
            }
        }
    }

    #[inline(always)]
    fn finish_step<S: Simd>(&mut self, simd: S, wet: &mut impl Wet) {
        let input =
            [f32x16::from_slice(simd, &self.input[0]), f32x16::from_slice(simd, &self.input[1])];
        let has_input = exceeds(input, 0.0);
        if !has_input && self.awake_frames == 0 {
            return wet.settle();
        }
        let ([left, right], is_sounding) = wet.step(simd, input);
        self.awake_frames = match has_input || is_sounding {
            true => wet.memory_frames(),
            false => self.awake_frames.saturating_sub(STEP),
        };
        if self.awake_frames == 0 {
            self.output = Default::default();
        } else {
            sanitize(simd, left).store_slice(&mut self.output[0]);
            sanitize(simd, right).store_slice(&mut self.output[1]);
        }
    }
}

/// Whether either channel has a magnitude above `level`.
#[inline(always)]
pub(crate) fn exceeds<S: Simd>([left, right]: [f32x16<S>; 2], level: f32) -> bool {
    left.token().vectorize(
        #[inline(always)]
        || left.abs().max(right.abs()).simd_gt(level).any_true(),
    )
}

/// [`math::sanitize`] on each lane.
#[inline(always)]
pub(crate) fn sanitize<S: Simd>(simd: S, x: f32x16<S>) -> f32x16<S> {
    simd.vectorize(
        #[inline(always)]
        || {
            (x.abs().simd_ge(math::TINY) & x.abs().simd_le(math::HUGE))
                .select(x, f32x16::splat(simd, 0.0))
        },
    )
}

/// [`math::lerp`] on each lane.
#[inline(always)]
pub(crate) fn lerp<S: Simd>(from: f32x16<S>, to: f32x16<S>, t: f32x16<S>) -> f32x16<S> {
    from.token().vectorize(
        #[inline(always)]
        || from + (to - from) * t,
    )
}

/// The next step of a parameter.
#[inline(always)]
pub(crate) fn glide<S: Simd>(simd: S, parameter: &mut Smoother) -> f32x16<S> {
    simd.vectorize(
        #[inline(always)]
        || {
            if !parameter.is_gliding() {
                return f32x16::splat(simd, parameter.target());
            }
            f32x16::from_slice(simd, &ramp(parameter))
        },
    )
}

#[inline(never)]
fn ramp(parameter: &mut Smoother) -> [f32; STEP] {
    let mut values = [0.0; STEP];
    parameter.fill(&mut values);
    values
}
