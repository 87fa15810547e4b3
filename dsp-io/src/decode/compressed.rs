//! Runs a container's packets through their codec, and trims what the encoder added.

use super::codec::Codec;
use super::packet::{Demuxer, Next, Opened, Track};
use super::stream::{Layout, Step, Stream};
use super::{Format, Problem};
use std::ops::Range;

/// The most silence that stands for one flaw, since a damaged timestamp can claim any length.
const MAX_GAP_FRAMES: u64 = 1 << 20;
/// After a skip, a codec needs so many frames to fill its overlap, reservoir and predictors.
const PRE_ROLL_FRAMES: u64 = 1 << 15;

pub(super) struct Compressed {
    demuxer: Box<dyn Demuxer>,
    codec: Codec,
    format: Format,
    track: Track,
    /// The frames of this link so far, audible or not.
    position: u64,
    /// What a skip has looked at, and left.
    waiting: Option<Next>,
}

impl Compressed {
    pub(super) fn new((track, demuxer): Opened, format: Format) -> Result<Self, Problem> {
        let codec = Codec::new(&track.coding, format)?;
        Ok(Self { demuxer, codec, format, track, position: 0, waiting: None })
    }

    fn frames(&self, seconds: f64) -> u64 {
        (seconds * f64::from(self.codec.rate_hz)).round() as u64
    }

    /// Moves on by `frames`, and returns which of them are audible.
    fn advance(&mut self, frames: u64) -> Range<u64> {
        let Range { start, end } = self.track.audible_s;
        let within = |seconds| self.frames(seconds).saturating_sub(self.position).min(frames);
        let audible = within(start)..within(end.max(start));
        self.position = self.position.saturating_add(frames);
        audible
    }

    fn lose(&mut self, frames: u64) -> Step {
        let audible = self.advance(frames.min(MAX_GAP_FRAMES));
        Step::Damaged { frames: (audible.end - audible.start) as usize }
    }

    fn next(&mut self) -> Result<Next, Problem> {
        self.waiting.take().map_or_else(|| self.demuxer.next(), Ok)
    }
}

impl Stream for Compressed {
    fn stated_frames(&self) -> Option<u64> {
        self.track.stated_s.map(|seconds| self.frames(seconds))
    }

    fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<Step, Problem> {
        loop {
            if let Some(warning) = self.track.warnings.pop().or_else(|| self.codec.take_warning()) {
                return Ok(Step::Flaw(warning));
            }
            match self.next()? {
                Next::Packet(packet) => {
                    let stated = packet.frames;
                    let Some(layout) = self.codec.decode(packet, block) else {
                        return Ok(self.lose(stated.unwrap_or(self.codec.last_frames)));
                    };
                    let audible = self.advance(block.first().map_or(0, Vec::len) as u64);
                    for plane in block {
                        plane.truncate(audible.end as usize);
                        plane.drain(..audible.start as usize);
                    }
                    let speakers = self.track.speakers.unwrap_or(layout.speakers);
                    return Ok(Step::Audio(Layout { speakers, ..layout }));
                }
                Next::Lost(frames) => return Ok(self.lose(frames)),
                Next::Link(track) => {
                    let Ok(codec) = Codec::new(&track.coding, self.format) else {
                        return Ok(Step::OtherLayout);
                    };
                    (self.codec, self.position) = (codec, 0);
                    self.track = Track { stated_s: None, ..track };
                }
                Next::End { is_cut } => return Ok(Step::End { is_cut }),
            }
        }
    }

    fn skip(&mut self, frames: u64) -> Result<u64, Problem> {
        let (mut skipped, mut block) = (0, Vec::new());
        loop {
            let (packet, len) = match self.next()? {
                Next::Packet(packet)
                    if packet.frames.is_some_and(|len| len <= frames - skipped) =>
                {
                    let len = packet.frames.unwrap_or(0);
                    (packet, len)
                }
                other => {
                    self.waiting = Some(other);
                    return Ok(skipped);
                }
            };
            if frames - skipped < PRE_ROLL_FRAMES {
                self.codec.decode(packet, &mut block);
            }
            let audible = self.advance(len);
            skipped += audible.end - audible.start;
        }
    }
}
