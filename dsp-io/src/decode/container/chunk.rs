//! The chunks that WAV, Wave64 and AIFF files are made of: a name, a size and a body.

use crate::decode::{input::Input, pcm::Endian};
use std::io;

/// No field that is read lies further into a body than this.
const HEAD_BYTES: u64 = 256;

pub(super) struct Chunk {
    pub(super) id: [u8; 4],
    /// Where the body starts in the file.
    pub(super) start: u64,
    /// The size of the body as stated, which the file may not hold.
    pub(super) size: u64,
    pub(super) head: Vec<u8>,
    framing: Framing,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Framing {
    /// Four letters and a size of 32 bits.
    Iff(Endian),
    /// A GUID that starts with those letters, and a size of 64 bits that counts the header too.
    Wave64,
}

impl Framing {
    pub(super) fn endian(self) -> Endian {
        if let Self::Iff(endian) = self { endian } else { Endian::Little }
    }
}

impl Chunk {
    /// The chunk after the file's signature, size and form.
    pub(super) fn first(input: &mut Input, framing: Framing) -> io::Result<Option<Self>> {
        Self::at(input, framing, if framing == Framing::Wave64 { 40 } else { 12 })
    }

    /// The chunk that follows this one.
    pub(super) fn next(&self, input: &mut Input) -> io::Result<Option<Self>> {
        let end = self.start.saturating_add(self.size);
        if self.framing == Framing::Wave64 {
            return Self::at(input, self.framing, end.saturating_add(7) & !7);
        }
        match Self::at(input, self.framing, end)? {
            // An odd body is padded with a zero, though some writers forget it.
            None if self.size % 2 == 1 => Self::at(input, self.framing, end + 1),
            chunk => Ok(chunk),
        }
    }

    /// The chunk at `offset`, unless the file ends or no name stands there.
    pub(super) fn at(input: &mut Input, framing: Framing, offset: u64) -> io::Result<Option<Self>> {
        let (name_len, len) = if framing == Framing::Wave64 { (16, 24) } else { (4, 8) };
        let bytes = input.at(offset, len as u64 + HEAD_BYTES)?;
        let Some((header, body)) = bytes.split_at_checked(len) else { return Ok(None) };
        let (id, size) =
            ([0, 1, 2, 3].map(|at| header[at]), framing.endian().number(&header[name_len..]));
        let is_name = id[0].is_ascii_graphic() && id.iter().all(|c| (b' '..=b'~').contains(c));
        let (size, is_name) = if framing == Framing::Wave64 {
            (size.saturating_sub(24), size >= 24)
        } else {
            (size, is_name)
        };
        let head = body[..size.min(body.len() as u64) as usize].to_vec();
        Ok(is_name.then_some(Self { id, start: offset + len as u64, size, head, framing }))
    }

    /// The `len` bytes at `offset` in the body.
    pub(super) fn bytes(&self, offset: usize, len: usize) -> Option<&[u8]> {
        self.head.get(offset..offset + len)
    }

    /// The unsigned number in the `len` bytes at `offset` in the body.
    pub(super) fn number(&self, offset: usize, len: usize) -> Option<u64> {
        self.bytes(offset, len).map(|bytes| self.framing.endian().number(bytes))
    }
}
