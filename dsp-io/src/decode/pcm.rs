//! Uncompressed samples, as WAV and AIFF hold them.

use super::decoder::{Layout, Step};
use super::{Format, Problem};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

/// A block is about this long in bytes, whatever the channel count.
const BLOCK_BYTES: usize = 1 << 15;

/// How one sample is stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Encoding {
    /// Two's complement in 1 to 8 bytes, with any unused bits at the bottom.
    Signed(usize),
    Unsigned8,
    Float32,
    Float64,
    ALaw,
    MuLaw,
}

impl Encoding {
    pub(super) fn bytes(self) -> usize {
        match self {
            Self::Signed(bytes) => bytes,
            Self::Unsigned8 | Self::ALaw | Self::MuLaw => 1,
            Self::Float32 => 4,
            Self::Float64 => 8,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Endian {
    Little,
    Big,
}

impl Endian {
    /// The unsigned number in up to 8 `bytes`.
    #[inline(always)]
    pub(super) fn number(self, bytes: &[u8]) -> u64 {
        let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        match self {
            Self::Little => bytes.iter().rev().fold(0, append),
            Self::Big => bytes.iter().fold(0, append),
        }
    }
}

/// What a header says of the samples.
#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub(super) layout: Layout,
    pub(super) encoding: Encoding,
    pub(super) endian: Endian,
    pub(super) start: u64,
    /// `None` if the samples run to the end of the file.
    pub(super) bytes: Option<u64>,
    pub(super) is_unfinished: bool,
}

/// Reads the samples that a [`Header`] describes.
#[derive(Debug)]
pub(super) struct Pcm {
    samples: io::Take<File>,
    header: Header,
    bytes: Vec<u8>,
    ended_mid_frame: bool,
}

impl Pcm {
    pub(super) fn new(mut file: File, header: Header, format: Format) -> Result<Self, Problem> {
        header.layout.check(format)?;
        file.seek(SeekFrom::Start(header.start))?;
        let samples = file.take(header.bytes.unwrap_or(u64::MAX));
        Ok(Self { samples, header, bytes: Vec::new(), ended_mid_frame: false })
    }

    fn frame_bytes(&self) -> usize {
        self.header.layout.channels * self.header.encoding.bytes()
    }

    pub(super) fn stated_frames(&self) -> Option<u64> {
        self.header.bytes.map(|bytes| bytes / self.frame_bytes() as u64)
    }

    pub(super) fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<Step, Problem> {
        let frame_bytes = self.frame_bytes();
        let wanted = BLOCK_BYTES.next_multiple_of(frame_bytes);
        self.bytes.clear();
        self.samples.by_ref().take(wanted as u64).read_to_end(&mut self.bytes)?;
        self.ended_mid_frame |= !self.bytes.len().is_multiple_of(frame_bytes);
        if self.bytes.len() < frame_bytes {
            return Ok(Step::End { is_cut: self.ended_mid_frame && self.header.bytes.is_none() });
        }
        let Header { layout, encoding, endian, .. } = self.header;
        block.resize(layout.channels, Vec::new());
        let bytes = &self.bytes;
        match encoding {
            Encoding::Signed(2) => split(bytes, 2, block, |b| signed(endian.number(&b[..2]), 2)),
            Encoding::Signed(3) => split(bytes, 3, block, |b| signed(endian.number(&b[..3]), 3)),
            Encoding::Signed(n) => split(bytes, n, block, |b| signed(endian.number(b), n)),
            Encoding::Unsigned8 => split(bytes, 1, block, |b| signed((b[0] ^ 0x80).into(), 1)),
            Encoding::Float32 => {
                split(bytes, 4, block, |b| f32::from_bits(endian.number(&b[..4]) as u32));
            }
            Encoding::Float64 => {
                split(bytes, 8, block, |b| f64::from_bits(endian.number(b)) as f32);
            }
            Encoding::ALaw => split(bytes, 1, block, |b| a_law(b[0])),
            Encoding::MuLaw => split(bytes, 1, block, |b| mu_law(b[0])),
        }
        Ok(Step::Audio(layout))
    }
}

/// Turns whole frames of interleaved samples, each `width` bytes long, into planes.
fn split(bytes: &[u8], width: usize, planes: &mut [Vec<f32>], convert: impl Fn(&[u8]) -> f32) {
    let frames = bytes.chunks_exact(width * planes.len());
    for (channel, plane) in planes.iter_mut().enumerate() {
        plane.clear();
        plane.extend(frames.clone().map(|frame| convert(&frame[channel * width..][..width])));
    }
}

#[inline(always)]
fn signed(number: u64, bytes: usize) -> f32 {
    (number << (64 - 8 * bytes)) as i64 as f32 / -(i64::MIN as f32)
}

/// ITU-T G.711: a sign, a 3-bit exponent and a 4-bit mantissa, with every other bit inverted.
fn a_law(code: u8) -> f32 {
    let code = code ^ 0x55;
    let (exponent, mantissa) = (code >> 4 & 7, i32::from(code & 15) * 16 + 8);
    let magnitude = if exponent == 0 { mantissa } else { (mantissa + 256) << (exponent - 1) };
    (if code & 0x80 == 0 { -magnitude } else { magnitude }) as f32 / 32_768.0
}

/// ITU-T G.711: as A-law, but biased, and with every bit inverted.
fn mu_law(code: u8) -> f32 {
    const BIAS: i32 = 132;
    let code = !code;
    let magnitude = ((i32::from(code & 15) * 8 + BIAS) << (code >> 4 & 7)) - BIAS;
    (if code & 0x80 == 0 { magnitude } else { -magnitude }) as f32 / 32_768.0
}
