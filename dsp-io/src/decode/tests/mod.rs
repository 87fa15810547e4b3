//! Files are built byte by byte from the formats' specifications, then read back.

mod containers;
mod conversion;
mod files;
mod flaws;
mod layouts;

use super::{Decoder, Error};
use std::io::Write;
use tempfile::NamedTempFile;

fn save(bytes: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    file
}

/// All the channels of a file, and its decoder at the end.
fn decode(bytes: &[u8]) -> Result<(Vec<Vec<f32>>, Decoder), Error> {
    let file = save(bytes);
    let mut decoder = Decoder::open(&file)?;
    let mut all = vec![Vec::new(); decoder.channels()];
    while let Some(block) = decoder.next_block()? {
        all.iter_mut().zip(block).for_each(|(all, plane)| all.extend(plane));
    }
    Ok((all, decoder))
}
