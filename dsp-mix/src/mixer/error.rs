//! Why a mixer changed nothing.

use crate::QueueError;
use alloc::boxed::Box;
use core::fmt;
use dsp_core::{SampleRate, config::ConfigError, param::UnknownParam};

/// Why a [`MixerRemote`](crate::MixerRemote) changed nothing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum MixerError {
    /// Too many commands are waiting. Try again after the next block.
    QueueFull,
    /// The mixer has been dropped.
    Disconnected,
    /// This many sources, the most that the mixer was made for, are waiting, playing or fading.
    TooManySources(usize),
    /// There are this many buses, which is the most.
    TooManyBuses(usize),
    /// The latency from here to the output would pass this many seconds.
    TooMuchLatency(f32),
    /// The source was built for another sample rate.
    WrongRate {
        /// The source's.
        found: SampleRate,
        /// The mixer's.
        wanted: SampleRate,
    },
    /// The strip has too many inserts, or one at another sample rate.
    Inserts(ConfigError),
    /// The bus is not one of this mixer's.
    UnknownBus,
    /// The bus was added without that send.
    UnknownSend,
    /// No parameter has that key.
    UnknownParam(Box<UnknownParam>),
    /// The source was not played [with its parameters](crate::Playback::with_params), or has none.
    NoParams,
}

impl From<QueueError> for MixerError {
    fn from(error: QueueError) -> Self {
        match error {
            QueueError::Full => Self::QueueFull,
            QueueError::Disconnected => Self::Disconnected,
        }
    }
}

impl fmt::Display for MixerError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::QueueFull => QueueError::Full.fmt(f),
            Self::Disconnected => f.write_str("the mixer has been dropped"),
            Self::TooManySources(most) => {
                write!(f, "the mixer is full at {most} sources; stop one, or make a larger mixer")
            }
            Self::TooManyBuses(most) => write!(f, "the mixer is full at {most} buses; share one"),
            Self::TooMuchLatency(most_s) => {
                write!(f, "the latency to the output is over {most_s} s; use less look-ahead")
            }
            Self::WrongRate { found, wanted } => {
                write!(f, "the source runs at {} Hz; build it at {} Hz", found.get(), wanted.get())
            }
            Self::Inserts(error) => error.fmt(f),
            Self::UnknownBus => f.write_str("the mixer has no such bus; add it first"),
            Self::UnknownSend => {
                f.write_str("the bus has no such send; give it one with `Strip::with_send`")
            }
            Self::UnknownParam(error) => error.fmt(f),
            Self::NoParams => {
                f.write_str("the source has no parameters; play `Playback::with_params(source)`")
            }
        }
    }
}

impl core::error::Error for MixerError {}

/// A source or strip that a mixer did not take, unharmed, and the reason.
pub struct Refused<T>(Box<(MixerError, T)>);

impl<T> Refused<T> {
    pub(super) fn new(error: MixerError, item: T) -> Self {
        Self(Box::new((error, item)))
    }

    /// The reason.
    pub fn error(&self) -> &MixerError {
        &self.0.0
    }

    /// What was offered, to try again with.
    pub fn into_inner(self) -> T {
        self.0.1
    }
}

impl<T> From<Refused<T>> for MixerError {
    fn from(refused: Refused<T>) -> Self {
        refused.0.0
    }
}

impl<T> fmt::Debug for Refused<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Refused").field(self.error()).finish_non_exhaustive()
    }
}

impl<T> fmt::Display for Refused<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error().fmt(f)
    }
}

impl<T> core::error::Error for Refused<T> {}
