//! The RIFF chunks that come before the samples.

use super::Format;
use dsp_core::SampleRate;

const TAG_PCM: u16 = 1;
const TAG_FLOAT: u16 = 3;

/// All that a header says but the length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub(super) rate: SampleRate,
    pub(super) channels: u16,
    pub(super) format: Format,
}

impl Header {
    fn frame_bytes(self) -> u16 {
        self.channels * self.format.bits() / 8
    }

    /// The most frames that keep the file, and its pad byte, under 4 GiB.
    pub(super) fn max_frames(self) -> u64 {
        let room = u64::from(u32::MAX) - self.encode(0).len() as u64 - 1;
        room / u64::from(self.frame_bytes())
    }

    /// Whether the samples need a byte after them, since chunks have even lengths.
    pub(super) fn needs_pad(self, frames: u64) -> bool {
        frames * u64::from(self.frame_bytes()) % 2 == 1
    }

    /// The header of a file of at most [`max_frames`](Self::max_frames).
    pub(super) fn encode(self, frames: u64) -> Vec<u8> {
        let is_float = self.format == Format::Float32;
        let data_bytes = frames as u32 * u32::from(self.frame_bytes());
        let mut fmt = Vec::new();
        fmt.extend(if is_float { TAG_FLOAT } else { TAG_PCM }.to_le_bytes());
        fmt.extend(self.channels.to_le_bytes());
        fmt.extend(self.rate.get().to_le_bytes());
        fmt.extend((self.rate.get() * u32::from(self.frame_bytes())).to_le_bytes());
        fmt.extend(self.frame_bytes().to_le_bytes());
        fmt.extend(self.format.bits().to_le_bytes());

        let mut body = b"WAVE".to_vec();
        if is_float {
            // Every format but integer PCM has an extension size and a frame count.
            fmt.extend(0_u16.to_le_bytes());
            body.extend(chunk(b"fmt ", &fmt, 0));
            body.extend(chunk(b"fact", &(frames as u32).to_le_bytes(), 0));
        } else {
            body.extend(chunk(b"fmt ", &fmt, 0));
        }
        body.extend(chunk(b"data", &[], data_bytes));
        chunk(b"RIFF", &body, data_bytes + u32::from(self.needs_pad(frames)))
    }
}

/// A chunk that holds `start` and `later_bytes` more.
fn chunk(id: &[u8; 4], start: &[u8], later_bytes: u32) -> Vec<u8> {
    [id, &(start.len() as u32 + later_bytes).to_le_bytes(), start].concat()
}
