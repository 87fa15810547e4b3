//! The header of a WAV file: RIFF, its big-endian twin RIFX, and RF64 (EBU Tech 3306).

use super::chunk::Chunk;
use super::decoder::Layout;
use super::pcm::{Encoding, Endian, Header};
use super::{Format, Problem};
use std::fs::File;

const PCM: u64 = 1;
const MICROSOFT_ADPCM: u64 = 2;
const FLOAT: u64 = 3;
const A_LAW: u64 = 6;
const MU_LAW: u64 = 7;
const IMA_ADPCM: u64 = 0x11;
const EXTENSIBLE: u64 = 0xfffe;

/// What writers that cannot seek back put for the size: ffmpeg, and SoX to within a frame.
fn is_placeholder(size: u64) -> bool {
    size == 0xffff_ffff || (0x7fff_e000..=0x8000_0000).contains(&size)
}

/// Reads the header of a file that begins with `signature`. `None` means compressed samples.
pub(super) fn read_header(file: &File, signature: &[u8]) -> Result<Option<Header>, Problem> {
    let malformed = |why: &str| Problem::Malformed(Format::Wav, why.into());
    let endian = if signature.starts_with(b"RIFX") { Endian::Big } else { Endian::Little };
    let (mut format, mut data, mut long_size) = (None, None, None);
    let mut next = Chunk::first(file, endian)?;
    while let Some(chunk) = next.filter(|_| format.is_none() || data.is_none()) {
        next = chunk.next(file)?;
        match &chunk.id {
            b"fmt " => format = Some(chunk),
            b"data" => data = Some(chunk),
            b"ds64" => long_size = chunk.number(8, 8),
            _ => {}
        }
    }
    let format = format.ok_or_else(|| malformed("it has no format chunk"))?;
    let field = |offset, len| {
        format.number(offset, len).ok_or_else(|| malformed("its format chunk is cut short"))
    };
    let (mut tag, channels, rate_hz) = (field(0, 2)?, field(2, 2)? as usize, field(4, 4)? as u32);
    let (frame_bytes, bits) = (field(12, 2)? as usize, field(14, 2)? as usize);
    let mut speakers = 0;
    if tag == EXTENSIBLE {
        speakers = field(20, 4)?;
        // The tag is the first field of a GUID, which RIFX writers swap as 16 bits or as 32.
        tag = field(24, 2)?.max(field(26, 2)?);
    }
    // Samples may be padded (20 bits in 4 bytes), and then only the frame's size tells.
    let padded = frame_bytes.checked_div(channels).filter(|n| n * channels == frame_bytes);
    let width = padded.filter(|n| *n <= 8).unwrap_or(0).max(bits.div_ceil(8));
    let encoding = match (tag, width) {
        (PCM, 1) => Encoding::Unsigned8,
        (PCM, 2..=8) => Encoding::Signed(width),
        (FLOAT, 4) => Encoding::Float32,
        (FLOAT, 8) => Encoding::Float64,
        (PCM | FLOAT, _) => return Err(malformed(&format!("it states {bits} bits a sample"))),
        (A_LAW, _) => Encoding::ALaw,
        (MU_LAW, _) => Encoding::MuLaw,
        (MICROSOFT_ADPCM | IMA_ADPCM, _) => return Ok(None),
        _ => return Err(Problem::Unsupported(format!("WAV with codec {tag:#06x}"))),
    };
    let data = data.ok_or_else(|| malformed("it ends before its audio begins"))?;
    let size = long_size.filter(|_| data.size == 0xffff_ffff).unwrap_or(data.size);
    let held = file.metadata()?.len().saturating_sub(data.start);
    let is_followed = |next: Chunk| next.size < held;
    let is_unfinished =
        size == 0 && held > 0 && !Chunk::at(file, endian, data.start)?.is_some_and(is_followed);
    let is_open_ended = is_unfinished || (long_size.is_none() && is_placeholder(size));
    Ok(Some(Header {
        layout: Layout { rate_hz, channels, speakers },
        encoding,
        endian,
        start: data.start,
        bytes: (!is_open_ended).then_some(size),
        is_unfinished,
    }))
}
