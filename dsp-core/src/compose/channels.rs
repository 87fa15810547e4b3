//! Lets a combinator be written once for one channel or two.

use crate::block::CHUNK;
use crate::prelude::*;

/// A block of `C` channels.
pub(super) type Channels<'a, const C: usize> = [&'a mut [f32]; C];

pub(super) fn process_mono(effect: &mut impl Effect, [block]: Channels<1>) {
    effect.process(block);
}

pub(super) fn process_stereo(effect: &mut impl StereoEffect, [left, right]: Channels<2>) {
    effect.process(left, right);
}

pub(super) fn render_mono(source: &mut impl Source, [out]: Channels<1>) {
    source.render(out);
}

pub(super) fn render_stereo(source: &mut impl StereoSource, [left, right]: Channels<2>) {
    source.render(left, right);
}

/// Walks the channels in equal pieces of at most `longest` frames, as far as the shortest goes.
#[inline(always)]
pub(super) fn for_each_piece<const C: usize>(
    mut channels: Channels<C>,
    longest: usize,
    mut kernel: impl FnMut(Channels<C>),
) {
    let frames = channels.iter().map(|channel| channel.len()).min().unwrap_or(0);
    for start in (0..frames).step_by(longest) {
        let end = frames.min(start + longest);
        kernel(channels.each_mut().map(|channel| &mut channel[start..end]));
    }
}

/// The same channels, for a call that must give them back.
#[inline(always)]
pub(super) fn lend<'a, const C: usize>(channels: &'a mut Channels<C>) -> Channels<'a, C> {
    channels.each_mut().map(|channel| &mut **channel)
}

/// A copy of at most a chunk, held in `scratch`.
#[inline(always)]
pub(super) fn copy<'a, const C: usize>(
    piece: &Channels<C>,
    scratch: &'a mut [[f32; CHUNK]; C],
) -> Channels<'a, C> {
    let mut copy = scratch.each_mut().map(|channel| &mut channel[..piece[0].len()]);
    copy.iter_mut().zip(piece).for_each(|(to, from)| to.copy_from_slice(from));
    copy
}
