//! `--tail`: how long a render goes on after its input has ended.

use crate::{console, number};
use dspkit::StereoSource;

const MAX_S: f64 = 600.0;
/// `auto` waits for so long at most, and ends where the sound has fallen under -80 dBFS for good.
const MAX_AUTO_S: f64 = 60.0;
const SILENT: f32 = 1e-4;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Tail {
    Seconds(f64),
    Auto,
}

impl Tail {
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        if dspkit::name::same(text, "auto") {
            return Ok(Self::Auto);
        }
        number::within(0.0..=MAX_S)(text)
            .map(Self::Seconds)
            .map_err(|why| format!("{why}, or auto"))
    }
}

/// Plays `source` for `frames` and then to its end, and returns how many frames that added.
pub(crate) fn ring_out(source: &mut dyn StereoSource, frames: u64) -> u64 {
    let start = frames + source.latency_frames() as u64;
    let limit = start + source.sample_rate().frames(MAX_AUTO_S);
    let progress = console::progress("measuring the tail", frames);
    let ([mut left, mut right], mut done, mut end) = ([[0.0; 1024]; 2], 0, start);
    while done < start || done < limit && !source.is_idle() {
        source.render(&mut left, &mut right);
        let last = left.iter().zip(&right).rposition(|(l, r)| l.abs().max(r.abs()) > SILENT);
        end = end.max(last.map_or(0, |last| done + last as u64 + 1));
        done += left.len() as u64;
        progress.set_position(done);
    }
    if end + source.sample_rate().frames(1.0) > limit {
        console::warn(format_args!(
            "it still sounds after {MAX_AUTO_S} s, and ends there; --tail takes seconds too"
        ));
    }
    end.min(limit) - start
}
