//! The sound card, for `--play`. No other file knows how sound is played.

use anyhow::{Result, bail};
use dspkit::SampleRate;

const NO_PLAYBACK: &str = "this dspkit was built without playback; install it with \
                           `--features playback`, or write a file with -o and play that";

/// The rate that the default device runs at.
pub(super) fn device_rate() -> Result<SampleRate> {
    bail!(NO_PLAYBACK)
}

/// An open sound card. Without playback there can be none.
#[derive(Debug)]
pub(super) enum Player {}

impl Player {
    pub(super) fn open(_rate: SampleRate) -> Result<Self> {
        bail!(NO_PLAYBACK)
    }

    /// Queues a block, waiting while the card is behind.
    pub(super) fn write(&mut self, _channels: [&[f32]; 2]) -> Result<()> {
        match *self {}
    }

    /// Waits for the last block to be heard.
    pub(super) fn finish(self) -> Result<()> {
        match self {}
    }
}
