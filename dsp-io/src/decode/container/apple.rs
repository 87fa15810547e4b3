//! What QuickTime, MPEG-4, CAF and AIFF share: their codecs' codes, and their channel layouts.

use super::table::Unit;
use crate::decode::packet::Coding;
use crate::decode::pcm::{Encoding, Endian, PcmFormat};
use crate::decode::{Problem, stream::Layout};
use dsp_core::stereo::SpeakerMask;
use symphonia::core::audio::layouts::{CHANNEL_LAYOUT_MONO, CHANNEL_LAYOUT_STEREO};
use symphonia::core::codecs::audio::{AudioCodecParameters, well_known as codec};

/// The number in the `len` bytes at `offset`, with the high byte first.
pub(super) fn number(bytes: &[u8], offset: usize, len: usize) -> Option<u64> {
    bytes.get(offset..offset + len).map(|bytes| Endian::Big.number(bytes))
}

/// Core Audio's layouts by their tags. `F` is the LFE, `l r` the surrounds, `a b` the pair behind
/// those, `S` the back centre, and `x y` the pair beside the centre.
#[rustfmt::skip]
const LAYOUTS: [(u64, &str); 31] = [
    (108, "LRlr"), (113, "LRC"), (114, "CLR"), (115, "LRCS"), (116, "CLRS"), (117, "LRClr"),
    (118, "LRlrC"), (119, "LCRlr"), (120, "CLRlr"), (121, "LRCFlr"), (122, "LRlrCF"),
    (123, "LCRlrF"), (124, "CLRlrF"), (125, "LRCFlrS"), (126, "LRCFlrxy"), (127, "CxyLRlrF"),
    (128, "LRCFlrab"), (129, "LRlrCFxy"), (131, "LRS"), (132, "LRlr"), (133, "LRF"), (134, "LRFS"),
    (135, "LRFlr"), (136, "LRCF"), (137, "LRCFS"), (138, "LRlrF"), (139, "LRlrCS"),
    (140, "LRlrCab"), (141, "CLRlrS"), (142, "CLRlrSF"), (143, "CLRlrab"),
];
/// The letters in the order of a speaker mask's bits, which is also that of Core Audio's labels.
const LETTERS: &str = "LRCFlrxyS<>";

/// The loudspeaker of each channel, from letters as in [`LAYOUTS`].
pub(super) fn speakers(letters: &str) -> Vec<SpeakerMask> {
    // With loudspeakers behind them, the surrounds are at the sides.
    let order = if letters.contains(['a', 'S']) { "LRCFabxySlr" } else { LETTERS };
    letters
        .chars()
        .filter_map(|letter| order.find(letter))
        .map(|bit| SpeakerMask(1 << bit))
        .collect()
}

/// The loudspeaker of each channel in an `AudioChannelLayout`; none if it is not known here.
///
/// `tags` may name the program that wrote the file.
pub(super) fn channel_layout(layout: &[u8], tags: &[u8]) -> Vec<SpeakerMask> {
    const BY_LABELS: u64 = 0;
    const BY_MASK: u64 = 1;
    match number(layout, 0, 2) {
        Some(BY_MASK) => SpeakerMask(number(layout, 4, 4).unwrap_or(0)).iter().collect(),
        Some(BY_LABELS) => {
            let letter = |description: &[u8]| match number(description, 0, 4)? {
                33 => Some('a'),
                34 => Some('b'),
                label => LETTERS.chars().nth(label.checked_sub(1)? as usize),
            };
            speakers(
                &layout
                    .get(12..)
                    .unwrap_or_default()
                    .chunks(20)
                    .filter_map(letter)
                    .collect::<String>(),
            )
        }
        // ffmpeg tags 6.1 and 7.1 so, and leaves their channels in the order of WAV.
        Some(125 | 128) if tags.windows(4).any(|name| name == b"Lavf") => Vec::new(),
        tag => speakers(LAYOUTS.iter().find(|row| Some(row.0) == tag).map_or("", |row| row.1)),
    }
}

/// The encoding of uncompressed samples under this code, whose byte order is the caller's concern.
pub(super) fn encoding(code: &[u8], bits: u64) -> Option<Encoding> {
    Some(match (&code.to_ascii_lowercase()[..], bits) {
        (b"none" | b"twos" | b"sowt" | b"ipcm", 1..=64) => {
            Encoding::Signed(bits.div_ceil(8) as usize)
        }
        (b"in24", _) => Encoding::Signed(3),
        (b"in32", _) => Encoding::Signed(4),
        (b"raw ", _) => Encoding::Unsigned8,
        (b"fl32", _) | (b"fpcm", 32) => Encoding::Float32,
        (b"fl64", _) | (b"fpcm", 64) => Encoding::Float64,
        (b"alaw", _) => Encoding::ALaw,
        (b"ulaw", _) => Encoding::MuLaw,
        _ => return None,
    })
}

/// A codec, the size of its packets if that is fixed, and else their length if that is.
pub(super) type Described = (Coding, Option<Unit>, Option<u64>);

pub(super) fn pcm(format: PcmFormat) -> Described {
    let unit = Unit { bytes: format.frame_bytes() as u64, frames: 1 };
    (Coding::Pcm(format), Some(unit), None)
}

/// The codec of this code. `setup` is AAC's descriptors, ALAC's cookie, FLAC's stream info or
/// Opus's header.
pub(super) fn compressed(code: &[u8], layout: Layout, setup: &[u8]) -> Result<Described, Problem> {
    let other = |codec| Coding::other(codec, layout.rate_hz, setup);
    let mp3 = || {
        (other(codec::CODEC_ID_MP3), None, Some(if layout.rate_hz < 32_000 { 576 } else { 1152 }))
    };
    let unsupported = |name: &str| Err(Problem::Unsupported(name.into()));
    match &code.to_ascii_lowercase()[..] {
        b"mp4a" | b"aac " | b"aach" | b"aacp" => match descriptors(setup) {
            Some((0x40 | 0x66..=0x68, config)) => {
                Ok((Coding::Aac(config.into()), None, Some(1024)))
            }
            Some((0x69 | 0x6b, _)) => Ok(mp3()),
            _ => unsupported("the codec of this sound track"),
        },
        b".mp3" => Ok(mp3()),
        b"alac" => Ok((other(codec::CODEC_ID_ALAC), None, None)),
        b"flac" => Ok((other(codec::CODEC_ID_FLAC), None, None)),
        b"opus" => Ok((Coding::Opus(setup.into()), None, None)),
        b"ima4" if matches!(layout.channels, 1 | 2) => {
            let channels =
                if layout.channels == 1 { CHANNEL_LAYOUT_MONO } else { CHANNEL_LAYOUT_STEREO };
            let mut params = AudioCodecParameters::new();
            params.for_codec(codec::CODEC_ID_ADPCM_IMA_QT).with_sample_rate(layout.rate_hz);
            params.with_channels(channels).with_frames_per_block(64).with_max_frames_per_packet(64);
            let unit = Unit { bytes: 34 * layout.channels as u64, frames: 64 };
            Ok((Coding::Other(params.into()), Some(unit), None))
        }
        b"ac-3" | b"ec-3" => unsupported("AC-3"),
        b"enca" | b"drms" => unsupported("encrypted audio"),
        b"samr" | b"sawb" => unsupported("AMR"),
        _ => unsupported(&format!("the codec \"{}\"", code.escape_ascii())),
    }
}

/// The object type and the decoder's set-up in an elementary stream descriptor (ISO/IEC 14496-1).
fn descriptors(bytes: &[u8]) -> Option<(u8, &[u8])> {
    fn body(bytes: &[u8], tag: u8) -> Option<&[u8]> {
        let rest = bytes.strip_prefix(&[tag])?;
        let (size, rest) = rest.split_at(1 + rest.iter().take(4).position(|byte| *byte < 0x80)?);
        let size = size.iter().fold(0, |size, byte| size << 7 | usize::from(byte & 0x7f));
        Some(&rest[..size.min(rest.len())])
    }
    let stream = body(bytes, 3)?;
    let flags = *stream.get(2)?;
    let mut at = if flags & 0x80 == 0 { 3 } else { 5 };
    at += if flags & 0x40 == 0 { 0 } else { 1 + usize::from(*stream.get(at)?) };
    at += if flags & 0x20 == 0 { 0 } else { 2 };
    let decoder = body(stream.get(at..)?, 4)?;
    Some((*decoder.first()?, decoder.get(13..).and_then(|rest| body(rest, 5)).unwrap_or_default()))
}
