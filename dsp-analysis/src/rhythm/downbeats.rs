//! How beats group into bars: chords and instruments change on the first beat (Goto, 2001; Davies
//! and Plumbley, 2006), and the snare avoids it.

use crate::features::{BANDS, FRAMES_A_SECOND, Frame, Pitches};
use crate::series::{best, column_means, cosine, during, mean};
use std::ops::Range;

/// Band levels count down to 50 dB below the mean power.
const FLOOR: f32 = 1e-5;
/// Triple time needs beats three apart to differ by less than this part of what four apart do.
const TRIPLE_MARGIN: f32 = 0.7;
/// Or it needs this much more of the changes of chord to fall on one beat of three than of four.
const TRIPLE_LEAD: f32 = 0.4;
/// One band moving by 2 dB, and a chord turning by 15 degrees.
const SLIGHT_TIMBRE_CHANGE: f32 = 4.0;
const SLIGHT_CHORD_CHANGE: f32 = 1e-3;
/// The weights of the cues, against the two kinds of change at 1 each.
const BACKBEAT_WEIGHT: f32 = 0.1;
const FIRST_BEAT_WEIGHT: f32 = 0.6;
/// Music that starts this close to a beat starts on a downbeat as a rule; an excerpt seldom does.
const ON_THE_BEAT_S: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Metre {
    pub(crate) beats_per_bar: usize,
    /// The index of the first downbeat.
    pub(crate) first: usize,
}

struct Beat {
    levels_db: [f32; BANDS],
    chroma: [f32; 24],
}

impl Metre {
    /// `start_s` is when the first sound comes.
    pub(crate) fn find(frames: &[Frame], pitches: &Pitches, beats_s: &[f64], start_s: f64) -> Self {
        let floor = (FLOOR * mean(frames.iter().map(Frame::total_power))).max(f32::MIN_POSITIVE);
        let beats: Vec<Beat> = (beats_s.array_windows())
            .map(|&[start, end]| Beat::new(frames, pitches, start..end, floor))
            .collect();
        let unlikeness = |lags: [usize; 2]| {
            let pairs = lags.iter().flat_map(|&lag| beats.iter().zip(beats.iter().skip(lag)));
            mean(pairs.map(|(a, b)| distance(&a.levels_db, &b.levels_db).sqrt()))
        };
        let timbre = changes(&beats, 4, |before, after| {
            let [a, b] =
                [before, after].map(|beats| column_means(beats.iter().map(|b| b.levels_db)));
            distance(&a, &b)
        });
        let chord_change = |before: &[Beat], after: &[Beat]| {
            let [a, b] = [before, after].map(|beats| column_means(beats.iter().map(|b| b.chroma)));
            (1.0 - cosine(&a, &b)).powi(2)
        };
        let harmony = changes(&beats, 2, chord_change);
        let focus =
            |bar| shares(&harmony, bar, SLIGHT_CHORD_CHANGE).into_iter().fold(0.0, f32::max);
        let is_triple = beats.len() > 12
            && (unlikeness([3, 6]) < TRIPLE_MARGIN * unlikeness([4, 8])
                || focus(3) > focus(4) + TRIPLE_LEAD);
        let bar = if is_triple { 3 } else { 4 };

        let timbre = shares(&timbre, bar, SLIGHT_TIMBRE_CHANGE);
        // Whole bars are compared, so that a riff which repeats in each makes no change.
        let harmony = shares(&changes(&beats, bar, chord_change), bar, SLIGHT_CHORD_CHANGE);
        // How much more bass than snare each beat of the bar has, in units of 3 dB.
        let weight = |beat: &Beat| {
            let level = |bands: Range<usize>| mean(beat.levels_db[bands].iter().copied());
            (level(0..2) - level(4..8)) / 3.0
        };
        let usual = mean(beats.iter().map(weight));
        let score = |first: usize| {
            let weight = mean(beats.iter().skip(first).step_by(bar).map(weight)) - usual;
            let start = if first == 0 && beats_s[0] < start_s + ON_THE_BEAT_S {
                FIRST_BEAT_WEIGHT
            } else {
                0.0
            };
            timbre[first] + harmony[first] + BACKBEAT_WEIGHT * weight.tanh() + start
        };
        let first = best(0..bar.min(beats.len()), score).map_or(0, |(first, _)| first);
        Self { beats_per_bar: bar, first }
    }
}

impl Beat {
    fn new(frames: &[Frame], pitches: &Pitches, span_s: Range<f64>, floor: f32) -> Self {
        // The last windows of a beat already hold the attack of the next.
        let early_s = span_s.start..span_s.end - 0.03;
        let power = column_means(during(frames, FRAMES_A_SECOND, &early_s).iter().map(|f| f.power));
        let chroma = pitches.chroma(pitches.during(&span_s));
        Self {
            levels_db: power.map(|power| 10.0 * (power + floor).log10()),
            chroma: std::array::from_fn(|i| chroma.as_flattened()[i]),
        }
    }
}

fn distance(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// For each beat, the change from the `reach` beats before it to the `reach` from it on. A change
/// shows in every window that spans it, so only its peak is kept.
fn changes(beats: &[Beat], reach: usize, change: impl Fn(&[Beat], &[Beat]) -> f32) -> Vec<f32> {
    let changes: Vec<f32> =
        beats.windows(2 * reach).map(|both| change(&both[..reach], &both[reach..])).collect();
    let peak = |&[before, at, after]: &[f32; 3]| if at >= before.max(after) { at } else { 0.0 };
    std::iter::repeat_n(0.0, reach + 1).chain(changes.array_windows().map(peak)).collect()
}

/// Each beat of the bar's share of the `changes`. If they are `slight` on average, all are small.
fn shares(changes: &[f32], bar: usize, slight: f32) -> Vec<f32> {
    let total = changes.iter().sum::<f32>() + slight * changes.len() as f32;
    (0..bar).map(|beat| changes.iter().skip(beat).step_by(bar).sum::<f32>() / total).collect()
}
