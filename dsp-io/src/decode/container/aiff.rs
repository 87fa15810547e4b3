//! The header of an AIFF or AIFF-C file.

use super::apple;
use super::chunk::{Chunk, Framing};
use crate::decode::pcm::{Endian, Header, PcmFormat};
use crate::decode::{Format, Problem, input::Input, stream::Layout};

/// Reads the header of a file that begins with `signature`.
pub(super) fn read_header(input: &mut Input, signature: &[u8]) -> Result<Header, Problem> {
    let malformed = |why: &str| Problem::Malformed(Format::Aiff, why.into());
    let (mut common, mut sound, mut order) = (None, None, Vec::new());
    let mut next = Chunk::first(input, Framing::Iff(Endian::Big))?;
    while let Some(chunk) = next {
        // To look past the samples of a pipe would be to wait for its end.
        let is_last = chunk.id == *b"SSND" && common.is_some() && input.is_pipe;
        next = if is_last { None } else { chunk.next(input)? };
        match &chunk.id {
            b"COMM" => common = common.or(Some(chunk)),
            b"SSND" => sound = sound.or(Some(chunk)),
            b"CHAN" => order = apple::channel_layout(&chunk.head, &[]),
            _ => {}
        }
    }
    let common = common.ok_or_else(|| malformed("it has no format chunk"))?;
    let field = |offset, len| {
        common.number(offset, len).ok_or_else(|| malformed("its format chunk is cut short"))
    };
    let (channels, frames, bits) = (field(0, 2)?, field(2, 4)?, field(6, 2)?);
    // An 80-bit float: a biased exponent, then 64 bits whose first is the units.
    let rate_hz = field(10, 8)? as f64 * (field(8, 2)? as f64 - 16_383.0 - 63.0).exp2();

    let is_aifc = signature.get(8..12) == Some(b"AIFC");
    let codec = common.bytes(18, 4).filter(|_| is_aifc).unwrap_or(b"NONE").to_ascii_lowercase();
    let encoding = apple::encoding(&codec, bits).ok_or_else(|| match bits {
        1..=64 => Problem::Unsupported(format!("AIFF-C with codec \"{}\"", codec.escape_ascii())),
        _ => malformed(&format!("it states {bits} bits a sample")),
    })?;
    let start = sound.map(|sound| sound.start + 8 + sound.number(0, 4).unwrap_or(0));
    let start = start.ok_or_else(|| malformed("it ends before its audio begins"))?;
    let is_unfinished = frames == 0 && !input.at(start, 1)?.is_empty();
    let layout = Layout::new(rate_hz.round() as u32, channels as usize);
    let endian = if codec == b"sowt" { Endian::Little } else { Endian::Big };
    Ok(Header {
        format: PcmFormat { layout, encoding, endian, order },
        start,
        bytes: (!is_unfinished).then_some(frames * channels * encoding.bytes() as u64),
        is_unfinished,
    })
}
