//! The bytes of a file, of memory or of a pipe, read at any offset.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Headers are read in small steps, so this much is fetched at a time.
const CACHE_BYTES: u64 = 1 << 15;

trait Source: Read + Seek + Send {}

impl<T: Read + Seek + Send> Source for T {}

/// A stretch of a source. Clones share the source, and each has a position of its own.
#[derive(Clone)]
pub(super) struct Input {
    source: Arc<Mutex<dyn Source>>,
    start: u64,
    /// `u64::MAX` for the end of the source.
    len: u64,
    position: u64,
    cache: (u64, Vec<u8>),
    /// Asking a pipe for its length waits for its end.
    pub(super) is_pipe: bool,
}

impl Input {
    /// All that follows the position of `source`.
    pub(super) fn new(mut source: impl Read + Seek + Send + 'static) -> io::Result<Self> {
        let (start, source) = (source.stream_position()?, Arc::new(Mutex::new(source)));
        Ok(Self {
            source,
            start,
            len: u64::MAX,
            position: 0,
            cache: (0, Vec::new()),
            is_pipe: false,
        })
    }

    pub(super) fn of_pipe(pipe: impl Read + Send + 'static) -> io::Result<Self> {
        let spool = Spool { pipe, file: tempfile::tempfile()?, held: 0, position: 0 };
        Ok(Self { is_pipe: true, ..Self::new(spool)? })
    }

    /// At most `len` bytes from `start` on.
    pub(super) fn part(&self, start: u64, len: u64) -> Self {
        let (start, len) =
            (self.start.saturating_add(start), len.min(self.len.saturating_sub(start)));
        Self {
            start,
            len,
            position: 0,
            cache: (0, Vec::new()),
            source: self.source.clone(),
            ..*self
        }
    }

    fn source(&self) -> MutexGuard<'_, dyn Source + 'static> {
        self.source.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn len(&self) -> io::Result<u64> {
        Ok(self.source().seek(SeekFrom::End(0))?.saturating_sub(self.start).min(self.len))
    }

    /// The `len` bytes at `offset`, or fewer at the end.
    pub(super) fn at(&mut self, offset: u64, len: u64) -> io::Result<&[u8]> {
        let into = offset.wrapping_sub(self.cache.0);
        if into.saturating_add(len) > self.cache.1.len() as u64 {
            self.cache.0 = offset;
            self.cache.1.clear();
            self.part(offset, len.max(CACHE_BYTES)).read_to_end(&mut self.cache.1)?;
        }
        let held = &self.cache.1[(offset - self.cache.0) as usize..];
        Ok(&held[..len.min(held.len() as u64) as usize])
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        /// Some file systems refuse to seek much further, and a header can state any offset.
        const FURTHEST: u64 = 1 << 43;
        let (at, left) =
            (self.start.saturating_add(self.position), self.len.saturating_sub(self.position));
        if at > FURTHEST {
            return Ok(0);
        }
        let count = {
            let mut source = self.source();
            source.seek(SeekFrom::Start(at))?;
            (&mut *source).take(left).read(buffer)?
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Input {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = resolve(to, self.position, || self.len())?;
        Ok(self.position)
    }
}

fn resolve(to: SeekFrom, position: u64, len: impl FnOnce() -> io::Result<u64>) -> io::Result<u64> {
    Ok(match to {
        SeekFrom::Start(offset) => offset,
        SeekFrom::Current(offset) => position.saturating_add_signed(offset),
        SeekFrom::End(offset) => len()?.saturating_add_signed(offset),
    })
}

/// Makes a pipe seekable, by keeping what has come through it in a file that has no name.
struct Spool<R> {
    pipe: R,
    file: File,
    held: u64,
    position: u64,
}

impl<R: Read> Spool<R> {
    fn fetch(&mut self, bytes: u64) -> io::Result<u64> {
        let mut buffer = [0; 1 << 14];
        self.file.seek(SeekFrom::End(0))?;
        while self.held < bytes {
            let count = match self.pipe.read(&mut buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Ok(0) => break,
                count => count?,
            };
            self.file.write_all(&buffer[..count])?;
            self.held += count as u64;
        }
        Ok(self.held)
    }
}

impl<R: Read> Read for Spool<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fetch(self.position + 1)?;
        self.file.seek(SeekFrom::Start(self.position))?;
        let count = self.file.read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl<R: Read> Seek for Spool<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = resolve(to, self.position, || self.fetch(u64::MAX))?;
        Ok(self.position)
    }
}
