//! One source on the audio thread, from its wait to its end.
//!
//! Latency is made up for without a delay line: a source that has less than others starts later.

use super::playback::{AnySource, Playback};
use super::{cell::Buffer, controls::Controls, fade::Fade, id::SourceId};
use crate::SharedCounter;
use alloc::sync::Arc;
use dsp_core::{Smoother, block, math, prelude::*, simd};

/// A finished source that never says that it is idle is let go after this much silence.
const QUIET_S: f32 = 1.0;

/// Where the mixer is, as one bus sees it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Time {
    /// The next frame to be rendered.
    pub(super) frame: u64,
    /// How long after its time a sound must enter the bus, to leave the mixer with all others.
    pub(super) slack: u64,
}

#[derive(Debug)]
pub(super) struct Channel {
    pub(super) id: SourceId,
    pub(super) source: AnySource,
    pub(super) controls: Controls,
    rate: SampleRate,
    latency: u64,
    /// The frame that was asked for.
    start: u64,
    /// That frame, or the one on which it arrived, if that is later.
    due: u64,
    fade_in_s: f32,
    fade_in: Fade,
    fade_out: Fade,
    pause: Fade,
    rendered: u64,
    /// The frames of silence since the source finished.
    quiet: u64,
    position: Arc<SharedCounter>,
}

impl Channel {
    /// `position` is kept at the frames that have come out of the source.
    pub(super) fn new(id: SourceId, playback: Playback, position: Arc<SharedCounter>) -> Self {
        let (rate, latency) = (playback.sample_rate(), playback.latency_frames() as u64);
        let (start, open) = (rate.frames(playback.start_s), Fade::new(rate, true));
        let mut channel = Self {
            id,
            source: playback.source,
            controls: Controls::new(rate, playback.gain_db, playback.pan),
            rate,
            latency,
            start,
            due: start,
            fade_in_s: math::clamp(playback.fade_in_s, 0.0, f32::MAX),
            fade_in: open,
            fade_out: open,
            pause: open,
            rendered: 0,
            quiet: 0,
            position,
        };
        channel.rewind();
        channel
    }

    pub(super) fn arrive(&mut self, frame: u64) {
        self.due = self.start.max(frame);
    }

    /// Fades out from the frame `at`, unless an earlier stop ends sooner.
    pub(super) fn stop(&mut self, now: Time, at: u64, fade_s: f32) {
        let at = at.max(now.frame);
        let wait = match self.rendered {
            0 if at < self.due => return self.fade_out = Fade::new(self.rate, false),
            0 => (at - self.due).saturating_add(self.latency),
            _ => (at - now.frame).saturating_add(now.slack),
        };
        let fade = self.fade_out.turned(false, fade_s, wait);
        if fade.frames_left() < self.fade_out.frames_left() {
            self.fade_out = fade;
        }
    }

    pub(super) fn set_paused(&mut self, is_paused: bool) {
        if is_paused != self.pause.is_closing() {
            self.pause = self.pause.turned(!is_paused, Smoother::DEFAULT_TIME_S, 0);
        }
    }

    pub(super) fn reset(&mut self) {
        self.source.get_mut().reset();
        self.fade_out.finish();
        self.rewind();
    }

    fn rewind(&mut self) {
        (self.due, self.rendered, self.quiet) = (self.start, 0, 0);
        self.fade_in = Fade::new(self.rate, false).turned(true, self.fade_in_s, self.latency);
        self.position.set(0);
    }

    pub(super) fn is_idle(&self) -> bool {
        self.frames_left() == 0 || self.source.get().is_idle()
    }

    pub(super) fn has_ended(&self) -> bool {
        let source = self.source.get();
        let is_quiet = || self.quiet > self.latency + self.rate.frames(QUIET_S);
        self.fade_out.frames_left() == 0
            || (source.is_finished() && (source.is_idle() || is_quiet()))
    }

    /// The frames until it is stopped or paused.
    fn frames_left(&self) -> u64 {
        self.fade_out.frames_left().min(self.pause.frames_left())
    }

    /// Adds what falls in the next `frames`, at most a cell, to `bus`.
    pub(super) fn add_to(&mut self, bus: &mut Buffer, room: &mut Buffer, now: Time, frames: usize) {
        let mut wait = 0;
        if self.rendered == 0 {
            let first = self.due.saturating_add(now.slack.saturating_sub(self.latency));
            wait = first.saturating_sub(now.frame).min(frames as u64) as usize;
            self.controls.reset();
            self.pause.finish();
        }
        let sounding = self.frames_left().min((frames - wait) as u64) as usize;
        if sounding > 0 {
            self.play(bus, room, wait, sounding);
        }
        // A stop keeps to the mixer's clock through a pause.
        self.fade_out.skip(frames - wait - sounding);
    }

    fn play(&mut self, bus: &mut Buffer, room: &mut Buffer, wait: usize, frames: usize) {
        let [left, right] = room.first(frames);
        self.source.get_mut().render(left, right);
        self.rendered += frames as u64;
        self.position.set(self.rendered.saturating_sub(self.latency));
        let is_finished = self.source.get().is_finished();
        simd::vectorize(
            #[inline(always)]
            || {
                block::sanitize(left);
                block::sanitize(right);
                let is_quiet = is_finished && block::peak(left) + block::peak(right) == 0.0;
                self.quiet = if is_quiet { self.quiet + frames as u64 } else { 0 };
                for fade in [&mut self.fade_in, &mut self.fade_out, &mut self.pause] {
                    fade.process(left, right);
                }
                self.controls.process(left, right);
                block::add(&mut bus.0[0][wait..], left);
                block::add(&mut bus.0[1][wait..], right);
            },
        );
    }
}
