//! What a gate and an expander share: a key input, and one gain for two channels.

use crate::block::{self, CHUNK};
use crate::math;

/// A gate or an expander as a stereo effect. The louder channel sets the gain of both.
#[derive(Clone, Debug)]
pub struct StereoLinked<E>(pub E);

/// Multiplies `first` and `second` by the gains that `control` makes of the key's levels. Where the
/// key has ended, they are their own.
#[inline(always)]
pub(super) fn apply(
    first: &mut [f32],
    mut second: &mut [f32],
    key: [&[f32]; 2],
    mut control: impl FnMut(&mut [f32]),
) {
    for (first, start) in first.chunks_mut(CHUNK).zip((0..).step_by(CHUNK)) {
        let second = second.split_off_mut(..first.len().min(second.len())).unwrap_or_default();
        let gain = &mut [0.0; CHUNK][..first.len()];
        block::sanitize(first);
        block::sanitize(second);
        let keyed = key[0].len().saturating_sub(start).min(gain.len());
        let (outer, inner) = gain.split_at_mut(keyed);
        key.into_iter().for_each(|key| raise(outer, key.get(start..).unwrap_or_default()));
        raise(inner, &first[keyed..]);
        raise(inner, second.get(keyed..).unwrap_or_default());
        control(gain);
        block::multiply(first, gain);
        block::multiply(second, gain);
    }
}

#[inline(always)]
fn raise(levels: &mut [f32], samples: &[f32]) {
    for (level, &x) in levels.iter_mut().zip(samples) {
        let x = math::sanitize(x).abs();
        *level = if x > *level { x } else { *level };
    }
}

/// As [`apply`], for one sample that is its own key.
#[inline(always)]
pub(super) fn apply_to_one(input: f32, control: impl FnOnce(&mut [f32])) -> f32 {
    let input = math::sanitize(input);
    input * block::of_one(input.abs(), control)
}

/// Makes a mono and a linked effect of a type with the method `levels_to_gains`.
macro_rules! keyed {
    ($type:ty) => {
        impl $type {
            /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
            #[inline(always)]
            pub fn process_sample(&mut self, input: f32) -> f32 {
                super::keyed::apply_to_one(input, |level| self.levels_to_gains(level))
            }

            /// Makes it stereo, with one gain for both channels.
            pub fn linked(self) -> $crate::dynamics::StereoLinked<Self> {
                $crate::dynamics::StereoLinked(self)
            }

            /// Listens to `key` in place of the block, for as long as that lasts.
            pub fn process_keyed(&mut self, block: &mut [f32], key: &[f32]) {
                super::keyed::apply(block, &mut [], [key, &[]], |levels| {
                    self.levels_to_gains(levels)
                });
            }
        }

        impl Effect for $type {
            fn process(&mut self, block: &mut [f32]) {
                match block {
                    [sample] => *sample = self.process_sample(*sample),
                    block => self.process_keyed(block, &[]),
                }
            }
        }

        impl $crate::dynamics::StereoLinked<$type> {
            /// Listens to the louder channel of `key` in place of the block, for as long as that lasts.
            pub fn process_keyed(&mut self, left: &mut [f32], right: &mut [f32], key: [&[f32]; 2]) {
                let (left, right) = $crate::block::same_length(left, right);
                super::keyed::apply(left, right, key, |levels| self.0.levels_to_gains(levels));
            }
        }

        impl StereoEffect for $crate::dynamics::StereoLinked<$type> {
            fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
                self.process_keyed(left, right, [&[]; 2]);
            }
        }
    };
}

pub(super) use keyed;

crate::forward_params!(impl[E: crate::param::Parameters] StereoLinked<E>, self => self.0);

impl<E: crate::Processor> crate::Processor for StereoLinked<E> {
    fn sample_rate(&self) -> crate::SampleRate {
        self.0.sample_rate()
    }

    fn reset(&mut self) {
        self.0.reset();
    }

    fn is_idle(&self) -> bool {
        self.0.is_idle()
    }
}
