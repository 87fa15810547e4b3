//! Stands in for the FLAC encoder where its feature is off.

use super::header::Header;
use std::io;

pub(super) const MAX_FRAMES: u64 = u64::MAX;

#[derive(Debug)]
pub(super) enum Flac {}

impl Flac {
    pub(super) fn new(_: Header, _: Option<u64>) -> io::Result<Self> {
        Err(io::Error::other("FLAC needs the feature `flac`; turn that on, or name it .wav"))
    }

    pub(super) fn encode(&mut self, _: &mut Vec<u8>) -> io::Result<()> {
        match *self {}
    }

    pub(super) fn finish(self) -> io::Result<(Vec<u8>, Vec<u8>)> {
        match self {}
    }
}
