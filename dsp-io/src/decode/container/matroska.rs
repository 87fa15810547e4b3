//! Matroska and WebM (RFC 9559), also as browsers record them, with no sizes and no index.

use super::tracks;
use crate::decode::codec::pre_skip_s;
use crate::decode::packet::{Coding, Demuxer, MAX_PACKET_BYTES, Next, Opened, Packet, Track};
use crate::decode::pcm::{Encoding, Endian, PcmFormat};
use crate::decode::{Format, Problem, input::Input, stream::Layout};
use std::{collections::VecDeque, io};
use symphonia::core::codecs::audio::well_known as codec;

const SEGMENT: u64 = 0x1853_8067;
const TRACKS: u64 = 0x1654_ae6b;
const TRACK: u64 = 0xae;
const TRACK_NUMBER: u64 = 0xd7;
const TRACK_TYPE: u64 = 0x83;
const IS_DEFAULT: u64 = 0x88;
const CODEC: u64 = 0x86;
const CODEC_SETUP: u64 = 0x63a2;
const CODEC_DELAY: u64 = 0x56aa;
const CONTENT_ENCODINGS: u64 = 0x6d80;
const AUDIO: u64 = 0xe1;
const RATE: u64 = 0xb5;
const CHANNELS: u64 = 0x9f;
const BIT_DEPTH: u64 = 0x6264;
const CLUSTER: u64 = 0x1f43_b675;
const SIMPLE_BLOCK: u64 = 0xa3;
const BLOCK_GROUP: u64 = 0xa0;
const BLOCK: u64 = 0xa1;
const DISCARD_PADDING: u64 = 0x75a2;
const SOUND_TYPE: u64 = 2;

/// A number whose leading zeros give its length: its value without that mark, and the length.
fn variable(bytes: &[u8]) -> Option<(u64, usize)> {
    let len = Some(bytes.first()?.leading_zeros() as usize + 1).filter(|&len| len <= 8)?;
    Some((Endian::Big.number(bytes.get(..len)?) ^ 1 << (7 * len), len))
}

/// An element's name, the size of its body, and that of its header.
fn header(bytes: &[u8]) -> Option<(u64, u64, usize)> {
    let (_, name_len) = variable(bytes)?;
    let (size, size_len) = variable(&bytes[name_len..])?;
    Some((Endian::Big.number(&bytes[..name_len]), size, name_len + size_len))
}

fn children(mut parent: &[u8], name: u64) -> impl Iterator<Item = &[u8]> {
    let elements = std::iter::from_fn(move || {
        let (own, size, len) = header(parent)?;
        let body;
        (body, parent) = parent[len..].split_at_checked(size.try_into().ok()?)?;
        Some((own, body))
    });
    elements.filter(move |(own, _)| *own == name).map(|(_, body)| body)
}

fn child(parent: &[u8], name: u64) -> Option<&[u8]> {
    children(parent, name).next()
}

fn number(parent: &[u8], name: u64) -> Option<u64> {
    child(parent, name).map(|body| Endian::Big.number(body))
}

struct Matroska {
    input: Input,
    offset: u64,
    track_number: u64,
    rate_hz: f64,
    is_cut: bool,
    ready: VecDeque<Packet>,
}

pub(super) fn open(input: Input) -> Result<Opened, Problem> {
    let mut file = Matroska {
        input,
        offset: 0,
        track_number: 0,
        rate_hz: 0.0,
        is_cut: false,
        ready: VecDeque::new(),
    };
    let no_tracks =
        || Problem::Malformed(Format::Matroska, "it ends before its audio begins".into());
    let (_, list) = file.next_of(&[TRACKS])?.ok_or_else(no_tracks)?;
    let sounds =
        children(list, TRACK).filter(|track| number(track, TRACK_TYPE) == Some(SOUND_TYPE));
    let sounds = sounds.map(|track| (number(track, IS_DEFAULT) != Some(0), describe(track)));
    let (track, place) = tracks::choose(sounds.collect(), Format::Matroska)?;
    (file.track_number, file.rate_hz) = place;
    Ok((track, Box::new(file)))
}

/// A track, with its number and its rate.
fn describe(track: &[u8]) -> Result<(Track, (u64, f64)), Problem> {
    let (audio, setup) =
        (child(track, AUDIO).unwrap_or_default(), child(track, CODEC_SETUP).unwrap_or_default());
    let mut rate_hz = match child(audio, RATE) {
        Some(&[a, b, c, d]) => f32::from_be_bytes([a, b, c, d]).into(),
        bytes => bytes.map_or(8_000.0, |bytes| f64::from_bits(Endian::Big.number(bytes))),
    };
    let layout = Layout::new(rate_hz.round() as u32, number(audio, CHANNELS).unwrap_or(1) as usize);
    let pcm =
        |encoding, endian| Coding::Pcm(PcmFormat { layout, encoding, endian, order: Vec::new() });
    let other = |codec, setup| Coding::other(codec, layout.rate_hz, setup);
    let name = String::from_utf8_lossy(child(track, CODEC).unwrap_or_default());
    let mut delay_s = 1e-9 * number(track, CODEC_DELAY).unwrap_or(0) as f64;
    let coding = match (
        name.trim_end_matches('\0'),
        number(audio, BIT_DEPTH).unwrap_or(0).div_ceil(8) as usize,
    ) {
        _ if child(track, CONTENT_ENCODINGS).is_some() => {
            return Err(Problem::Unsupported("an encrypted or packed Matroska track".into()));
        }
        ("A_OPUS", _) => {
            (delay_s, rate_hz) = (pre_skip_s(setup), 48_000.0);
            Coding::Opus(setup.into())
        }
        ("A_AAC", _) => Coding::Aac(setup.into()),
        ("A_VORBIS", _) => {
            // That is the first packet, which gives no samples.
            delay_s = 0.0;
            other(codec::CODEC_ID_VORBIS, setup)
        }
        ("A_FLAC", _) => other(codec::CODEC_ID_FLAC, setup.get(8..42).unwrap_or_default()),
        ("A_ALAC", _) => other(codec::CODEC_ID_ALAC, setup),
        ("A_MPEG/L3", _) => other(codec::CODEC_ID_MP3, setup),
        ("A_PCM/INT/LIT" | "A_PCM/INT/BIG", 1) => pcm(Encoding::Unsigned8, Endian::Little),
        ("A_PCM/INT/LIT", bytes @ 2..=8) => pcm(Encoding::Signed(bytes), Endian::Little),
        ("A_PCM/INT/BIG", bytes @ 2..=8) => pcm(Encoding::Signed(bytes), Endian::Big),
        ("A_PCM/FLOAT/IEEE", 4) => pcm(Encoding::Float32, Endian::Little),
        ("A_PCM/FLOAT/IEEE", 8) => pcm(Encoding::Float64, Endian::Little),
        (name, _) => {
            return Err(Problem::Unsupported(format!(
                "the codec \"{:.40}\"",
                name.escape_debug().to_string()
            )));
        }
    };
    let mut sound = Track::new(coding);
    sound.audible_s.start = delay_s;
    Ok((sound, (number(track, TRACK_NUMBER).unwrap_or(0), rate_hz)))
}

impl Matroska {
    /// The name and the body of the next element of one of these names.
    fn next_of(&mut self, names: &[u64]) -> io::Result<Option<(u64, &[u8])>> {
        loop {
            let head = self.input.at(self.offset, 16)?;
            let Some((name, size, len)) = header(head) else {
                self.is_cut |= head.iter().any(|&byte| byte != 0);
                return Ok(None);
            };
            // Their children are taken as they come, so their own size, if they state one, is not needed.
            let size = if matches!(name, SEGMENT | CLUSTER) { 0 } else { size };
            let is_foreign = name == SIMPLE_BLOCK
                && variable(&head[len..]).is_some_and(|(track, _)| track != self.track_number);
            let start = self.offset + len as u64;
            self.offset = start + size;
            if names.contains(&name) && !is_foreign && size <= MAX_PACKET_BYTES {
                let body = self.input.at(start, size)?;
                self.is_cut = (body.len() as u64) < size;
                return Ok((!self.is_cut).then_some((name, body)));
            }
            self.is_cut = self.input.at(self.offset - 1, 1)?.is_empty();
        }
    }
}

/// The packets that are laced into a block, which starts after its track's number.
fn unlace(block: &[u8]) -> Option<Vec<&[u8]>> {
    let lacing = block.get(2)? >> 1 & 3;
    if lacing == 0 {
        return Some(vec![&block[3..]]);
    }
    let (count, mut rest) = (usize::from(*block.get(3)?), &block[4..]);
    let mut sizes: Vec<usize> = Vec::new();
    for _ in 0..count {
        let (size, len) = match (lacing, sizes.last()) {
            (1, _) => rest
                .iter()
                .position(|&byte| byte < 255)
                .map(|n| (255 * n + usize::from(rest[n]), n + 1))?,
            (2, _) => (rest.len() / (count + 1), 0),
            (_, None) => variable(rest).map(|(size, len)| (size as usize, len))?,
            (_, Some(&last)) => {
                let (step, len) = variable(rest)?;
                (
                    ((last as u64).checked_add(step + 1)?).checked_sub(1 << (7 * len - 1))?
                        as usize,
                    len,
                )
            }
        };
        rest = &rest[len..];
        sizes.push(size);
    }
    let mut packets =
        sizes.into_iter().map(|size| rest.split_off(..size)).collect::<Option<Vec<_>>>()?;
    packets.push(rest);
    Some(packets)
}

impl Demuxer for Matroska {
    fn next(&mut self) -> Result<Next, Problem> {
        let (wanted, rate_hz) = (self.track_number, self.rate_hz);
        loop {
            if let Some(packet) = self.ready.pop_front() {
                return Ok(Next::Packet(packet));
            }
            let Some((name, body)) = self.next_of(&[SIMPLE_BLOCK, BLOCK_GROUP])? else {
                return Ok(Next::End { is_cut: self.is_cut });
            };
            let (block, padding) = match name {
                BLOCK_GROUP => {
                    (child(body, BLOCK).unwrap_or_default(), child(body, DISCARD_PADDING))
                }
                _ => (body, None),
            };
            let Some((_, len)) = variable(block).filter(|(track, _)| *track == wanted) else {
                continue;
            };
            let Some(laced) = unlace(&block[len..]) else { return Ok(Next::Lost(0)) };
            let padding_ns = padding
                .filter(|bytes| bytes.first() < Some(&0x80))
                .map_or(0, |bytes| Endian::Big.number(bytes));
            self.ready = laced
                .into_iter()
                .map(|data| Packet { data: data.into(), ..Packet::default() })
                .collect();
            if let Some(last) = self.ready.back_mut() {
                last.trim[1] = (1e-9 * padding_ns as f64 * rate_hz).round() as u64;
            }
        }
    }
}
