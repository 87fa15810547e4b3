//! The header of a WAV file: RIFF, its big-endian twin RIFX, RF64 (EBU Tech 3306) and Wave64.

use super::chunk::{Chunk, Framing};
use crate::decode::pcm::{Encoding, Endian, Header, PcmFormat};
use crate::decode::{Format, Problem, input::Input, stream::Layout};
use dsp_core::stereo::SpeakerMask;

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
pub(super) fn read_header(
    input: &mut Input,
    signature: &[u8],
    kind: Format,
) -> Result<Option<Header>, Problem> {
    let malformed = |why: &str| Problem::Malformed(kind, why.into());
    let endian = if signature.starts_with(b"RIFX") { Endian::Big } else { Endian::Little };
    let framing = if kind == Format::Wave64 { Framing::Wave64 } else { Framing::Iff(endian) };
    let (mut format, mut data, mut long_size) = (None, None, None);
    let mut next = Chunk::first(input, framing)?;
    while let Some(chunk) = next {
        // To look past the samples of a pipe would be to wait for its end.
        let is_last =
            chunk.id == *b"data" && format.is_some() || chunk.id == *b"fmt " && data.is_some();
        next = if is_last { None } else { chunk.next(input)? };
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
        (MICROSOFT_ADPCM | IMA_ADPCM, _) if kind == Format::Wav => return Ok(None),
        _ => return Err(Problem::Unsupported(format!("{kind} with codec {tag:#06x}"))),
    };
    let data = data.ok_or_else(|| malformed("it ends before its audio begins"))?;
    let size = long_size.filter(|_| data.size == 0xffff_ffff).unwrap_or(data.size);
    let held = if size == 0 { input.len()?.saturating_sub(data.start) } else { 0 };
    let is_followed = |next: Chunk| next.size < held;
    let is_unfinished =
        held > 0 && !Chunk::at(input, framing, data.start)?.is_some_and(is_followed);
    let is_unstated = if kind == Format::Wave64 {
        size >= 1 << 62
    } else {
        long_size.is_none() && is_placeholder(size)
    };
    let is_open_ended = is_unfinished || is_unstated;
    let layout = Layout { rate_hz, channels, speakers: SpeakerMask(speakers) };
    Ok(Some(Header {
        format: PcmFormat { layout, encoding, endian, order: Vec::new() },
        start: data.start,
        bytes: (!is_open_ended).then_some(size),
        is_unfinished,
    }))
}
