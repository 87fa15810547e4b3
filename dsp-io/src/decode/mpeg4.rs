//! What Symphonia does not read of an MPEG-4 file (ISO/IEC 14496-12).

use super::pcm::Endian;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

/// Whether the file ends within its samples.
pub(super) fn is_cut(file: &File) -> bool {
    let len = file.metadata().map_or(0, |metadata| metadata.len());
    children(file, &(0..len), b"mdat").any(|samples| samples.end > len)
}

/// The part of the first sound track that is meant to be heard, in seconds. `None` if the file has
/// no list of exactly one edit.
///
/// An AAC encoder puts 1024 or more frames before the music, so without this every beat would be
/// late by 20 to 50 ms.
pub(super) fn audible_s(file: &File) -> Option<Range<f64>> {
    let movie = child(file, &(0..file.metadata().ok()?.len()), b"moov")?;
    let is_sound = |track: &Range<u64>| {
        let handler = child(file, track, b"mdia").and_then(|media| child(file, &media, b"hdlr"));
        handler.and_then(|at| number(file, at.start + 8, 4)) == Some(Endian::Big.number(b"soun"))
    };
    let track = children(file, &movie, b"trak").find(is_sound)?;
    let list = child(file, &child(file, &track, b"edts")?, b"elst")?.start;
    let width = time_bytes(file, list)?;
    let duration = number(file, list + 8, width)?;
    let start = number(file, list + 8 + width, width)?;
    let is_empty_edit = start >> (8 * width - 1) == 1;
    if number(file, list + 4, 4)? != 1 || is_empty_edit {
        return None;
    }
    let ticks_a_second = |header: Range<u64>| {
        let at = header.start + 4 + 2 * time_bytes(file, header.start)?;
        number(file, at, 4).filter(|&ticks| ticks > 0).map(|ticks| ticks as f64)
    };
    let media = child(file, &track, b"mdia")?;
    let start_s = start as f64 / ticks_a_second(child(file, &media, b"mdhd")?)?;
    let duration_s = duration as f64 / ticks_a_second(child(file, &movie, b"mvhd")?)?;
    // A fragmented file does not know its length.
    Some(start_s..if duration == 0 { f64::INFINITY } else { start_s + duration_s })
}

/// Times take 8 bytes in a box of version 1, and 4 in version 0.
fn time_bytes(file: &File, body: u64) -> Option<u64> {
    Some(if number(file, body, 1)? == 1 { 8 } else { 4 })
}

fn child(file: &File, parent: &Range<u64>, name: &[u8; 4]) -> Option<Range<u64>> {
    children(file, parent, name).next()
}

/// The bodies of the boxes called `name` in the body `parent`.
fn children(file: &File, parent: &Range<u64>, name: &[u8; 4]) -> impl Iterator<Item = Range<u64>> {
    let (mut at, end, wanted) = (parent.start, parent.end, Endian::Big.number(name));
    let boxes = std::iter::from_fn(move || {
        let (header, size) = match number(file, at, 4).filter(|_| at < end)? {
            0 => (8, end - at),
            1 => (16, number(file, at + 8, 8)?),
            size => (8, size),
        };
        let name = number(file, at + 4, 4)?;
        let body = at + header..at.checked_add(size).filter(|_| size >= header)?;
        at = body.end;
        Some((name, body))
    });
    boxes.filter(move |(name, _)| *name == wanted).map(|(_, body)| body)
}

fn number(mut file: &File, at: u64, len: u64) -> Option<u64> {
    let bytes = &mut [0; 8][..len as usize];
    file.seek(SeekFrom::Start(at)).and_then(|_| file.read_exact(bytes)).ok()?;
    Some(Endian::Big.number(bytes))
}
