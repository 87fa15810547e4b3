//! A place in a clip that moves on, and goes round a loop.

use super::sinc::{self, LANES, ONE};
use crate::math;
use fearless_simd::Simd;

/// In frames of the clip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Loop {
    pub start: i64,
    pub end: i64,
    /// The end fades into what precedes the start or, if negative, the start out of what follows
    /// the end.
    pub fade: i64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Head {
    pub place: i64,
    pub looped: Option<Loop>,
    pub has_wrapped: bool,
}

impl Head {
    /// Whether the loop's start and its end are seams: it has crossed one, or is heading for it.
    #[inline(always)]
    fn seams(&self, Loop { start, end, .. }: Loop, step: i64) -> [bool; 2] {
        let ahead = [step < 0 && self.place >= start * ONE, step >= 0 && self.place < end * ONE];
        [self.has_wrapped || ahead[0], self.has_wrapped || ahead[1]]
    }

    pub(super) fn will_loop(&self, step: i64) -> bool {
        self.looped.is_some_and(|looped| self.seams(looped, step) != [false; 2])
    }

    /// Whether it can move by `distance` either way without hearing an end or a seam.
    pub(super) fn is_clear(&self, frames: usize, distance: i64) -> bool {
        let near = (self.place - distance) >> 32..=((self.place + distance) >> 32) + 1;
        let misses = |from: i64, to: i64| to < *near.start() || from > *near.end();
        let misses_seams = |Loop { start, end, fade }| {
            misses(start, start - fade.min(0)) && misses(end - fade.max(0), end)
        };
        *near.start() >= 0 && *near.end() < frames as i64 && self.looped.is_none_or(misses_seams)
    }

    /// Reads a frame, and moves on by `step`.
    #[inline(always)]
    pub(super) fn next<S: Simd>(&mut self, simd: S, channels: [&[f32]; 2], step: i64) -> [f32; 2] {
        let len = channels[0].len() as i64;
        let seams = self.looped.map_or([false; 2], |looped| self.seams(looped, step));
        let looped = self.looped.unwrap_or(Loop { start: 0, end: len, fade: 0 });
        let (nearest, offset) = sinc::split(self.place);
        let low = if seams[0] { looped.start + (-looped.fade).max(0) } else { 0 };
        let high = if seams[1] { looped.end - looped.fade.max(0) } else { len };
        let frame = if offset == 0.0 && step.abs() == ONE {
            frame_at(channels, looped, seams, nearest)
        } else {
            let beyond = |first| group_at(channels, looped, seams, first);
            sinc::read(simd, channels, low..high, (nearest, offset), stride(step), beyond)
        };
        self.place += step;
        let (start, end) = (looped.start * ONE, looped.end * ONE);
        if seams[0] && self.place < start || seams[1] && self.place >= end {
            (self.place, self.has_wrapped) =
                (start + (self.place - start).rem_euclid(end - start), true);
        }
        [math::sanitize(frame[0]), math::sanitize(frame[1])]
    }

    /// As [`next`](Self::next), where it [is clear](Self::is_clear).
    #[inline(always)]
    pub(super) fn next_clear<S: Simd>(
        &mut self,
        simd: S,
        channels: [&[f32]; 2],
        step: i64,
    ) -> [f32; 2] {
        let (nearest, offset) = sinc::split(self.place);
        self.place += step;
        if offset == 0.0 && step.abs() == ONE {
            return [channels[0][nearest as usize], channels[1][nearest as usize]];
        }
        sinc::read(simd, channels, i64::MIN..i64::MAX, (nearest, offset), stride(step), |_| {
            [[0.0; LANES]; 2]
        })
    }
}

#[inline(always)]
fn stride(step: i64) -> f32 {
    step.abs() as f32 * (1.0 / ONE as f32)
}

#[inline(never)]
fn group_at(
    channels: [&[f32]; 2],
    looped: Loop,
    seams: [bool; 2],
    first: i64,
) -> [[f32; LANES]; 2] {
    let frames: [_; LANES] =
        core::array::from_fn(|i| frame_at(channels, looped, seams, first + i as i64));
    [0, 1].map(|side| frames.map(|frame| frame[side]))
}

/// A frame of the clip as it sounds with the loop unrolled, and silence around it.
#[inline(always)]
fn frame_at(
    channels: [&[f32]; 2],
    Loop { start, end, fade }: Loop,
    mut seams: [bool; 2],
    mut index: i64,
) -> [f32; 2] {
    let raw = |index: i64| {
        channels
            .map(|side| usize::try_from(index).ok().and_then(|at| side.get(at)).map_or(0.0, |&x| x))
    };
    if seams[0] && index < start || seams[1] && index >= end {
        (index, seams) = (start + (index - start).rem_euclid(end - start), [true; 2]);
    }
    let (from_seam, other) = match fade {
        1.. if seams[1] => (end - index, index - (end - start)),
        ..=-1 if seams[0] => (index - start, index + (end - start)),
        _ => return raw(index),
    };
    let (own, share) = (raw(index), math::smoothstep(from_seam as f32 / fade.abs() as f32));
    if share == 1.0 {
        own
    } else {
        [0, 1].map(|side| math::lerp(raw(other)[side], own[side], share))
    }
}
