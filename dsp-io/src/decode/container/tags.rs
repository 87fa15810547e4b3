//! ID3, APE and Lyrics3 tags, which taggers put around audio of any format.

use crate::decode::{input::Input, pcm::Endian};
use std::io;

/// As much of a tag as tells its length.
pub(super) const HEAD_BYTES: u64 = 32;
const ID3V1_BYTES: u64 = 128;
/// The largest ID3v2 tag that is found at the end of a file without a footer to point to it.
const MAX_APPENDED_BYTES: u64 = 1 << 24;

/// The length of the tag that `head` starts with.
pub(super) fn length(head: &[u8]) -> Option<u64> {
    match head {
        [b'I', b'D', b'3', ..] => id3v2_length(head),
        [b'T', b'A', b'G', b'+', ..] => Some(227),
        [b'T', b'A', b'G', ..] => Some(ID3V1_BYTES),
        _ => ape(head).map(|(size, _, is_header)| HEAD_BYTES + if is_header { size } else { 0 }),
    }
}

/// From its header or its footer.
fn id3v2_length(head: &[u8]) -> Option<u64> {
    let &[2..=4, _, flags, ref size @ ..] = head.get(3..10)? else { return None };
    let frames = if flags & 0x10 == 0 { 10 } else { 20 };
    size.is_ascii().then(|| frames + size.iter().fold(0, |size, &byte| size << 7 | u64::from(byte)))
}

/// An APE tag's size without its header, whether it has one, and whether `head` is that.
fn ape(head: &[u8]) -> Option<(u64, bool, bool)> {
    let head = head.strip_prefix(b"APETAGEX")?.get(..16)?;
    Some((Endian::Little.number(&head[4..8]), head[15] & 0x80 != 0, head[15] & 0x20 != 0))
}

/// What follows the tags at the start and their padding, and whether there were any.
pub(super) fn without_leading(input: &Input) -> io::Result<(Input, bool)> {
    let (mut input, mut start) = (input.clone(), 0);
    while let head = input.at(start, HEAD_BYTES)?
        && let Some(len) = length(head).filter(|_| !head.starts_with(b"TAG"))
    {
        start += len;
        let next = input.at(start, 1 << 16)?;
        let zeros = next.iter().take_while(|&&byte| byte == 0).count();
        // The size of an MPEG-4 file's first box begins with zeros too.
        let is_mpeg4 = zeros >= 3 && next.get(zeros + 1..zeros + 5) == Some(b"ftyp");
        start += (zeros - if is_mpeg4 { 3 } else { 0 }) as u64;
    }
    Ok((input.part(start, u64::MAX), start > 0))
}

/// What comes before the tags at the end. To `search` is to read up to 16 MiB.
pub(super) fn without_trailing(mut input: Input, search: bool) -> io::Result<Input> {
    let mut end = input.len()?;
    while let Some(len) = last_length(input.at(end.saturating_sub(256), end.min(256))?)
        .filter(|len| (1..=end).contains(len))
    {
        end -= len;
    }
    if search {
        let tail = input.at(end.saturating_sub(MAX_APPENDED_BYTES), end.min(MAX_APPENDED_BYTES))?;
        let reaches_end =
            |rest: &&[u8]| rest.starts_with(b"ID3") && length(rest) == Some(rest.len() as u64);
        end -= (0..tail.len())
            .map(|at| &tail[at..])
            .find(reaches_end)
            .map_or(0, |tag| tag.len() as u64);
    }
    Ok(input.part(0, end))
}

/// The length of the tag that `tail` ends with.
fn last_length(tail: &[u8]) -> Option<u64> {
    let last = |len: u64| tail.len().checked_sub(len as usize).map_or(&[][..], |at| &tail[at..]);
    if let Some((size, has_header, _)) = ape(last(HEAD_BYTES)) {
        Some(size + if has_header { HEAD_BYTES } else { 0 })
    } else if last(10).starts_with(b"3DI") {
        id3v2_length(last(10))
    } else if let Some(digits) = last(15).strip_suffix(b"LYRICS200") {
        Some(15 + str::from_utf8(digits).ok()?.parse::<u64>().ok()?)
    } else if last(ID3V1_BYTES).starts_with(b"TAG") {
        Some(ID3V1_BYTES)
    } else {
        last(227).starts_with(b"TAG+").then_some(227)
    }
}
