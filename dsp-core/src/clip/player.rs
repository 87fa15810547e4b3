//! Plays a clip at any speed.

use super::Clip;
use super::head::{Head, Loop};
use super::sinc::ONE;
use crate::block::{self, CHUNK};
use crate::{RangeError, Smoother, math, param_table, prelude::*};
use core::ops::Range;
use fearless_simd::Simd;

const MAX_SPEED: f32 = 16.0;
/// The most frames of the clip for each one played, which bounds the work.
const MAX_STRIDE: f64 = 256.0;
const JUMP_S: f32 = 0.005;

/// A [`Clip`] as a source: forwards, backwards and in a loop.
///
/// At a speed of 1 and the clip's rate it gives the clip's own samples. Otherwise it is flat to
/// 0.44 of the lower rate, and images and aliases below that stay under -100 dB. The work grows
/// with the speed above 1. It needs no heap.
#[derive(Clone, Debug)]
pub struct ClipPlayer {
    clip: Clip,
    rate: SampleRate,
    speed: Smoother,
    /// Where it starts, unless that is the end that it moves away from.
    start: Option<i64>,
    head: Head,
    is_fresh: bool,
    /// The head from before a jump, and its share of the sound.
    old: Head,
    old_share: Smoother,
}

param_table! {
    impl ClipPlayer, self;

    /// How fast it plays, and so its pitch. Negative is backwards.
    speed in -16.0..=16.0 = 1.0, with_unit("x") => self.speed.target();
}

impl Clip {
    /// A player at `rate`, to which the clip's own is converted.
    pub fn player(&self, rate: SampleRate) -> ClipPlayer {
        ClipPlayer {
            clip: self.clone(),
            rate,
            speed: Smoother::new(rate, 1.0, -MAX_SPEED..=MAX_SPEED),
            start: None,
            head: Head::default(),
            is_fresh: true,
            old: Head::default(),
            old_share: Smoother::new(rate, 0.0, 0.0..=1.0).with_time_s(JUMP_S),
        }
    }
}

impl ClipPlayer {
    /// As [`set_speed`](Self::set_speed), at once. Backwards it starts at the end.
    #[must_use]
    pub fn with_speed(mut self, speed: f32) -> Self {
        self.set_speed(speed);
        self.reset();
        self
    }

    /// Starts, and restarts after a reset, so far into the clip.
    #[must_use]
    pub fn with_start_s(mut self, seconds: f64) -> Self {
        self.start = self.place_at(seconds).or(self.start);
        self.reset();
        self
    }

    /// Loops the whole clip, without a crossfade.
    #[must_use]
    pub fn looping(mut self) -> Self {
        self.head.looped = Some(Loop { start: 0, end: self.clip.frames() as i64, fade: 0 });
        self
    }

    /// As [`set_loop`](Self::set_loop), for construction.
    pub fn with_loop(mut self, frames: Range<usize>, crossfade_s: f32) -> Result<Self, RangeError> {
        self.set_loop(frames, crossfade_s).map(|()| self)
    }

    /// Glides over 10 ms to a speed, clamped to ±16. NaN is ignored.
    pub fn set_speed(&mut self, speed: f32) {
        self.speed.set(speed);
    }

    /// Goes round these frames of the clip once it reaches them. The period is exactly their count.
    ///
    /// The crossfade takes its sound from before the loop, or from after it if there is more
    /// there. It is cut to what there is, and to the loop's length.
    ///
    /// # Errors
    /// If the range is empty or reversed, or passes the clip's end. To loop backwards, make the
    /// speed negative.
    pub fn set_loop(&mut self, frames: Range<usize>, crossfade_s: f32) -> Result<(), RangeError> {
        let len = self.clip.frames() as f64;
        let start = RangeError::check("a loop's start", frames.start as f64, 0.0..=len - 1.0)?;
        let end = RangeError::check("a loop's end", frames.end as f64, start + 1.0..=len)?;
        let wanted = (f64::from(crossfade_s.max(0.0)) * f64::from(self.clip.sample_rate_hz()))
            .min(end - start);
        let fade =
            if start >= wanted.min(len - end) { wanted.min(start) } else { -wanted.min(len - end) };
        self.jump(
            self.head.place,
            Some(Loop { start: start as i64, end: end as i64, fade: fade as i64 }),
        );
        Ok(())
    }

    /// Lets it play on to the end of the clip.
    pub fn end_loop(&mut self) {
        self.jump(self.head.place, None);
    }

    /// Goes to a time in the clip, with a crossfade of 5 ms. It is clamped, and NaN is ignored.
    pub fn seek_s(&mut self, seconds: f64) {
        if let Some(place) = self.place_at(seconds) {
            self.jump(place, self.head.looped);
        }
    }

    /// The time in the clip of the next frame.
    pub fn position_s(&self) -> f64 {
        (self.head.place as f64 / ONE as f64 / f64::from(self.clip.sample_rate_hz()))
            .clamp(0.0, self.clip.seconds())
    }

    /// What it plays.
    pub fn clip(&self) -> &Clip {
        &self.clip
    }

    /// Renders with a speed for each sample. The last one stays in force, and NaN repeats it.
    pub fn render_modulated(&mut self, left: &mut [f32], right: &mut [f32], speed: &[f32]) {
        let (ratio, mut given) =
            (f64::from(self.clip.sample_rate_hz()) / f64::from(self.rate.get()), speed.iter());
        for (left, right) in block::stereo_chunks(left, right) {
            self.is_fresh = false;
            let mut steps = [step(self.speed.target(), ratio); CHUNK];
            if self.speed.is_gliding() || given.len() > 0 {
                for each in &mut steps[..left.len()] {
                    given.next().inspect(|&&speed| self.speed.jump(speed));
                    *each = step(self.speed.tick(), ratio);
                }
            }
            crate::dispatch!(simd => self.render_chunk(simd, left, right, &steps[..left.len()]));
        }
    }

    #[inline(always)]
    fn render_chunk<S: Simd>(
        &mut self,
        simd: S,
        left: &mut [f32],
        right: &mut [f32],
        steps: &[i64],
    ) {
        let Self { clip, head, old, old_share, .. } = self;
        let (channels, inside) = (clip.channels(), 0..clip.frames() as i64 * ONE);
        // The sinc reaches up to 40 steps further.
        let distance =
            steps.iter().fold(ONE, |most, step| most.max(step.abs())) * (steps.len() as i64 + 41);
        if !old_share.is_gliding() && head.is_clear(clip.frames(), distance) {
            let mut moved = *head;
            for ((left, right), &step) in left.iter_mut().zip(&mut *right).zip(steps) {
                [*left, *right] = moved.next_clear(simd, channels, step);
            }
            *head = moved;
            block::sanitize(left);
            return block::sanitize(right);
        }
        for ((left, right), &step) in left.iter_mut().zip(right).zip(steps) {
            let (share, mut frames) = (old_share.tick(), [[0.0; 2]; 2]);
            for (frame, head) in
                frames.iter_mut().zip([&mut *head, &mut *old]).take(1 + usize::from(share > 0.0))
            {
                // From beyond an end it can only come back.
                if inside.contains(&head.place) || (head.place < 0) == (step > 0) {
                    *frame = head.next(simd, channels, step);
                }
            }
            *left = math::lerp(frames[0][0], frames[1][0], share);
            *right = math::lerp(frames[0][1], frames[1][1], share);
        }
    }

    fn place_at(&self, seconds: f64) -> Option<i64> {
        let frames = libm::round(seconds * f64::from(self.clip.sample_rate_hz()));
        (!seconds.is_nan()).then(|| frames.clamp(0.0, self.clip.frames() as f64) as i64 * ONE)
    }

    fn jump(&mut self, place: i64, looped: Option<Loop>) {
        // Within a fade, the louder head is the one that fades out.
        if self.old_share.value() < 0.5 {
            self.old = self.head;
        }
        self.head = Head { place, looped, has_wrapped: false };
        self.old_share.jump((!self.is_fresh).into());
        self.old_share.set(0.0);
    }
}

#[inline(always)]
fn step(speed: f32, ratio: f64) -> i64 {
    let exact = (f64::from(speed) * ratio).clamp(-MAX_STRIDE, MAX_STRIDE) * ONE as f64;
    // Rounded down, a clip would last a frame too long.
    (exact + 0.999_f64.copysign(exact)) as i64
}

impl Processor for ClipPlayer {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        let end = if self.speed() < 0.0 { self.clip.frames() as i64 - 1 } else { 0 };
        self.head =
            Head { place: self.start.unwrap_or(end * ONE), has_wrapped: false, ..self.head };
        self.is_fresh = true;
        self.speed.reset();
        self.old_share.reset();
    }

    fn is_idle(&self) -> bool {
        self.is_finished() && !self.speed.is_gliding()
    }
}

impl StereoSource for ClipPlayer {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.render_modulated(left, right, &[]);
    }

    /// At the speed that was last set.
    fn remaining_frames(&self) -> Option<u64> {
        let step =
            step(self.speed(), f64::from(self.clip.sample_rate_hz()) / f64::from(self.rate.get()));
        let to_go = if step < 0 {
            self.head.place + 1
        } else {
            self.clip.frames() as i64 * ONE - self.head.place
        };
        let frames = || (to_go.max(0) as u64).div_ceil(step.unsigned_abs());
        (step != 0 && !self.head.will_loop(step))
            .then(|| frames().max(self.old_share.remaining_frames() as u64))
    }
}
