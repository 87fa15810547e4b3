//! Blends an effect with its own input.

use super::channels::{self, Channels, process_mono, process_stereo};
use super::{ComposeError, FrameDelay, INLINE_FRAMES};
use crate::block::CHUNK;
use crate::combinator::join::join_params;
use crate::param::{ParamInfo, Parameters};
use crate::{Smoother, math, param_table, prelude::*, simd};

/// An effect blended with its input, which is delayed by the effect's latency so that the two do
/// not comb. See [`dry_wet`](super::Compose::dry_wet).
///
/// Its parameters are those of the effect, and then `wet`.
#[derive(Clone, Debug)]
pub struct DryWet<E, const N: usize = INLINE_FRAMES> {
    /// The effect.
    pub effect: E,
    wet: Wet,
    dry: [FrameDelay<N>; 2],
}

#[derive(Clone, Debug)]
struct Wet(Smoother);

impl Wet {
    fn set_wet(&mut self, wet: f32) {
        self.0.set(wet);
    }
}

param_table! {
    impl Wet, self;

    /// The effect's share of the output, from 0 (dry) to 1 (wet).
    wet in 0.0..=1.0 = 0.5 => self.0.target();
}

join_params!(impl[E: Parameters, const N: usize] DryWet<E, N>, effect, wet);

impl DryWet<()> {
    /// The parameter [`wet`](Self::wet).
    pub const WET: ParamInfo = Wet::WET;
}

impl<E: Processor, const N: usize> DryWet<E, N> {
    /// As [`dry_wet`](super::Compose::dry_wet), with room for a latency of `N` frames without a
    /// heap.
    pub fn try_new(effect: E, wet: f32) -> Result<Self, ComposeError> {
        let rate = effect.sample_rate();
        let dry = FrameDelay::pair(rate, effect.latency_frames())?;
        Ok(Self { effect, wet: Wet(Smoother::new(rate, wet, 0.0..=1.0)), dry })
    }

    /// Glides over 10 ms to a blend, clamped to 0 (dry) ..= 1 (wet).
    pub fn set_wet(&mut self, wet: f32) {
        self.wet.set_wet(wet);
    }

    /// The effect's share of the output, from 0 (dry) to 1 (wet).
    pub fn wet(&self) -> f32 {
        self.wet.wet()
    }

    fn run<const C: usize>(&mut self, block: Channels<C>, process: impl Fn(&mut E, Channels<C>)) {
        let (mut scratch, mut shares) = ([[0.0; CHUNK]; C], [0.0; CHUNK]);
        channels::for_each_piece(block, CHUNK, |mut wet| {
            let mut dry = channels::copy(&wet, &mut scratch);
            self.dry.iter_mut().zip(&mut dry).for_each(|(delay, dry)| delay.process(dry));
            process(&mut self.effect, channels::lend(&mut wet));
            simd::vectorize(
                #[inline(always)]
                || {
                    self.wet.0.fill(&mut shares[..wet[0].len()]);
                    for (wet, dry) in wet.into_iter().zip(dry) {
                        for ((x, dry), share) in wet.iter_mut().zip(dry).zip(&shares) {
                            *x = math::sanitize(*dry * (1.0 - share) + *x * share);
                        }
                    }
                },
            );
        });
    }
}

impl<E: Processor, const N: usize> Processor for DryWet<E, N> {
    fn sample_rate(&self) -> SampleRate {
        self.effect.sample_rate()
    }

    fn reset(&mut self) {
        self.effect.reset();
        self.wet.0.reset();
        self.dry.iter_mut().for_each(FrameDelay::reset);
    }

    fn is_idle(&self) -> bool {
        self.effect.is_idle() && self.dry.iter().all(FrameDelay::is_idle)
    }

    fn latency_frames(&self) -> usize {
        self.effect.latency_frames()
    }
}

impl<E: Effect, const N: usize> Effect for DryWet<E, N> {
    fn process(&mut self, block: &mut [f32]) {
        self.run([block], process_mono);
    }
}

impl<E: StereoEffect, const N: usize> StereoEffect for DryWet<E, N> {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.run([left, right], process_stereo);
    }
}
