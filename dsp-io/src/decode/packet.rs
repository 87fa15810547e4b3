//! A sound track as a container holds it: a codec, and packets.

use super::pcm::PcmFormat;
use super::{Problem, Warning};
use dsp_core::stereo::SpeakerMask;
use std::ops::Range;
use symphonia::core::codecs::audio::{AudioCodecId, AudioCodecParameters};

/// No codec has packets near this size, but a damaged table can claim any.
pub(super) const MAX_PACKET_BYTES: u64 = 1 << 24;

#[derive(Clone, Debug)]
pub(super) enum Coding {
    Pcm(PcmFormat),
    /// With its AudioSpecificConfig.
    Aac(Vec<u8>),
    /// With its `OpusHead`.
    Opus(Vec<u8>),
    Other(Box<AudioCodecParameters>),
}

impl Coding {
    /// A codec whose `setup` bytes, or else packets, say all.
    pub(super) fn other(codec: AudioCodecId, rate_hz: u32, setup: &[u8]) -> Self {
        let mut params = AudioCodecParameters::new();
        params.for_codec(codec).with_sample_rate(rate_hz).with_extra_data(setup.into());
        Self::Other(params.into())
    }
}

#[derive(Clone, Debug)]
pub(super) struct Track {
    pub(super) coding: Coding,
    /// What lies between the encoder's delay and its padding.
    pub(super) audible_s: Range<f64>,
    /// The length of that, if the file says.
    pub(super) stated_s: Option<f64>,
    /// The loudspeakers, if the container knows better than the codec.
    pub(super) speakers: Option<SpeakerMask>,
    pub(super) warnings: Vec<Warning>,
}

impl Track {
    pub(super) fn new(coding: Coding) -> Self {
        let (audible_s, warnings) = (0.0..f64::INFINITY, Vec::new());
        Self { coding, audible_s, stated_s: None, speakers: None, warnings }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Packet {
    pub(super) data: Box<[u8]>,
    /// How long it is after `trim`, if the container says.
    pub(super) frames: Option<u64>,
    /// The frames to drop from its start and its end.
    pub(super) trim: [u64; 2],
}

pub(super) enum Next {
    Packet(Packet),
    /// So many frames are missing here.
    Lost(u64),
    /// Another stream is chained or joined on.
    Link(Track),
    End {
        is_cut: bool,
    },
}

pub(super) trait Demuxer: Send + Sync {
    fn next(&mut self) -> Result<Next, Problem>;
}

/// A container that has been opened.
pub(super) type Opened = (Track, Box<dyn Demuxer>);
