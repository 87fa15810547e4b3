//! MP3 and ADTS: bare runs of frames, with tags and other files joined on anywhere.

use super::tags;
use crate::decode::codec::aac_config;
use crate::decode::packet::{Coding, Demuxer, Next, Opened, Packet, Track};
use crate::decode::{Format, Problem, input::Input, pcm::Endian};
use std::{collections::VecDeque, io, ops::Range};
use symphonia::core::codecs::audio::well_known::CODEC_ID_MP3;

/// How much may lie before the first frame.
const MAX_JUNK_BYTES: u64 = 1 << 20;
/// The delay of an MP3 decoder's filter banks, which an encoder's tag leaves out.
const DECODER_DELAY_FRAMES: u64 = 529;

/// What a decoder is set up for.
#[derive(Clone, Copy, PartialEq)]
enum Setup {
    Mpeg { layer: u8, rate_hz: u32, is_mono: bool },
    Adts { object_type: u8, rate_index: u8, channels: u8 },
}

#[derive(Clone, Copy)]
struct Header {
    setup: Setup,
    bytes: u64,
    /// What the decoder is not given.
    skipped_bytes: usize,
    frames: u64,
}

impl Header {
    fn parse(head: &[u8]) -> Option<Self> {
        let &[0xff, a @ 0xe0..=0xff, b, c, ref rest @ ..] = head else { return None };
        let (version, layer) = (a >> 3 & 3, 4 - (a >> 1 & 3));
        if layer == 4 {
            let bytes = Endian::Big.number(&[c, *rest.first()?, *rest.get(1)?]) >> 5 & 0x1fff;
            let (rate_index, channels) = (b >> 2 & 15, (b & 1) << 2 | c >> 6);
            let setup = Setup::Adts { object_type: (b >> 6) + 1, rate_index, channels };
            let skipped_bytes = if a & 1 == 0 { 9 } else { 7 };
            let is_sound = version >= 2 && rate_index < 13 && bytes > skipped_bytes as u64;
            return is_sound.then_some(Self { setup, bytes, skipped_bytes, frames: 1024 });
        }
        let kbits: [u64; 14] = match (version, layer) {
            (3, 3) => [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
            (3, 2) => [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
            (0 | 2, 2 | 3) => [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
            _ => return None,
        };
        let kbits = kbits.get(usize::from(b >> 4).checked_sub(1)?)?;
        let rate_hz =
            [44_100, 48_000, 32_000].get(usize::from(b >> 2 & 3))? >> (3 - version).min(2);
        let frames = if version == 3 || layer == 2 { 1152 } else { 576 };
        let bytes = 125 * kbits * frames / u64::from(rate_hz) + u64::from(b >> 1 & 1);
        let setup = Setup::Mpeg { layer, rate_hz, is_mono: c >> 6 == 3 };
        Some(Self { setup, bytes, skipped_bytes: 0, frames })
    }

    fn track(self) -> Track {
        Track::new(match self.setup {
            Setup::Mpeg { rate_hz, .. } => Coding::other(CODEC_ID_MP3, rate_hz, &[]),
            Setup::Adts { object_type, rate_index, channels } => {
                Coding::Aac(aac_config(object_type, rate_index, channels))
            }
        })
    }

    /// If `frame` is an encoder's tag and no sound: what the encoder added before and after.
    fn encoder_tag(self, frame: &[u8]) -> Option<[Range<u64>; 2]> {
        let Setup::Mpeg { is_mono, .. } = self.setup else { return None };
        let side_info = [[17, 9], [32, 17]][usize::from(self.frames == 1152)][usize::from(is_mono)];
        let tag = frame.get(4 + side_info..)?;
        if !matches!(tag.get(..4)?, b"Xing" | b"Info") {
            return (frame.get(36..40)? == b"VBRI").then(Default::default);
        }
        let added = || {
            let flags = *tag.get(7).filter(|&flags| flags & 1 == 1)?;
            let fields =
                [4, 4, 100, 4].into_iter().enumerate().filter(|(bit, _)| flags >> bit & 1 == 1);
            let lame = tag.get(8 + fields.map(|(_, bytes)| bytes).sum::<usize>()..)?.get(..24)?;
            let total = self.frames * Endian::Big.number(&tag[8..12]);
            let counts = Endian::Big.number(&lame[21..]);
            let start = (counts >> 12) + DECODER_DELAY_FRAMES;
            let end = (total + DECODER_DELAY_FRAMES).saturating_sub(counts & 0xfff).min(total);
            (matches!(&lame[..3], b"LAM" | b"Lav") && start < end).then_some([0..start, end..total])
        };
        Some(added().unwrap_or_default())
    }
}

struct Frames {
    input: Input,
    offset: u64,
    setup: Option<Setup>,
    /// The frames that the encoder added. What follows its padding is another file, and is kept.
    added: [Range<u64>; 2],
    position: u64,
    ready: VecDeque<Next>,
}

/// Corrects `format` by the first frame.
pub(super) fn open(input: Input, format: &mut Format) -> Result<Opened, Problem> {
    let input = if input.is_pipe { input } else { tags::without_trailing(input, false)? };
    let (added, ready) = Default::default();
    let mut frames = Frames { input, offset: 0, setup: None, added, position: 0, ready };
    let (Next::Link(track), Some(setup)) = (frames.next()?, frames.setup) else {
        return Err(Problem::Malformed(*format, "no audio was found in it".into()));
    };
    *format = match setup {
        Setup::Mpeg { layer: 3, .. } => Format::Mp3,
        Setup::Mpeg { .. } => return Err(Problem::Unsupported("MPEG audio layer II".into())),
        Setup::Adts { .. } => Format::Aac,
    };
    Ok((track, Box::new(frames)))
}

impl Frames {
    /// Moves to the next frame, and says whether that passed over more than tags and zeros.
    fn find(&mut self) -> io::Result<Option<(Header, bool)>> {
        let (mut is_in_step, mut junk_bytes, mut has_junk) = (true, 0, false);
        while self.setup.is_some() || junk_bytes < MAX_JUNK_BYTES {
            let head = self.input.at(self.offset, tags::HEAD_BYTES)?;
            let Some(&byte) = head.first() else { break };
            // Three letters turn up in junk by chance.
            if let Some(len) = tags::length(head).filter(|_| is_in_step || byte != b'T') {
                self.offset += len;
                continue;
            }
            if let Some(header) = Header::parse(head)
                && (is_in_step && self.setup == Some(header.setup) || self.starts_a_run(header)?)
            {
                return Ok(Some((header, has_junk)));
            }
            (is_in_step, junk_bytes, has_junk) = (false, junk_bytes + 1, has_junk || byte != 0);
            self.offset += 1;
        }
        Ok(None)
    }

    /// Whether two more frames of its kind follow, or fewer and then a tag or the end.
    fn starts_a_run(&mut self, first: Header) -> io::Result<bool> {
        let kind = |header: Header| match header.setup {
            // An encoder's tag need not have the channels of the sound.
            Setup::Mpeg { layer, rate_hz, .. } => Setup::Mpeg { layer, rate_hz, is_mono: false },
            setup => setup,
        };
        let mut offset = self.offset + first.bytes;
        for count in 0..2 {
            let Some(head) = self.input.at(offset - 1, 1 + tags::HEAD_BYTES)?.get(1..) else {
                return Ok(count > 0);
            };
            match Header::parse(head) {
                Some(next) if kind(next) == kind(first) => offset += next.bytes,
                _ => return Ok(head.len() < 6 || tags::length(head).is_some()),
            }
        }
        Ok(true)
    }

    fn read_frame(&mut self) -> io::Result<()> {
        let is_cut = self
            .input
            .at(self.offset, 6)
            .map(|rest| matches!(rest, [0xff, ..] if rest.len() < 6))?;
        let Some((header, has_junk)) = self.find()? else {
            self.ready.push_back(Next::End { is_cut });
            return Ok(());
        };
        let frame = self.input.at(self.offset, header.bytes)?;
        if (frame.len() as u64) < header.bytes {
            self.ready.push_back(Next::End { is_cut: true });
            return Ok(());
        }
        self.offset += header.bytes;
        self.ready.extend((has_junk && self.setup.is_some()).then_some(Next::Lost(0)));
        let (tag, mut track) = (header.encoder_tag(frame), header.track());
        if let (Some(added), Setup::Mpeg { rate_hz, .. }) = (&tag, header.setup) {
            (self.added, self.position) = (added.clone(), 0);
            let frames = added[1].start - added[0].end;
            track.stated_s = (frames > 0).then(|| frames as f64 / f64::from(rate_hz));
        }
        if self.setup.replace(header.setup) != Some(header.setup) || tag.is_some() {
            self.ready.push_back(Next::Link(track));
        }
        if tag.is_none() {
            let end = self.position + header.frames;
            let trim = self
                .added
                .each_ref()
                .map(|added| added.end.min(end).saturating_sub(added.start.max(self.position)));
            let (data, frames) =
                (frame[header.skipped_bytes..].into(), Some(header.frames - trim[0] - trim[1]));
            self.ready.push_back(Next::Packet(Packet { data, frames, trim }));
            self.position = end;
        }
        Ok(())
    }
}

impl Demuxer for Frames {
    fn next(&mut self) -> Result<Next, Problem> {
        loop {
            match self.ready.pop_front() {
                Some(next) => return Ok(next),
                None => self.read_frame()?,
            }
        }
    }
}
