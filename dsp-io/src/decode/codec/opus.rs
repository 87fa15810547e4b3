//! Opus, with the gain and the channel map of its header (RFC 7845, section 5).
//!
//! The crate's own decoder of several streams knows only the usual maps, and ffmpeg writes others.

use crate::decode::pcm::Endian;
use crate::decode::stream::Layout;
use crate::decode::{Format, Problem};
use dsp_core::{stereo::SpeakerMask, units};
use opus_pure::{MAX_PACKET_SAMPLES, OpusDecoder};

pub(super) const RATE_HZ: u32 = 48_000;

/// The encoder's delay that an `OpusHead` states.
pub(in crate::decode) fn pre_skip_s(head: &[u8]) -> f64 {
    head.get(10..12).map_or(0, |bytes| Endian::Little.number(bytes)) as f64 / f64::from(RATE_HZ)
}

pub(super) struct Opus {
    /// Each with its channels and its interleaved samples. Those of two channels come first.
    streams: Vec<(OpusDecoder, usize, Vec<f32>)>,
    gain: f32,
    /// For each channel, its place among those of the streams. One beyond them is silent.
    map: Vec<u8>,
    order: Vec<SpeakerMask>,
}

impl Opus {
    pub(super) fn new(head: &[u8], format: Format) -> Result<Self, Problem> {
        let malformed = || Problem::Malformed(format, "its Opus header makes no sense".into());
        let Some(&[_, channels @ 1..=255, .., gain_low, gain_high, family]) = head.get(8..19)
        else {
            return Err(malformed());
        };
        let (streams, pairs, map) = match (family, &head[19..]) {
            (0, _) => (1, channels - 1, &[0, 1][..]),
            (1 | 2 | 255, [streams @ 1..=255, pairs, map @ ..]) => (*streams, *pairs, map),
            _ => return Err(Problem::Unsupported("Opus with this kind of channel map".into())),
        };
        let stream = |index| {
            let width = if index < pairs { 2 } else { 1 };
            Some((
                OpusDecoder::new(RATE_HZ as i32, width).ok()?,
                width,
                vec![0.0; width * MAX_PACKET_SAMPLES],
            ))
        };
        Ok(Self {
            streams: (0..streams).map(stream).collect::<Option<_>>().ok_or_else(malformed)?,
            gain: units::db_to_gain(f32::from(i16::from_le_bytes([gain_low, gain_high])) / 256.0),
            map: map.get(..channels.into()).ok_or_else(malformed)?.into(),
            order: if family == 1 { super::vorbis::order(channels.into()) } else { Vec::new() },
        })
    }

    pub(super) fn decode(
        &mut self,
        mut packet: &[u8],
        block: &mut Vec<Vec<f32>>,
    ) -> Option<Layout> {
        let (last, mut frames) = (self.streams.len() - 1, 0);
        for (index, (decoder, _, samples)) in self.streams.iter_mut().enumerate() {
            let own = if index == last { packet.into() } else { take_delimited(&mut packet)? };
            // The decoder would make up 120 ms for an empty packet.
            own.first()?;
            frames = decoder.decode(&own, MAX_PACKET_SAMPLES, samples).ok()?;
        }
        block.resize(self.map.len(), Vec::new());
        for (plane, &place) in block.iter_mut().zip(&self.map) {
            let mut channels = self.streams.iter().flat_map(|(_, width, all)| {
                (0..*width).map(|side| all[side..].iter().step_by(*width))
            });
            plane.clear();
            plane.extend(
                channels
                    .nth(place.into())
                    .into_iter()
                    .flatten()
                    .take(frames)
                    .map(|x| self.gain * x),
            );
            plane.resize(frames, 0.0);
        }
        Some(Layout::new(RATE_HZ, block.len()).arrange(block, &self.order))
    }
}

/// Takes a packet that states its own length (RFC 6716, appendix B), and gives it without that.
fn take_delimited(bytes: &mut &[u8]) -> Option<Vec<u8>> {
    fn length(rest: &mut &[u8]) -> Option<usize> {
        let first = usize::from(*rest.split_off_first()?);
        Some(if first < 252 { first } else { first + 4 * usize::from(*rest.split_off_first()?) })
    }
    let mut rest = *bytes;
    // The bytes that the usual header accounts for, and the frames that have the extra length.
    let (others, alike) = match rest.split_off_first()? & 3 {
        0 => (0, 1),
        1 => (0, 2),
        2 => (length(&mut rest)?, 1),
        _ => {
            let (flags, mut padding) = (*rest.split_off_first()?, 0);
            let (count, mut has_padding) = (usize::from(flags & 0x3f), flags & 0x40 != 0);
            while has_padding {
                let byte = *rest.split_off_first()?;
                (padding, has_padding) = (padding + usize::from(byte.min(254)), byte == 255);
            }
            match flags & 0x80 {
                0 => (padding, count),
                _ => (padding + (1..count).map(|_| length(&mut rest)).sum::<Option<usize>>()?, 1),
            }
        }
    };
    let header = &bytes[..bytes.len() - rest.len()];
    let body_len = others + alike * length(&mut rest)?;
    let body = rest.split_off(..body_len)?;
    *bytes = rest;
    Some([header, body].concat())
}
