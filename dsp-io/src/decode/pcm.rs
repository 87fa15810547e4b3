//! Uncompressed samples.

use super::stream::{Layout, Step, Stream};
use super::{Format, Problem, Warning, input::Input};
use dsp_core::stereo::SpeakerMask;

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

#[derive(Clone, Debug)]
pub(super) struct PcmFormat {
    pub(super) layout: Layout,
    pub(super) encoding: Encoding,
    pub(super) endian: Endian,
    /// The loudspeaker of each channel, if they may lie otherwise than in WAV.
    pub(super) order: Vec<SpeakerMask>,
}

/// What a header says of the samples.
#[derive(Clone, Debug)]
pub(super) struct Header {
    pub(super) format: PcmFormat,
    pub(super) start: u64,
    /// `None` if the samples run to the end of the file.
    pub(super) bytes: Option<u64>,
    pub(super) is_unfinished: bool,
}

/// Reads the samples that a [`Header`] describes.
pub(super) struct Pcm {
    samples: Input,
    header: Header,
    offset: u64,
}

impl Pcm {
    pub(super) fn new(input: &Input, header: Header, format: Format) -> Result<Self, Problem> {
        header.format.layout.check(format)?;
        Ok(Self {
            samples: input.part(header.start, header.bytes.unwrap_or(u64::MAX)),
            header,
            offset: 0,
        })
    }
}

impl Stream for Pcm {
    fn stated_frames(&self) -> Option<u64> {
        self.header.bytes.map(|bytes| bytes / self.header.format.frame_bytes() as u64)
    }

    fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<Step, Problem> {
        if std::mem::take(&mut self.header.is_unfinished) {
            return Ok(Step::Flaw(Warning::UnfinishedHeader));
        }
        let frame_bytes = self.header.format.frame_bytes();
        let bytes =
            self.samples.at(self.offset, BLOCK_BYTES.next_multiple_of(frame_bytes) as u64)?;
        if bytes.len() < frame_bytes {
            return Ok(Step::End { is_cut: !bytes.is_empty() && self.header.bytes.is_none() });
        }
        self.offset += (bytes.len() - bytes.len() % frame_bytes) as u64;
        Ok(Step::Audio(self.header.format.decode(bytes, block)))
    }

    fn skip(&mut self, frames: u64) -> Result<u64, Problem> {
        let frame_bytes = self.header.format.frame_bytes() as u64;
        let mut end = self.offset.saturating_add(frames.saturating_mul(frame_bytes));
        if end > 0 && self.samples.at(end - 1, 1)?.is_empty() {
            end = self.samples.len()?;
        }
        let frames = end.saturating_sub(self.offset) / frame_bytes;
        self.offset += frames * frame_bytes;
        Ok(frames)
    }
}

impl PcmFormat {
    pub(super) fn frame_bytes(&self) -> usize {
        self.layout.channels * self.encoding.bytes()
    }

    pub(super) fn decode(&self, bytes: &[u8], block: &mut Vec<Vec<f32>>) -> Layout {
        let Self { layout, encoding, endian, .. } = *self;
        block.resize(layout.channels, Vec::new());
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
        layout.arrange(block, &self.order)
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
