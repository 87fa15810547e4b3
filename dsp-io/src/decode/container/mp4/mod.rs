//! MPEG-4 (ISO/IEC 14496-12) and QuickTime. Nothing but the sound tracks is looked into.

mod atom;
mod entry;
mod samples;

use super::apple::number;
use super::{table::Table, tracks};
use crate::decode::codec::pre_skip_s;
use crate::decode::packet::{Coding, Opened, Track};
use crate::decode::{Format, Problem, Warning, input::Input};
use atom::{after_dates, children, find, rows, time_bytes};
use std::{io, ops::Range};

/// The largest index that is read. That of a day of video is half of it.
const MAX_INDEX_BYTES: u64 = 1 << 28;

pub(super) fn open(mut input: Input) -> Result<Opened, Problem> {
    let malformed = |why: &str| Problem::Malformed(Format::M4a, why.into());
    let (_, movie) = next_box(&mut input, &mut 0, b"moov")?
        .ok_or_else(|| malformed("it is cut short, and its index is lost"))?;
    let is_sound = |track: &&[u8]| {
        find(track, &[b"mdia", b"hdlr"]).and_then(|handler| handler.get(8..12)) == Some(b"soun")
    };
    let describe = |track| {
        let parts = || {
            let samples = find(track, &[b"mdia", b"minf", b"stbl"])?;
            let id = after_dates(find(track, &[b"tkhd"])?)?;
            Some((
                id,
                samples,
                find(samples, &[b"stsd"])?,
                after_dates(find(track, &[b"mdia", b"mdhd"])?)?,
            ))
        };
        let (id, samples, descriptions, time_scale) =
            parts().ok_or_else(|| malformed("its sound track has no index"))?;
        let (coding, unit, frames) = entry::describe(
            descriptions,
            time_scale,
            find(&movie, &[b"udta"]).unwrap_or_default(),
        )?;
        Ok((
            trimmed(Track::new(coding), &movie, track, time_scale as f64),
            (id, samples, unit, frames),
        ))
    };
    let is_enabled = |track| {
        find(track, &[b"tkhd"]).and_then(|header| header.get(3)).is_some_and(|flags| flags & 1 == 1)
    };
    let sounds = children(&movie, b"trak")
        .filter(is_sound)
        .map(|track| (is_enabled(track), describe(track)));
    let (track, (id, samples, unit, frames)) = tracks::choose(sounds.collect(), Format::M4a)?;

    let mut table = Table::new(input.clone(), unit, frames)?;
    samples::index(samples, unit, &mut table);
    let mut offset = 0;
    while let Some((start, body)) = next_box(&mut input, &mut offset, b"moof")?
        && samples::fragment(&movie, id, (start, &body), &mut table).is_some()
    {}
    Ok((track, Box::new(table)))
}

/// The start and the body of the next box of this name at the top of the file.
fn next_box(
    input: &mut Input,
    offset: &mut u64,
    name: &[u8; 4],
) -> io::Result<Option<(u64, Vec<u8>)>> {
    while let Some((own, header, size)) = atom::header(input.at(*offset, 16)?) {
        let (start, size) = (*offset, size.unwrap_or(u64::MAX));
        *offset = start.saturating_add(size);
        if own == *name {
            return Ok(Some((
                start,
                input.at(start + header, (size - header).min(MAX_INDEX_BYTES))?.to_vec(),
            )));
        }
    }
    Ok(None)
}

/// Takes the encoder's delay and padding from an edit list, iTunes's tag or Opus's own header.
///
/// An AAC encoder puts 1024 or more frames before the music, so without this every beat would be
/// late by 20 to 50 ms.
fn trimmed(mut sound: Track, movie: &[u8], track: &[u8], time_scale: f64) -> Track {
    let times = find(track, &[b"mdia", b"minf", b"stbl", b"stts"]).unwrap_or_default();
    let ticks =
        rows(times, 8).filter_map(|run| Some((number(run, 0, 4)? * number(run, 4, 4)?) as f64));
    let is_fragmented = find(movie, &[b"mvex"]).is_some();
    let media_s = if is_fragmented { f64::INFINITY } else { ticks.sum::<f64>() / time_scale };
    let edits = edits(movie, track, time_scale, media_s).unwrap_or_default();
    let own = match &sound.coding {
        Coding::Opus(head) => Some(pre_skip_s(head)..media_s),
        _ => gapless_tag(movie, time_scale),
    };
    sound.audible_s = match (&edits[..], own) {
        ([edit], _) if edit.start > 0.0 => edit.clone(),
        ([_, _, ..], _) => {
            sound.warnings.push(Warning::EditsIgnored);
            0.0..f64::INFINITY
        }
        (_, Some(own)) => own,
        ([edit], None) => edit.clone(),
        ([], None) => 0.0..f64::INFINITY,
    };
    sound.stated_s = Some(sound.audible_s.end.min(media_s) - sound.audible_s.start)
        .filter(|s| s.is_finite() && *s > 0.0);
    sound
}

/// The stretches of the track that are played. A wait before them is left out.
fn edits(movie: &[u8], track: &[u8], time_scale: f64, media_s: f64) -> Option<Vec<Range<f64>>> {
    let tick_s = 1.0 / after_dates(find(movie, &[b"mvhd"])?)? as f64;
    let list = find(track, &[b"edts", b"elst"])?;
    let width = time_bytes(list);
    let edit = |row: &[u8]| {
        let start = number(row, width, width).filter(|start| start >> (8 * width - 1) == 0)?;
        let (start_s, duration_s) =
            (start as f64 / time_scale, number(row, 0, width)? as f64 * tick_s);
        // The movie's ticks are coarser than the track's, and a fragmented file states no length.
        let is_to_the_end = duration_s == 0.0 || start_s + duration_s > media_s - tick_s;
        Some(start_s..if is_to_the_end { media_s } else { start_s + duration_s })
    };
    Some(rows(list, 2 * width + 4).filter_map(edit).collect())
}

/// The tag `iTunSMPB` is a text of hexadecimal numbers: 0, the delay, the padding and the length.
fn gapless_tag(movie: &[u8], time_scale: f64) -> Option<Range<f64>> {
    let list = find(find(movie, &[b"udta", b"meta"])?.get(4..)?, &[b"ilst"])?;
    let is_it = |tag: &&[u8]| find(tag, &[b"name"]).is_some_and(|name| name.ends_with(b"iTunSMPB"));
    let text = find(children(list, b"----").find(is_it)?, &[b"data"])?.get(8..)?;
    let mut seconds = str::from_utf8(text)
        .ok()?
        .split_whitespace()
        .map(|word| Some(u64::from_str_radix(word, 16).ok()? as f64 / time_scale));
    let (delay_s, length_s) = (seconds.nth(1)??, seconds.nth(1)??);
    (length_s > 0.0).then_some(delay_s..delay_s + length_s)
}
