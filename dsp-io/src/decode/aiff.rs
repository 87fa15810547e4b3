//! The header of an AIFF or AIFF-C file.

use super::chunk::Chunk;
use super::decoder::Layout;
use super::pcm::{Encoding, Endian, Header};
use super::{Format, Problem};
use std::fs::File;

/// Reads the header of a file that begins with `signature`.
pub(super) fn read_header(file: &File, signature: &[u8]) -> Result<Header, Problem> {
    let malformed = |why: &str| Problem::Malformed(Format::Aiff, why.into());
    let (mut common, mut sound) = (None, None);
    let mut next = Chunk::first(file, Endian::Big)?;
    while let Some(chunk) = next.filter(|_| common.is_none() || sound.is_none()) {
        next = chunk.next(file)?;
        match &chunk.id {
            b"COMM" => common = Some(chunk),
            b"SSND" => sound = Some(chunk),
            _ => {}
        }
    }
    let common = common.ok_or_else(|| malformed("it has no format chunk"))?;
    let field = |offset, len| {
        common.number(offset, len).ok_or_else(|| malformed("its format chunk is cut short"))
    };
    let (channels, frames, bits) = (field(0, 2)?, field(2, 4)?, field(6, 2)? as usize);
    // An 80-bit float: a biased exponent, then 64 bits whose first is the units.
    let rate_hz = field(10, 8)? as f64 * (field(8, 2)? as f64 - 16_383.0 - 63.0).exp2();

    let is_aifc = signature.get(8..12) == Some(b"AIFC");
    let codec = common.bytes(18, 4).filter(|_| is_aifc).unwrap_or(b"NONE").to_ascii_lowercase();
    let integer = || match bits {
        1..=64 => Ok(Encoding::Signed(bits.div_ceil(8))),
        _ => Err(malformed(&format!("it states {bits} bits a sample"))),
    };
    let encoding = match &codec[..] {
        b"none" | b"twos" | b"sowt" | b"in24" | b"in32" => integer()?,
        b"raw " => Encoding::Unsigned8,
        b"fl32" => Encoding::Float32,
        b"fl64" => Encoding::Float64,
        b"alaw" => Encoding::ALaw,
        b"ulaw" => Encoding::MuLaw,
        other => {
            let name = format!("AIFF-C with codec \"{}\"", other.escape_ascii());
            return Err(Problem::Unsupported(name));
        }
    };
    let start = sound.map(|sound| sound.start + 8 + sound.number(0, 4).unwrap_or(0));
    let start = start.ok_or_else(|| malformed("it ends before its audio begins"))?;
    let is_unfinished = frames == 0 && file.metadata()?.len() > start;
    Ok(Header {
        layout: Layout {
            rate_hz: rate_hz.round() as u32,
            channels: channels as usize,
            speakers: 0,
        },
        encoding,
        endian: if codec == b"sowt" { Endian::Little } else { Endian::Big },
        start,
        bytes: (!is_unfinished).then_some(frames * channels * encoding.bytes() as u64),
        is_unfinished,
    })
}
