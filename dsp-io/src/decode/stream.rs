//! What containers, codecs and the decoder hand each other.

use super::{Format, Problem, Warning};
use dsp_core::stereo::SpeakerMask;

/// The highest rate that converters offer.
const MAX_RATE_HZ: u32 = 1_536_000;
const MAX_CHANNELS: usize = 65_535;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Layout {
    pub(super) rate_hz: u32,
    pub(super) channels: usize,
    /// Empty if the file does not say.
    pub(super) speakers: SpeakerMask,
}

impl Layout {
    pub(super) fn new(rate_hz: u32, channels: usize) -> Self {
        Self { rate_hz, channels, speakers: SpeakerMask::default() }
    }

    pub(super) fn check(self, format: Format) -> Result<(), Problem> {
        let why = match self {
            Self { channels: channels @ (0 | MAX_CHANNELS..), .. } if channels != MAX_CHANNELS => {
                format!("it states {channels} channels")
            }
            Self { rate_hz: 1..=MAX_RATE_HZ, .. } => return Ok(()),
            Self { rate_hz, .. } => format!("it states a sample rate of {rate_hz} Hz"),
        };
        Err(Problem::Malformed(format, why))
    }

    /// Its own loudspeakers if there is one for each channel, and else the usual ones.
    pub(super) fn speakers(self) -> SpeakerMask {
        let is_whole = self.speakers.iter().count() == self.channels;
        if is_whole { self.speakers } else { SpeakerMask::usual(self.channels) }
    }

    /// Sorts the planes of `block`, which are for the loudspeakers of `order`, as WAV has them.
    pub(super) fn arrange(self, block: &mut Vec<Vec<f32>>, order: &[SpeakerMask]) -> Self {
        let speakers = order.iter().fold(SpeakerMask::default(), |all, &one| all | one);
        if speakers.iter().count() != block.len() || order.len() != block.len() {
            return self;
        }
        let mut planes: Vec<_> = order.iter().zip(block.drain(..)).collect();
        planes.sort_by_key(|(speaker, _)| *speaker);
        block.extend(planes.into_iter().map(|(_, plane)| plane));
        Self { speakers, ..self }
    }
}

/// What one read of a stream gave.
pub(super) enum Step {
    /// The block holds audio, perhaps of no frames.
    Audio(Layout),
    Damaged {
        frames: usize,
    },
    Flaw(Warning),
    /// What follows is in a layout that has no decoder.
    OtherLayout,
    End {
        is_cut: bool,
    },
}

/// The samples of a file.
pub(super) trait Stream: Send + Sync {
    fn stated_frames(&self) -> Option<u64>;

    fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<Step, Problem>;

    /// Passes over at most `frames`, as far as that is quicker than reading. Returns how many.
    fn skip(&mut self, frames: u64) -> Result<u64, Problem>;
}
