//! The chunks that WAV and AIFF files are made of: a name, a size and a body.

use super::pcm::Endian;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

/// The first chunk follows the file's signature, size and form.
const FIRST_CHUNK: u64 = 12;
/// No field that is read lies further into a body than this.
const HEAD_BYTES: u64 = 64;

pub(super) struct Chunk {
    pub(super) id: [u8; 4],
    /// Where the body starts in the file.
    pub(super) start: u64,
    /// The size of the body as stated, which the file may not hold.
    pub(super) size: u64,
    head: Vec<u8>,
    endian: Endian,
}

impl Chunk {
    /// The first chunk of `file`.
    pub(super) fn first(file: &File, endian: Endian) -> io::Result<Option<Self>> {
        Self::at(file, endian, FIRST_CHUNK)
    }

    /// The chunk that follows this one.
    pub(super) fn next(&self, file: &File) -> io::Result<Option<Self>> {
        let end = self.start + self.size;
        match Self::at(file, self.endian, end)? {
            // An odd body is padded with a zero, though some writers forget it.
            None if self.size % 2 == 1 => Self::at(file, self.endian, end + 1),
            chunk => Ok(chunk),
        }
    }

    /// The chunk at `offset`, unless the file ends or no name stands there.
    pub(super) fn at(mut file: &File, endian: Endian, offset: u64) -> io::Result<Option<Self>> {
        file.seek(SeekFrom::Start(offset))?;
        let mut bytes = Vec::new();
        file.take(8 + HEAD_BYTES).read_to_end(&mut bytes)?;
        let Some((&id, rest)) = bytes.split_first_chunk() else { return Ok(None) };
        let Some((size, body)) = rest.split_at_checked(4) else { return Ok(None) };
        let size = endian.number(size);
        let head = body[..size.min(body.len() as u64) as usize].to_vec();
        let is_name = id[0].is_ascii_graphic() && id.iter().all(|c| (b' '..=b'~').contains(c));
        Ok(is_name.then_some(Self { id, start: offset + 8, size, head, endian }))
    }

    /// The `len` bytes at `offset` in the body.
    pub(super) fn bytes(&self, offset: usize, len: usize) -> Option<&[u8]> {
        self.head.get(offset..offset + len)
    }

    /// The unsigned number in the `len` bytes at `offset` in the body.
    pub(super) fn number(&self, offset: usize, len: usize) -> Option<u64> {
        self.bytes(offset, len).map(|bytes| self.endian.number(bytes))
    }
}
