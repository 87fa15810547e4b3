//! A source of any type, and how it is to start.

use super::table::Table;
use crate::layout::{MonoLayout, StereoLayout};
use alloc::boxed::Box;
use core::fmt;
use dsp_core::{param::Parameters, prelude::*};

/// What a mixer can play: any mono or stereo source that is `Send`, or a [`Playback`] of one.
///
/// A mono source is heard on both sides at its full level.
#[diagnostic::on_unimplemented(note = "it needs `Send + 'static`, and `Source` or `StereoSource`")]
pub trait IntoPlayback<Layout>: Processor + Sized {
    /// What [`Playback::new`] calls.
    fn into_playback(self) -> Playback;

    /// What [`Playback::with_params`] calls.
    fn into_playback_with_params(self) -> Playback
    where
        Self: Parameters;
}

impl<S: StereoSource + Send + 'static> IntoPlayback<StereoLayout> for S {
    fn into_playback(self) -> Playback {
        Playback::of(AnySource::Plain(Box::new(self)), Table::default())
    }

    fn into_playback_with_params(self) -> Playback
    where
        Self: Parameters,
    {
        let table = Table::of(&self);
        Playback::of(AnySource::WithParams(Box::new(self)), table)
    }
}

impl<S: Source + Send + 'static> IntoPlayback<MonoLayout> for S {
    fn into_playback(self) -> Playback {
        Playback::new::<StereoLayout>(self.stereo())
    }

    fn into_playback_with_params(self) -> Playback
    where
        Self: Parameters,
    {
        Playback::with_params::<StereoLayout>(self.stereo())
    }
}

impl IntoPlayback<StereoLayout> for Playback {
    fn into_playback(self) -> Playback {
        self
    }

    fn into_playback_with_params(self) -> Playback {
        self
    }
}

/// A source with a level, a position, a fade and a time to start at.
///
/// ```
/// use dsp_core::{oscillator::Oscillator, prelude::*};
/// use dsp_mix::{BusId, Mixer, Playback};
///
/// let rate = SampleRate::new(48_000)?;
/// let (mixer, mut remote) = Mixer::with_remote(rate, 8);
/// let hum = Playback::new(Oscillator::saw(rate, 50.0)).with_gain_db(-30.0).with_fade_in_s(2.0);
/// remote.play(BusId::MASTER, hum.with_start_s(remote.now_s() + 0.5))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Playback {
    pub(super) source: AnySource,
    pub(super) table: Table,
    pub(super) gain_db: f32,
    pub(super) pan: f32,
    pub(super) fade_in_s: f32,
    pub(super) start_s: f64,
}

impl Playback {
    /// Plays `source` as it is, with the next block.
    pub fn new<Layout>(source: impl IntoPlayback<Layout>) -> Self {
        source.into_playback()
    }

    /// As [`new`](Self::new), and lets the remote [set](crate::MixerRemote::set_param) the
    /// source's parameters while it plays.
    pub fn with_params<Layout>(source: impl IntoPlayback<Layout> + Parameters) -> Self {
        source.into_playback_with_params()
    }

    /// Sets the gain, clamped to -80 (silence) ..= 24.
    pub fn with_gain_db(self, gain_db: f32) -> Self {
        Self { gain_db, ..self }
    }

    /// Sets the position, from -1 (left) to 1 (right), at equal power.
    pub fn with_pan(self, pan: f32) -> Self {
        Self { pan, ..self }
    }

    /// Fades it in over this time, clamped to 0..=60.
    pub fn with_fade_in_s(self, fade_in_s: f32) -> Self {
        Self { fade_in_s, ..self }
    }

    /// Starts it on this frame of the mixer's [clock](crate::MixerRemote::now_s), or with the
    /// next block if that has passed.
    pub fn with_start_s(self, start_s: f64) -> Self {
        Self { start_s, ..self }
    }

    fn of(source: AnySource, table: Table) -> Self {
        Self { source, table, gain_db: 0.0, pan: 0.0, fade_in_s: 0.0, start_s: 0.0 }
    }
}

impl Processor for Playback {
    fn sample_rate(&self) -> SampleRate {
        self.source.get().sample_rate()
    }

    fn reset(&mut self) {
        self.source.get_mut().reset();
    }

    fn is_idle(&self) -> bool {
        self.source.get().is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.source.get().latency_frames()
    }
}

pub(super) trait SourceWithParams: StereoSource + Parameters + Send {}

impl<S: StereoSource + Parameters + Send> SourceWithParams for S {}

pub(super) enum AnySource {
    Plain(Box<dyn StereoSource + Send>),
    WithParams(Box<dyn SourceWithParams>),
}

impl AnySource {
    pub(super) fn get(&self) -> &dyn StereoSource {
        match self {
            Self::Plain(source) => &**source,
            Self::WithParams(source) => &**source,
        }
    }

    pub(super) fn get_mut(&mut self) -> &mut dyn StereoSource {
        match self {
            Self::Plain(source) => &mut **source,
            Self::WithParams(source) => &mut **source,
        }
    }

    pub(super) fn set_param(&mut self, index: usize, value: f32) {
        if let Self::WithParams(source) = self {
            source.set_param(index, value);
        }
    }
}

impl fmt::Debug for AnySource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remaining = self.get().remaining_frames();
        f.debug_struct("Source").field("remaining_frames", &remaining).finish_non_exhaustive()
    }
}
