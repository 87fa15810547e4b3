//! The boxes of an MPEG-4 or QuickTime file: a size, a name and a body.

use crate::decode::container::apple::number;

/// The name of the box that `head` starts with, the length of its header, and its whole length if
/// it does not run to the end.
pub(super) fn header(head: &[u8]) -> Option<([u8; 4], u64, Option<u64>)> {
    let name = *head.get(4..)?.first_chunk()?;
    match number(head, 0, 4)? {
        0 => Some((name, 8, None)),
        1 => Some((name, 16, Some(number(head, 8, 8).filter(|&size| size >= 16)?))),
        2..8 => None,
        size => Some((name, 8, Some(size))),
    }
}

/// The bodies of the boxes called `name` in `parent`.
pub(super) fn children<'a>(mut parent: &'a [u8], name: &[u8; 4]) -> impl Iterator<Item = &'a [u8]> {
    let boxes = std::iter::from_fn(move || {
        let (own, header, size) = header(parent)?;
        let whole;
        (whole, parent) =
            parent.split_at(size.unwrap_or(u64::MAX).min(parent.len() as u64) as usize);
        Some((own, &whole[header as usize..]))
    });
    boxes.filter(move |(own, _)| own == name).map(|(_, body)| body)
}

/// The body of the first box at `path` under `parent`.
pub(super) fn find<'a>(parent: &'a [u8], path: &[&[u8; 4]]) -> Option<&'a [u8]> {
    path.iter().try_fold(parent, |parent, name| children(parent, name).next())
}

/// Times take 8 bytes in a box of version 1, and 4 in version 0.
pub(super) fn time_bytes(body: &[u8]) -> usize {
    if body.first() == Some(&1) { 8 } else { 4 }
}

/// The field that follows a header's two dates: a time scale, or a track's number.
pub(super) fn after_dates(body: &[u8]) -> Option<u64> {
    number(body, 4 + 2 * time_bytes(body), 4).filter(|&value| value > 0)
}

/// The rows, of `width` bytes, of a box that is a version, a count and a table.
pub(super) fn rows(body: &[u8], width: usize) -> impl Iterator<Item = &[u8]> {
    body.get(8..)
        .unwrap_or_default()
        .chunks_exact(width)
        .take(number(body, 4, 4).unwrap_or(0) as usize)
}
