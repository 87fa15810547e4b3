//! FLAC, by `flac-codec`, from the bytes that a WAV file would hold.

use super::header::Header;
use flac_codec::byteorder::LittleEndian;
use flac_codec::encode::{FlacByteWriter, Options};
use std::io::{self, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fmt, mem};

/// The count of frames has 36 bits, which end at this byte of the file.
const LENGTH_END: usize = 26;
pub(super) const MAX_FRAMES: u64 = (1 << 36) - 1;

/// What the encoder has written and we have not yet taken. It seeks only to mend its header.
#[derive(Default)]
struct Written {
    appended: Vec<u8>,
    len: u64,
    mended_header: Option<Vec<u8>>,
}

#[derive(Clone, Default)]
struct Sink(Arc<Mutex<Written>>);

impl Sink {
    fn written(&self) -> MutexGuard<'_, Written> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Written { appended, len, mended_header } = &mut *self.written();
        *len += bytes.len() as u64;
        mended_header.as_mut().unwrap_or(appended).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Sink {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let mut written = self.written();
        match to {
            SeekFrom::Current(0) => {}
            SeekFrom::Start(0) => (written.mended_header, written.len) = (Some(Vec::new()), 0),
            _ => return Err(io::ErrorKind::NotSeekable.into()),
        }
        Ok(written.len)
    }
}

pub(super) struct Flac {
    encoder: FlacByteWriter<Sink, LittleEndian>,
    sink: Sink,
}

impl Flac {
    /// `frames` is for the header that a pipe keeps.
    pub(super) fn new(header: Header, frames: Option<u64>) -> io::Result<Self> {
        let (sink, bits) = (Sink::default(), header.format.bits().into());
        if bits > 24 {
            return Err(io::Error::other(
                "FLAC holds no floats; use 16 or 24 bits, or name it .wav",
            ));
        }
        let options = Options::default().no_seektable();
        let encoder = FlacByteWriter::new(
            sink.clone(),
            options,
            header.rate.get(),
            bits,
            header.channels as u8,
            None,
        );
        if let Some(length) = sink.written().appended.get_mut(LENGTH_END - 5..LENGTH_END) {
            let frames = frames.unwrap_or(0).min(MAX_FRAMES).to_be_bytes();
            length.iter_mut().zip(&frames[3..]).for_each(|(byte, bits)| *byte |= bits);
        }
        Ok(Self { encoder: encoder.map_err(io::Error::other)?, sink })
    }

    /// Replaces interleaved `samples` by the bytes of the file that are ready.
    pub(super) fn encode(&mut self, samples: &mut Vec<u8>) -> io::Result<()> {
        self.encoder.write_all(samples)?;
        *samples = mem::take(&mut self.sink.written().appended);
        Ok(())
    }

    /// The last bytes, and the header with the length and the checksum.
    pub(super) fn finish(self) -> io::Result<(Vec<u8>, Vec<u8>)> {
        match self.encoder.finalize() {
            Ok(()) | Err(flac_codec::Error::NoSamples) => {}
            Err(error) => return Err(io::Error::other(error)),
        }
        let Written { appended, mended_header, .. } = mem::take(&mut *self.sink.written());
        Ok((appended, mended_header.unwrap_or_default()))
    }
}

impl fmt::Debug for Flac {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Flac")
    }
}
