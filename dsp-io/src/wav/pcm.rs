//! Turns planar floats into interleaved bytes.

use super::{Format, Options};
use dsp_core::Rng;

/// Keeps the dither apart from whatever the sound itself draws from the same seed.
const DITHER_STREAM: u64 = u64::from_be_bytes(*b"dither\0\0");

/// Encodes one channel. Each has its own dither, so the bytes do not depend on block lengths.
#[derive(Debug)]
pub(super) struct Encoder {
    format: Format,
    channel: usize,
    dither: Rng,
}

impl Encoder {
    pub(super) fn new(options: Options, channel: usize) -> Self {
        let dither = options.seed.stream(DITHER_STREAM).stream(channel as u64).rng();
        Self { format: options.format, channel, dither }
    }

    /// Writes this channel's samples to their places among `channels` in `out`.
    pub(super) fn encode(&mut self, samples: &[f32], channels: usize, out: &mut [u8]) {
        let place = (self.channel, channels);
        match self.format {
            Format::Int16 => interleave(samples, place, out, |x| {
                let dither = triangular(self.dither.bits());
                (quantize(x, 16, if x == 0.0 { 0.0 } else { dither }) as i16).to_le_bytes()
            }),
            Format::Int24 => interleave(samples, place, out, |x| {
                let [low, middle, high, _] = quantize(x, 24, 0.0).to_le_bytes();
                [low, middle, high]
            }),
            Format::Float32 => interleave(samples, place, out, |x| {
                if x.is_infinite() { x.signum() } else { x }.to_le_bytes()
            }),
        }
    }
}

#[inline(always)]
fn interleave<const BYTES: usize>(
    samples: &[f32],
    (channel, channels): (usize, usize),
    out: &mut [u8],
    mut encode: impl FnMut(f32) -> [u8; BYTES],
) {
    let (slots, _) = out.as_chunks_mut::<BYTES>();
    for (frame, &x) in slots.chunks_exact_mut(channels).zip(samples) {
        frame[channel] = encode(if x.is_nan() { 0.0 } else { x });
    }
}

/// The difference of two uniform numbers, from -1 to 1: the least dither that makes the error's
/// mean and power independent of the signal.
#[inline(always)]
fn triangular(bits: u32) -> f64 {
    (f64::from(bits >> 16) - f64::from(bits & 0xffff)) / 65_536.0
}

#[inline(always)]
fn quantize(x: f32, bits: u32, dither: f64) -> i32 {
    /// Adding this leaves the nearest integer in the low bits, without a call to `round`.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    let full_scale = f64::from(1 << (bits - 1));
    let steps = (f64::from(x) * full_scale + dither).clamp(-full_scale, full_scale - 1.0);
    (steps + ROUNDER).to_bits() as i32
}
