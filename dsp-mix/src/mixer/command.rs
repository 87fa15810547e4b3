//! What passes between a mixer and its remote.

use super::id::{BusId, MixerTarget, SourceId};
use super::{bus::Bus, channel::Channel, controls::Control};
use crate::SharedCounter;
use alloc::boxed::Box;
use core::sync::atomic::{AtomicUsize, Ordering};

pub(super) const MAX_BUSES: usize = 128;
pub(super) const MAX_LATENCY_S: f32 = 2.0;

/// The remote has checked each bus and send that a command names, and that there is room for what
/// it brings. A source that it names may have ended.
#[derive(Debug)]
pub(super) enum Command {
    AddBus(Box<Bus>),
    Play(Box<Channel>),
    Swap { old: SourceId, new: Box<Channel>, at: u64, fade_s: f32 },
    Stop { source: SourceId, fade_s: f32 },
    Pause { source: SourceId, is_paused: bool },
    Control(MixerTarget, Control),
    Param { target: MixerTarget, index: usize, value: f32 },
    Send { bus: BusId, route: usize, level: f32 },
}

#[derive(Debug, Default)]
pub(super) struct Shared {
    /// The frames that the mixer has rendered.
    pub(super) clock: SharedCounter,
    /// Set by the remote and not sent, so that a host reads it rightly before the first block.
    latency: AtomicUsize,
}

impl Shared {
    pub(super) fn latency(&self) -> usize {
        self.latency.load(Ordering::Acquire)
    }

    pub(super) fn raise_latency(&self, frames: usize) {
        self.latency.store(self.latency().max(frames), Ordering::Release);
    }
}
