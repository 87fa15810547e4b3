//! Vorbis of more than two channels, by `lewton`. Symphonia 0.6 garbles coupled channels there.

use crate::decode::stream::Layout;
use dsp_core::stereo::SpeakerMask;
use lewton::audio::{PreviousWindowRight, read_audio_packet_generic};
use lewton::header::{IdentHeader, SetupHeader, read_header_ident, read_header_setup};

/// For 3 to 8 channels in the order of Vorbis, each one's bit in a speaker mask.
const ORDERS: [&[u8]; 6] = [
    &[0, 2, 1],
    &[0, 1, 4, 5],
    &[0, 2, 1, 4, 5],
    &[0, 2, 1, 4, 5, 3],
    &[0, 2, 1, 9, 10, 8, 3],
    &[0, 2, 1, 9, 10, 4, 5, 3],
];

/// The loudspeaker of each channel, in Vorbis and in Opus.
pub(super) fn order(channels: usize) -> Vec<SpeakerMask> {
    let bits = ORDERS.into_iter().find(|order| order.len() == channels).unwrap_or_default();
    bits.iter().map(|bit| SpeakerMask(1 << bit)).collect()
}

pub(super) struct Surround {
    identity: IdentHeader,
    setup: SetupHeader,
    overlap: PreviousWindowRight,
}

impl Surround {
    /// `headers` holds the first and the third, in any framing. `None` for mono and stereo.
    pub(super) fn new(headers: &[u8]) -> Option<Self> {
        let header =
            |mark: &[u8]| Some(&headers[headers.windows(mark.len()).position(|at| at == mark)?..]);
        let identity = read_header_ident(header(b"\x01vorbis")?)
            .ok()
            .filter(|identity| identity.audio_channels > 2)?;
        let block_sizes = (identity.blocksize_0, identity.blocksize_1);
        let setup =
            read_header_setup(header(b"\x05vorbis")?, identity.audio_channels, block_sizes).ok()?;
        Some(Self { identity, setup, overlap: PreviousWindowRight::new() })
    }

    pub(super) fn rate_hz(&self) -> u32 {
        self.identity.audio_sample_rate
    }

    pub(super) fn decode(&mut self, packet: &[u8], block: &mut Vec<Vec<f32>>) -> Option<Layout> {
        *block = read_audio_packet_generic(&self.identity, &self.setup, packet, &mut self.overlap)
            .ok()?;
        let channels = block.len();
        Some(Layout::new(self.rate_hz(), channels).arrange(block, &order(channels)))
    }
}
