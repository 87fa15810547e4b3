//! The fifth promise: no jump at the start, or anywhere in a change.
//!
//! A saw jumps in each cycle and noise on each sample, so a jump alone is no click. A change is
//! made at five moments, and the middle outcome counts. It clicks if its first sample jumps, if it
//! jumps by much more than the sound does at rest, or if it makes a lone jump at the same delay
//! each time.

use super::script::{Audio, Cue};
use super::subject::{Action, Control, Subject};
use super::suite::{CLICK, Suite, Verdict, require};
use crate::testing::{RATE, max_step};
use crate::{Processor, block};
use core::array;
use std::{boxed::Box, format, vec::Vec};

const TRIES: usize = 5;
/// The changes come after the render's length over each of these.
const SHARES: [usize; TRIES] = [53, 31, 17, 11, 7];
/// A jump stands out if it is this many times those that it is compared with.
const CONTRAST: f32 = 2.5;
/// Jumps within this many frames (1 ms) are one.
const NEAR: usize = 48;
/// The usual glide is over after this many frames (15 ms).
const SETTLED: usize = 720;

impl Suite {
    pub(super) fn starts_smoothly(&self) -> Verdict {
        let plain = self.play_new(self.input(), &self.started());
        let Some(frame) = plain.first_difference(&Audio::silence(self.frames())) else {
            return Ok(());
        };
        let first = block::peak(&plain.0.each_ref().map(|channel| channel[frame]));
        // Lasting noise jumps on every sample and a square in every cycle, so they may on the first.
        let usual = max_step(&plain.0[0][self.frames() / 2..]);
        // After a silent frame, a step like the next few is the wave's own slope.
        let next = plain.0.each_ref().map(|x| max_step(&x[frame..x.len().min(frame + 4)]));
        let slope = if frame > 0 { 1.5 * block::peak(&next) } else { 0.0 };
        require!(
            first < usual.max(slope).max(CLICK * plain.peak()),
            "it starts with a jump of {first}"
        );
        Ok(())
    }

    pub(super) fn changes_smoothly(&self, control: &Control, values: [f32; 2]) -> Verdict {
        let at_rest = values.map(|x| self.play_new(self.input(), &self.started_at(control, x)));
        for (from, to) in [(0, 1), (1, 0)] {
            let tries = self.tries(&|at| {
                let mut cues = self.started_at(control, values[from]);
                cues.push(control.cue(at, values[to]));
                cues
            });
            let at_once = || {
                let mut cues = self.started_at(control, values[from]);
                cues.push(control.cue(0, values[to]));
                self.play_new(self.input(), &cues)
            };
            let verdict =
                tries.are_smooth(control.name(), [&at_rest[from], &at_rest[to]], &at_once);
            verdict.map_err(|fault| format!("{fault}, from {} to {}", values[from], values[to]))?;
        }
        Ok(())
    }

    pub(super) fn happens_smoothly(&self, name: &str, event: &Action) -> Verdict {
        let tries = self.tries(&|at| {
            let mut cues = self.started();
            cues.push((at, Box::new(event)));
            cues
        });
        let mut cues = self.started();
        let before = self.play_new(self.input(), &cues);
        // An event may be a switch, to a sound with sharper edges of its own.
        cues.splice(0..0, [(0, Box::new(event) as _), (0, Box::new(Subject::reset) as _)]);
        let at_once = || {
            let mut cues = self.started();
            cues.push((0, Box::new(event)));
            self.play_new(self.input(), &cues)
        };
        tries.are_smooth(name, [&before, &self.play_new(self.input(), &cues)], &at_once)
    }

    fn tries<'a>(&self, cues: &dyn Fn(usize) -> Vec<Cue<'a>>) -> Tries {
        let moments = SHARES.map(|share| self.frames() / share);
        let renders = moments.map(|at| self.play_new(self.input(), &cues(at)));
        Tries { moments, renders, latency: (self.build)(RATE).latency_frames() }
    }
}

/// Renders with one change, made at another frame in each.
struct Tries {
    moments: [usize; TRIES],
    renders: [Audio; TRIES],
    latency: usize,
}

impl Tries {
    /// `before` and `after` are renders at rest on each side of the change. `at_once` renders it
    /// right after the start, for a change that a reset undoes, such as an accent.
    fn are_smooth(
        &self,
        name: &str,
        [before, after]: [&Audio; 2],
        at_once: &dyn Fn() -> Audio,
    ) -> Verdict {
        let peaks = self.renders.each_ref().map(|render| render.peak().max(before.peak()));
        let allowed = CLICK * middle(peaks);
        let first = middle(array::from_fn(|i| self.first_jump(i, before)));
        require!(first <= allowed, "{name} clicks: it jumps by {first} at once");

        let own = [before, after].map(jumps);
        let usual = block::peak(&own[0]).max(block::peak(&own[1]));
        let changed = self.renders.each_ref().map(jumps);
        let since: [&[f32]; TRIES] = array::from_fn(|i| &changed[i][self.moments[i]..]);
        let largest = middle(since.map(block::peak));
        let settled = || block::peak(jumps(&at_once()).get(SETTLED..).unwrap_or(&[]));
        require!(
            largest <= allowed.max(CONTRAST * usual) || largest <= CONTRAST * settled(),
            "{name} clicks: it jumps by {largest}, and by {usual} at most at rest"
        );

        let shortest = since[TRIES - 1].len();
        let common: Vec<f32> = (0..shortest).map(|lag| middle(since.map(|x| x[lag]))).collect();
        let largest = block::peak(&common);
        let lag = common.iter().position(|&jump| jump == largest).unwrap_or(0);
        let near = lag.saturating_sub(NEAR)..shortest.min(lag + NEAR);
        let elsewhere = block::peak(&common[..near.start]).max(block::peak(&common[near.end..]));
        // A retrigger may repeat the edges of the start, and an edge may meet three tries by chance.
        let at_start = block::peak(&own[0][near.clone()]).max(block::peak(&own[1][near]));
        let by_chance = middle(self.moments.map(|at| own[0][at + lag].max(own[1][at + lag])));
        require!(
            largest <= allowed.max(CONTRAST * elsewhere.max(at_start).max(by_chance)),
            "{name} clicks: it jumps by {largest} after {lag} frames"
        );
        Ok(())
    }

    /// By how much the first sample that a change moves is moved.
    fn first_jump(&self, index: usize, before: &Audio) -> f32 {
        let changed = &self.renders[index];
        let Some(frame) = changed.first_difference(before) else { return 0.0 };
        let jump = changed.distance(before, frame);
        // A square shows a new pitch only at its next edge.
        let is_later = frame > self.moments[index] + self.latency;
        if is_later && jump < max_step(&before.0[0]) { 0.0 } else { jump }
    }
}

/// How far each frame lies from the straight line through the two before it, in the worse channel.
fn jumps(audio: &Audio) -> Vec<f32> {
    let [left, right] = audio.0.each_ref().map(|channel| channel.windows(3));
    let jump = |x: &[f32]| (x[2] - 2.0 * x[1] + x[0]).abs();
    [0.0; 2].into_iter().chain(left.zip(right).map(|(l, r)| jump(l).max(jump(r)))).collect()
}

fn middle(mut values: [f32; TRIES]) -> f32 {
    // A sorting network, as this runs for every frame.
    for (i, j) in [(0, 1), (3, 4), (0, 3), (1, 4), (1, 2), (2, 3), (1, 2)] {
        (values[i], values[j]) = (values[i].min(values[j]), values[i].max(values[j]));
    }
    values[TRIES / 2]
}
