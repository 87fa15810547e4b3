//! Apple's Core Audio Format.

use super::apple::{self, number};
use super::table::{Span, Table};
use crate::decode::codec::pre_skip_s;
use crate::decode::packet::{Coding, Opened, Track};
use crate::decode::pcm::{Endian, PcmFormat};
use crate::decode::{Format, Problem, input::Input, stream::Layout};

/// The largest chunk that is read whole. The packet table of a day is a tenth of it.
const MAX_CHUNK_BYTES: u64 = 1 << 27;

pub(super) fn open(mut input: Input) -> Result<Opened, Problem> {
    let malformed = |why: &str| Problem::Malformed(Format::Caf, why.into());
    let (len, mut offset, mut data) = (input.len()?, 8, None);
    let [mut description, mut channels, mut cookie, mut packets, mut tags] =
        [const { Vec::new() }; 5];
    while let head = input.at(offset, 12)?
        && let Some(size) = number(head, 4, 8)
    {
        let (id, start) = ([head[0], head[1], head[2], head[3]], offset + 12);
        let wanted = [
            (b"desc", &mut description),
            (b"chan", &mut channels),
            (b"kuki", &mut cookie),
            (b"pakt", &mut packets),
            (b"info", &mut tags),
        ];
        if let Some((_, body)) = wanted.into_iter().find(|(name, _)| **name == id) {
            *body = input.at(start, size.min(MAX_CHUNK_BYTES))?.to_vec();
        } else if id == *b"data" {
            // A recorder that has not finished leaves the size at -1. A count of edits comes first.
            let size = if size == u64::MAX { len - start } else { size };
            data = Some(Span { offset: start + 4, bytes: size.saturating_sub(4) });
        }
        offset = start.saturating_add(size);
    }
    let field =
        |at, len| number(&description, at, len).ok_or_else(|| malformed("it has no description"));
    let (rate_hz, flags, packet_bytes) =
        (f64::from_bits(field(0, 8)?), field(12, 4)?, field(16, 4)?);
    let (packet_frames, count, bits) = (field(20, 4)?, field(24, 4)?, field(28, 4)?);
    let layout = Layout::new(rate_hz.round() as u32, count as usize);
    layout.check(Format::Caf)?;
    let data = data.ok_or_else(|| malformed("it ends before its audio begins"))?;

    let (code, bits): (&[u8], _) = match &description[8..12] {
        b"lpcm" => {
            (if flags & 1 == 0 { b"ipcm" } else { b"fpcm" }, bits.max(8 * packet_bytes / count))
        }
        code => (code, bits),
    };
    let (coding, unit, frames) = match apple::encoding(code, bits) {
        Some(encoding) => {
            let endian = if flags & 2 == 0 { Endian::Big } else { Endian::Little };
            apple::pcm(PcmFormat {
                layout,
                encoding,
                endian,
                order: apple::channel_layout(&channels, &tags),
            })
        }
        None if code == b"opus" && !cookie.starts_with(b"OpusHead") => apple::compressed(
            code,
            layout,
            &[&b"OpusHead\x01"[..], &[count as u8], &[0; 9]].concat(),
        )?,
        // FLAC's stream info follows the headers of a box and a block.
        None if code == b"flac" && cookie.get(4..8) == Some(b"dfLa") => {
            apple::compressed(code, layout, cookie.get(16..50).unwrap_or_default())?
        }
        None => apple::compressed(code, layout, &cookie)?,
    };
    let mut track = Track::new(coding);
    let mut table = Table::new(input, unit, frames)?;
    if let Some(unit) = unit {
        table.push(data);
        track.stated_s = Some((data.bytes / unit.bytes * unit.frames) as f64 / rate_hz.round());
        return Ok((track, Box::new(table)));
    }
    let field = |at, len| {
        number(&packets, at, len).ok_or_else(|| malformed("it is cut short, and its index is lost"))
    };
    let [valid_s, priming_s] = [field(8, 8)?, field(16, 4)?].map(|frames| frames as f64 / rate_hz);
    track.audible_s.start = match &track.coding {
        Coding::Opus(head) if priming_s == 0.0 => pre_skip_s(head),
        _ => priming_s,
    };
    // A writer that states no padding may have counted whole packets.
    if field(20, 4)? > 0 || priming_s > 0.0 {
        (track.audible_s.end, track.stated_s) = (priming_s + valid_s, Some(valid_s));
    }
    let sizes = packets[24..].split_inclusive(|byte| *byte < 0x80);
    let mut sizes = sizes.step_by(if packet_frames == 0 { 2 } else { 1 });
    let mut offset = data.offset;
    (0..field(0, 8)?).try_for_each(|_| {
        let stated =
            |size: &[u8]| size.iter().fold(0, |size, byte| size << 7 | u64::from(byte & 0x7f));
        let span = Span {
            offset,
            bytes: if packet_bytes > 0 { packet_bytes } else { stated(sizes.next()?) },
        };
        offset = offset.saturating_add(span.bytes);
        table.push(span)
    });
    Ok((track, Box::new(table)))
}
