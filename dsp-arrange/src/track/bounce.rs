//! Renders a track offline: on several threads, and with its stems.
//!
//! The track goes by in batches. While the parts of one batch are rendered side by side, the batch
//! before it is mixed and mastered. The sums keep their order, so no bit depends on the threads.

use super::conductor::{Cue, PIECE};
use super::{Desk, Track};
use crate::Score;
use alloc::{vec, vec::Vec};
use core::{mem, ops::Range};
use dsp_core::{block, prelude::*};
use dsp_mix::Inserts;
use std::{sync::Mutex, thread};

/// The pieces in a batch: some milliseconds of work, beside which starting a thread is cheap.
const BATCH_PIECES: usize = 128;

type Stereo = [Vec<f32>; 2];

fn stereo() -> Stereo {
    [(); 2].map(|()| vec![0.0; BATCH_PIECES * PIECE])
}

/// A part's sound through one batch.
struct Take {
    audio: Stereo,
    /// Whether each piece sounds. The audio of one that does not is stale.
    sounds: [bool; BATCH_PIECES],
}

struct Batch {
    cues: Vec<Cue>,
    takes: Vec<Take>,
}

impl Batch {
    fn new(parts: usize) -> Self {
        let take = |_| Take { audio: stereo(), sounds: [false; BATCH_PIECES] };
        Self { cues: vec![Cue::EMPTY; BATCH_PIECES], takes: (0..parts).map(take).collect() }
    }
}

/// Each cue with its place in the batch.
fn pieces(cues: &[Cue]) -> impl Iterator<Item = (&Cue, Range<usize>)> {
    cues.iter().scan(0, |end, cue| Some((cue, mem::replace(end, *end + cue.len)..*end)))
}

/// The output of one batch.
struct Mixdown {
    master: Stereo,
    /// The parts, the echo and the reverb; empty unless stems are wanted.
    stems: Vec<Stereo>,
    /// Lines each part's stem up with those of the returns.
    stem_delays: Vec<Inserts>,
    /// The frames not yet handed out.
    unread: Range<usize>,
}

/// A [`Track`] on its way to a file. It gives the very samples that the track would.
///
/// It works ahead, allocates and starts threads, so it is not for an audio callback.
///
/// ```
/// use dsp_arrange::{Preset, Track, track::Bounce};
/// use dsp_core::prelude::*;
///
/// let track = Track::new(SampleRate::new(48_000)?, &Preset::dark().groove(1), Seed(7))?;
/// let mut bounce = Bounce::new(track).with_threads(2);
/// bounce.render(&mut [0.0; 512], &mut [0.0; 512]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Bounce {
    track: Track,
    threads: usize,
    /// The frames handed out, counted as the track counts them.
    frame: u64,
    /// The batch that is rendered but not yet mixed, once there is one.
    rendered: Option<Batch>,
    spare: Option<Batch>,
    mixdown: Mixdown,
}

impl Bounce {
    /// Takes over `track` where it is, on one thread and without stems.
    pub fn new(track: Track) -> Self {
        let mixdown =
            Mixdown { master: stereo(), stems: Vec::new(), stem_delays: Vec::new(), unread: 0..0 };
        Self {
            frame: track.conductor.frame,
            track,
            threads: 1,
            rendered: None,
            spare: None,
            mixdown,
        }
    }

    /// Works on up to so many threads, counting the caller's.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Keeps the stems, for [`render_with_stems`](Self::render_with_stems).
    #[must_use]
    pub fn with_stems(mut self) -> Self {
        self.mixdown.stems = self.stem_names().map(|_| stereo()).collect();
        let delay = |_| {
            Inserts::new(self.sample_rate()).padded_to(self.track.desk.returns.latency_frames())
        };
        self.mixdown.stem_delays = self.score().parts.iter().map(delay).collect();
        self
    }

    /// What is played.
    pub fn score(&self) -> &Score {
        &self.track.score
    }

    /// The score's parts, then `echo` and `reverb`. Their stems sum to the mix before the master.
    pub fn stem_names(&self) -> impl Iterator<Item = &str> {
        self.score().parts.iter().map(|line| &*line.name).chain(["echo", "reverb"])
    }

    /// By how many frames the stems lag the score. It is less than the master's latency.
    pub fn stem_latency_frames(&self) -> usize {
        self.track.alignment + self.track.desk.returns.latency_frames()
    }

    /// Renders the master, and each stem into its `[left, right]`, as far as that reaches. The
    /// stems are left alone unless this was built [`with_stems`](Self::with_stems).
    pub fn render_with_stems(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        stems: &mut [[&mut [f32]; 2]],
    ) {
        let (left, right) = block::same_length(left, right);
        let mut done = 0;
        while done < left.len() {
            while self.mixdown.unread.is_empty() {
                self.advance();
            }
            let Mixdown { master, stems: made, unread, .. } = &mut self.mixdown;
            let frames = unread.len().min(left.len() - done);
            let outs = [&mut *left, &mut *right].into_iter().zip(&*master);
            let stems = stems.iter_mut().flatten().map(|side| &mut **side);
            for (out, made) in outs.chain(stems.zip(made.iter().flatten())) {
                let out = out.get_mut(done..).unwrap_or_default();
                let frames = frames.min(out.len());
                out[..frames].copy_from_slice(&made[unread.start..][..frames]);
            }
            unread.start += frames;
            done += frames;
        }
        self.frame += done as u64;
    }

    /// Renders the parts of a new batch, and mixes the one before.
    fn advance(&mut self) {
        let Track { score, clock, conductor, channels, desk, .. } = &mut self.track;
        let (score, clock) = (&*score, &*clock);
        let mut batch = self.spare.take().unwrap_or_else(|| Batch::new(channels.len()));
        batch.cues.iter_mut().for_each(|cue| conductor.cue(cue, PIECE, clock, score));

        let parts = channels.iter_mut().zip(&score.parts).zip(&mut batch.takes);
        let helpers = self.threads.saturating_sub(1).min(parts.len());
        let (queue, cues) = (Mutex::new(parts), &batch.cues);
        let next_part = || queue.lock().ok()?.next();
        let work = || {
            while let Some(((channel, line), take)) = next_part() {
                for ((cue, frames), sounds) in pieces(cues).zip(&mut take.sounds) {
                    let out = take.audio.each_mut().map(|side| &mut side[frames.clone()]);
                    *sounds = channel.render(cue, clock, line, out);
                }
            }
        };
        thread::scope(|scope| {
            for _ in 0..helpers {
                // If the system has no thread to give, those that it gave do the work.
                if thread::Builder::new().spawn_scoped(scope, work).is_err() {
                    break;
                }
            }
            if let Some(earlier) = &self.rendered {
                self.mixdown.mix(earlier, desk, score);
            }
            work();
        });
        self.spare = self.rendered.replace(batch);
    }
}

impl Mixdown {
    fn mix(&mut self, batch: &Batch, Desk { returns, master, .. }: &mut Desk, score: &Score) {
        for (piece, (cue, frames)) in pieces(&batch.cues).enumerate() {
            let keep = |to: &mut Stereo, from: [&[f32]; 2]| {
                to.iter_mut()
                    .zip(from)
                    .for_each(|(to, from)| to[frames.clone()].copy_from_slice(from));
            };
            let mut stems = self.stems.iter_mut();
            returns.begin(cue.len);
            for (take, line) in batch.takes.iter().zip(&score.parts) {
                let mut sound = [&[0.0; PIECE][..cue.len]; 2];
                if take.sounds[piece] {
                    sound = take.audio.each_ref().map(|side| &side[frames.clone()]);
                    returns.add(sound[0], sound[1], &line.sound);
                }
                stems.next().into_iter().for_each(|stem| keep(stem, sound));
            }
            returns.finish(cue);
            for (stem, bus) in stems.zip([&mut returns.echo_bus, &mut returns.reverb_bus]) {
                keep(stem, bus.first(cue.len).map(|side| &*side));
            }
            let [left, right] = returns.sum.first(cue.len);
            master.process(cue, left, right);
            keep(&mut self.master, [left, right]);
            self.unread = 0..frames.end;
        }
        for ([left, right], delay) in self.stems.iter_mut().zip(&mut self.stem_delays) {
            delay.process(&mut left[self.unread.clone()], &mut right[self.unread.clone()]);
        }
    }
}

impl Processor for Bounce {
    fn sample_rate(&self) -> SampleRate {
        self.track.sample_rate()
    }

    fn reset(&mut self) {
        self.track.reset();
        self.rendered = None;
        self.mixdown.stem_delays.iter_mut().for_each(Inserts::reset);
        (self.frame, self.mixdown.unread) = (0, 0..0);
    }

    fn is_idle(&self) -> bool {
        self.track.is_silent_from(self.frame)
    }

    fn latency_frames(&self) -> usize {
        self.track.latency_frames()
    }
}

impl StereoSource for Bounce {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.render_with_stems(left, right, &mut []);
    }

    fn remaining_frames(&self) -> Option<u64> {
        self.track.frames_after(self.frame)
    }
}

impl core::fmt::Debug for Bounce {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut debug = f.debug_struct("Bounce");
        debug.field("name", &self.score().name).field("frame", &self.frame);
        debug.field("threads", &self.threads).finish_non_exhaustive()
    }
}
