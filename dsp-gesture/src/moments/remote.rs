//! Hands gestures to a playing timeline through wait-free queues.
//!
//! Spent gestures come back the same way, so the audio thread never frees one.

use super::timeline::Cue;
use crate::Gesture;
use alloc::{sync::Arc, vec::Vec};
use core::fmt;
use core::sync::atomic::{AtomicU32, Ordering};
use dsp_core::prelude::*;
use rtrb::{Consumer, Producer, RingBuffer};

/// Why a timeline cannot take a gesture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RemoteError {
    /// [`Remote::CAPACITY`] gestures are waiting or sounding already.
    Full,
    /// The gesture was rendered at another sample rate.
    WrongRate,
    /// The timeline has been dropped.
    Disconnected,
}

impl fmt::Display for RemoteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Full => "the timeline is full; send the gesture when another has ended",
            Self::WrongRate => "the gesture has another sample rate; render it at the timeline's",
            Self::Disconnected => "the timeline has been dropped",
        })
    }
}

impl core::error::Error for RemoteError {}

/// Plays gestures on a [`Timeline`](crate::Timeline) from any other thread. It never blocks.
#[derive(Debug)]
pub struct Remote {
    rate: SampleRate,
    outbox: Producer<Cue>,
    spent: Consumer<Cue>,
    in_flight: usize,
    clock_ms: Arc<AtomicU32>,
}

/// The timeline's end of a remote.
#[derive(Debug)]
pub(super) struct Receiver {
    inbox: Consumer<Cue>,
    spent: Producer<Cue>,
    /// In order of arrival, which is the order of their sum.
    pub(super) cues: Vec<Cue>,
    clock_ms: Arc<AtomicU32>,
}

pub(super) fn connect(rate: SampleRate) -> (Remote, Receiver) {
    let ((outbox, inbox), (spend, spent)) =
        (RingBuffer::new(Remote::CAPACITY), RingBuffer::new(Remote::CAPACITY));
    let (cues, clock_ms) = (Vec::with_capacity(Remote::CAPACITY), Arc::<AtomicU32>::default());
    let receiver = Receiver { inbox, spent: spend, cues, clock_ms: clock_ms.clone() };
    (Remote { rate, outbox, spent, in_flight: 0, clock_ms }, receiver)
}

impl Remote {
    /// The most gestures that may be waiting or sounding.
    pub const CAPACITY: usize = 256;

    /// Starts `gesture` with the next block.
    ///
    /// # Errors
    /// If the timeline is full or gone, or has another sample rate.
    pub fn play(&mut self, gesture: &Gesture) -> Result<(), RemoteError> {
        self.play_at(0.0, gesture)
    }

    /// Starts `gesture` on the frame at `start_s`, or with the next block if that has passed.
    ///
    /// # Errors
    /// If the timeline is full or gone, or has another sample rate.
    pub fn play_at(&mut self, start_s: f64, gesture: &Gesture) -> Result<(), RemoteError> {
        while self.spent.pop().is_ok() {
            self.in_flight -= 1;
        }
        if self.outbox.is_abandoned() {
            return Err(RemoteError::Disconnected);
        }
        if gesture.sample_rate() != self.rate {
            return Err(RemoteError::WrongRate);
        }
        // Counting here is what leaves the timeline room to keep and to return every cue.
        let cue = Cue { start: self.rate.frames(start_s), gesture: gesture.clone() };
        if self.in_flight == Self::CAPACITY || self.outbox.push(cue).is_err() {
            return Err(RemoteError::Full);
        }
        self.in_flight += 1;
        Ok(())
    }

    /// How far the timeline has rendered, to a millisecond. It wraps after 49 days.
    pub fn now_s(&self) -> f64 {
        f64::from(self.clock_ms.load(Ordering::Relaxed)) / 1000.0
    }
}

impl Receiver {
    /// Takes in what has been sent. Nothing starts before `frame`.
    pub(super) fn receive(&mut self, frame: u64) {
        while let Ok(cue) = self.inbox.pop() {
            self.cues.push(Cue { start: cue.start.max(frame), ..cue });
        }
    }

    /// Returns the cues that end by `frame`.
    pub(super) fn retire(&mut self, frame: u64) {
        for cue in self.cues.extract_if(.., |cue| cue.end() <= frame) {
            let returned = self.spent.push(cue);
            debug_assert!(returned.is_ok(), "the remote counts what is in flight");
        }
    }

    pub(super) fn set_clock(&self, seconds: f64) {
        self.clock_ms.store((seconds * 1000.0) as u64 as u32, Ordering::Relaxed);
    }

    pub(super) fn is_idle(&self) -> bool {
        self.cues.is_empty() && self.inbox.is_empty()
    }
}
