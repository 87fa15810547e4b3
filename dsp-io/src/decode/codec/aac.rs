//! The set-up of AAC (ISO/IEC 14496-3), and the signs of HE-AAC, of which only the core is decoded.

use crate::decode::{Format, Problem};
use symphonia::core::audio::layouts::{CHANNEL_LAYOUT_MONO, CHANNEL_LAYOUT_STEREO};
use symphonia::core::codecs::audio::{AudioCodecParameters, well_known::CODEC_ID_AAC};

const RATES_HZ: [u32; 13] = [
    96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8_000,
    7_350,
];
const LOW_COMPLEXITY: usize = 2;
/// The object types of spectral band replication, without and with parametric stereo.
const HIGH_EFFICIENCY: [usize; 2] = [5, 29];
const EXTENSION_MARK: usize = 0x2b7;
/// The index that stands for a rate in the next 24 bits.
const OTHER_RATE: usize = 15;
/// One packet in 50 looks by chance as if it had a high band, so it takes this many in a row.
const PROOF_PACKETS: u32 = 6;

/// The number in `len` bits at bit `at`. Zeros follow the end.
fn bits(bytes: &[u8], at: usize, len: usize) -> usize {
    let bit = |at: usize| bytes.get(at / 8).map_or(0, |byte| usize::from(byte >> (7 - at % 8) & 1));
    (at..at + len).fold(0, |number, at| number << 1 | bit(at))
}

/// The AudioSpecificConfig of these three fields.
pub(in crate::decode) fn config(object_type: u8, rate_index: u8, channels: u8) -> Vec<u8> {
    vec![object_type << 3 | rate_index >> 1, rate_index << 7 | channels << 3]
}

/// What decodes the core of the stream that `config` describes.
pub(super) fn core(
    config: &[u8],
    format: Format,
) -> Result<(AudioCodecParameters, HighBand), Problem> {
    let mut at = 0;
    let mut take = |len| {
        at += len;
        bits(config, at - len, len)
    };
    let rate_hz = |take: &mut dyn FnMut(usize) -> usize| match take(4) {
        OTHER_RATE => Some(take(24) as u32),
        index => RATES_HZ.get(index).copied(),
    };
    let (mut object_type, core_hz, channels) = (take(5), rate_hz(&mut take), take(4));
    let mut is_declared = HIGH_EFFICIENCY.contains(&object_type);
    if is_declared {
        rate_hz(&mut take);
        object_type = take(5);
    }
    let core_hz =
        core_hz.ok_or_else(|| Problem::Malformed(format, "it states no sample rate".into()))?;
    let unsupported = |what: &str| Err(Problem::Unsupported(what.into()));
    let channels = match (object_type, take(1), channels) {
        (LOW_COMPLEXITY, 0, 1) => CHANNEL_LAYOUT_MONO,
        (LOW_COMPLEXITY, 0, 2) => CHANNEL_LAYOUT_STEREO,
        (LOW_COMPLEXITY, 0, _) => return unsupported("AAC other than mono or stereo"),
        (LOW_COMPLEXITY, ..) => return unsupported("AAC in packets of 960 frames"),
        _ => return unsupported("AAC of a profile other than LC or HE"),
    };
    // It may also be declared after the core's two last flags, where older decoders do not look.
    is_declared |=
        [take(2), take(11), take(5), take(1)] == [0, EXTENSION_MARK, HIGH_EFFICIENCY[0], 1];
    let mut params = AudioCodecParameters::new();
    params.for_codec(CODEC_ID_AAC).with_sample_rate(core_hz).with_channels(channels);
    Ok((params, HighBand { packets: if is_declared { PROOF_PACKETS } else { 0 } }))
}

/// Watches for spectral band replication, which a stream need not declare.
pub(super) struct HighBand {
    packets: u32,
}

impl HighBand {
    pub(super) fn watch(&mut self, packet: &[u8]) {
        if !self.is_there() {
            self.packets = if has_high_band(packet) { self.packets + 1 } else { 0 };
        }
    }

    pub(super) fn is_there(&self) -> bool {
        self.packets >= PROOF_PACKETS
    }
}

/// Its data is in a fill element, which only padding and the end mark follow. Those are found from
/// the end, as the elements before them have no stated length.
fn has_high_band(packet: &[u8]) -> bool {
    const END_BITS: usize = 3;
    let last_one = (0..8 * packet.len()).rev().take(8).find(|&at| bits(packet, at, 1) == 1);
    last_one
        .and_then(|at| (at + 1).checked_sub(END_BITS))
        .is_some_and(|end| ends_in_high_band(packet, end, 2))
}

fn ends_in_high_band(packet: &[u8], end: usize, paddings: u32) -> bool {
    const FILL: usize = 6;
    (1..=269).any(|count: usize| {
        let (head, head_bits) = if count < 15 {
            (FILL << 4 | count, 7)
        } else {
            (FILL << 12 | 15 << 8 | (count - 14), 15)
        };
        let Some(start) = end.checked_sub(8 * count + head_bits) else { return false };
        bits(packet, start, head_bits) == head
            && match bits(packet, start + head_bits, 4) {
                13 | 14 => true,
                0 | 1 => paddings > 0 && ends_in_high_band(packet, start, paddings - 1),
                _ => false,
            }
    })
}
