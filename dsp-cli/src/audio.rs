//! Audio files that a command reads.

use crate::{console, number::MAX_SECONDS};
use anyhow::{Result, ensure};
use dspkit::SampleRate;
use dspkit::io::decode::{Decoder, StereoReader};

/// The file's own rate, or the nearest that can be worked at.
pub(crate) fn nearest_rate(file: &Decoder) -> SampleRate {
    let hz = file.sample_rate_hz();
    let nearer = if hz < SampleRate::MIN.get() { SampleRate::MIN } else { SampleRate::MAX };
    SampleRate::new(hz).unwrap_or(nearer)
}

/// Reads a file through, since a header's length may be missing or wrong, and reports its flaws.
pub(crate) fn count_frames(mut reader: StereoReader) -> Result<u64> {
    let (name, rate) = (reader.decoder().path().display().to_string(), reader.sample_rate());
    let progress = console::progress(&name, reader.stated_frames().unwrap_or(0));
    let (mut frames, [mut left, mut right]) = (0, [[0.0; 4096]; 2]);
    while let count @ 1.. = reader.read(&mut left, &mut right)? {
        frames += count as u64;
        ensure!(rate.seconds(frames) <= MAX_SECONDS, "{name} lasts over {MAX_SECONDS} s");
        progress.set_position(frames);
    }
    for warning in reader.decoder().warnings() {
        console::warn(format_args!("{name}: {warning}"));
    }
    Ok(frames)
}
