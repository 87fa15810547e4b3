//! Where a track's packets lie: in its sample table, and in the fragments that follow.

use super::atom::{children, find, rows};
use crate::decode::container::apple::number;
use crate::decode::container::table::{Span, Table, Unit};

/// Adds the packets of the box `stbl`. `None` if it ends early.
pub(super) fn index(samples: &[u8], unit: Option<Unit>, table: &mut Table) -> Option<()> {
    let sizes = find(samples, &[b"stsz"])?;
    let (same_size, mut left) = (number(sizes, 4, 4)?, number(sizes, 8, 4)?);
    let mut sizes = rows(&sizes[4..], 4);
    let (offsets, width) = find(samples, &[b"stco"])
        .map(|body| (body, 4))
        .or_else(|| Some((find(samples, &[b"co64"])?, 8)))?;
    let mut runs = rows(find(samples, &[b"stsc"])?, 12).peekable();
    let mut in_chunk = 0;
    for (chunk, offset) in (1..).zip(rows(offsets, width)) {
        while let Some(run) = runs.next_if(|run| number(run, 0, 4) <= Some(chunk)) {
            in_chunk = number(run, 4, 4)?;
        }
        let (mut offset, count) = (number(offset, 0, width)?, in_chunk.min(left));
        left -= count;
        match (unit, same_size) {
            // QuickTime counts frames there, and gives them a size of 1.
            (Some(unit), 1..) if same_size < unit.bytes => {
                table.push(Span { offset, bytes: count / unit.frames * unit.bytes })?
            }
            (Some(_), 1..) => table.push(Span { offset, bytes: count * same_size })?,
            _ => {
                for _ in 0..count {
                    let bytes =
                        if same_size > 0 { same_size } else { number(sizes.next()?, 0, 4)? };
                    table.push(Span { offset, bytes })?;
                    offset = offset.saturating_add(bytes);
                }
            }
        }
    }
    Some(())
}

/// Adds the packets of track `id` in the box `moof`, which starts at `start` in the file.
pub(super) fn fragment(
    movie: &[u8],
    id: u64,
    (start, body): (u64, &[u8]),
    table: &mut Table,
) -> Option<()> {
    let mut offset = start;
    for part in children(body, b"traf") {
        let header = find(part, &[b"tfhd"])?;
        let (flags, own_id) = (number(header, 1, 3)?, number(header, 4, 4)?);
        let mut fields = Fields { body: header, at: 8, flags };
        let base =
            fields.take(0x1, 8).unwrap_or(if flags & 0x2_0000 == 0 { offset } else { start });
        fields.take(0x2, 4);
        fields.take(0x8, 4);
        let defaults = children(find(movie, &[b"mvex"])?, b"trex")
            .find(|body| number(body, 4, 4) == Some(own_id));
        let usual_size = fields.take(0x10, 4).or_else(|| number(defaults?, 16, 4));
        offset = base;
        for run in children(part, b"trun") {
            let mut fields = Fields { body: run, at: 8, flags: number(run, 1, 3)? };
            offset = fields
                .take(0x1, 4)
                .map_or(offset, |shift| base.saturating_add_signed((shift as i32).into()));
            fields.take(0x4, 4);
            let count = number(run, 4, 4)?;
            if own_id != id && fields.flags & 0x200 == 0 {
                offset = offset.saturating_add(count * usual_size?);
                continue;
            }
            for _ in 0..count {
                let [_, size, ..] = [0x100, 0x200, 0x400, 0x800].map(|flag| fields.take(flag, 4));
                let bytes = if fields.flags & 0x200 == 0 { usual_size? } else { size? };
                if own_id == id {
                    table.push(Span { offset, bytes })?;
                }
                offset = offset.saturating_add(bytes);
            }
        }
    }
    Some(())
}

/// Fields that are each there only if their flag is set.
struct Fields<'a> {
    body: &'a [u8],
    at: usize,
    flags: u64,
}

impl Fields<'_> {
    fn take(&mut self, flag: u64, len: usize) -> Option<u64> {
        (self.flags & flag != 0).then(|| {
            self.at += len;
            number(self.body, self.at - len, len)
        })?
    }
}
