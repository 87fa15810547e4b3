//! Packets that lie where an index says, as in MPEG-4 and CAF.

use crate::decode::packet::{Demuxer, MAX_PACKET_BYTES, Next, Packet};
use crate::decode::{Problem, input::Input};
use std::collections::VecDeque;

/// A run of equal packets is read about so many bytes at a time.
const BLOCK_BYTES: u64 = 1 << 15;

/// The size of every packet of a codec that has but one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unit {
    pub(super) bytes: u64,
    pub(super) frames: u64,
}

/// One packet, or a run of [`Unit`]s.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) offset: u64,
    pub(super) bytes: u64,
}

pub(super) struct Table {
    input: Input,
    unit: Option<Unit>,
    /// The length of each packet that is no unit, if all are alike.
    packet_frames: Option<u64>,
    spans: VecDeque<Span>,
    /// What the file has room for beside the spans so far. It bounds a damaged index.
    bytes_left: Option<u64>,
}

impl Table {
    pub(super) fn new(
        input: Input,
        unit: Option<Unit>,
        packet_frames: Option<u64>,
    ) -> Result<Self, Problem> {
        Ok(Self {
            bytes_left: Some(input.len()?),
            input,
            unit,
            packet_frames,
            spans: VecDeque::new(),
        })
    }

    /// `None` once the index holds more than the file can.
    pub(super) fn push(&mut self, span: Span) -> Option<()> {
        self.bytes_left = self.bytes_left?.checked_sub(span.bytes.max(1));
        self.spans.extend((span.bytes > 0).then_some(span));
        Some(())
    }
}

impl Demuxer for Table {
    fn next(&mut self) -> Result<Next, Problem> {
        let Some(Span { offset, bytes }) = self.spans.pop_front() else {
            return Ok(Next::End { is_cut: false });
        };
        let wanted = match self.unit {
            // PCM is decoded in blocks, and other codecs a packet at a time.
            Some(Unit { bytes: unit, frames: 1 }) => bytes.min(BLOCK_BYTES.next_multiple_of(unit)),
            Some(unit) => bytes.min(unit.bytes),
            None => bytes,
        };
        let data = self.input.at(offset, wanted.min(MAX_PACKET_BYTES))?;
        let whole = data.len() as u64 / self.unit.map_or(wanted, |unit| unit.bytes);
        if whole == 0 {
            return Ok(Next::End { is_cut: true });
        }
        let taken = self.unit.map_or(wanted, |unit| whole * unit.bytes);
        if taken < bytes {
            self.spans.push_front(Span { offset: offset + taken, bytes: bytes - taken });
        }
        let frames = self.unit.map(|unit| whole * unit.frames).or(self.packet_frames);
        Ok(Next::Packet(Packet { data: data[..taken as usize].into(), frames, trim: [0; 2] }))
    }
}
