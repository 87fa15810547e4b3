//! Finds parts that play the same line, in unison or at a fixed interval.
//!
//! A few notes of each part vote for the earlier parts that play with them, and only the best of
//! those are compared note by note. So the time grows with the notes, and not with pairs of parts.

use super::{Part, PlayedNote};
use std::collections::BTreeMap;

/// Notes this close are played together: a little under a sixty-fourth note.
const TOGETHER_BEATS: f64 = 0.06;
/// How many simultaneous notes are compared with each other.
const MAX_TOGETHER: usize = 256;
/// How many notes of a part vote, and how many of their choices are looked into.
const VOTERS: usize = 16;
const CANDIDATES: usize = 6;
/// A doubling shares so many notes, and this part of both parts' notes.
const LEAST_NOTES: usize = 4;
const LEAST_SHARE: f32 = 0.8;

/// A part that plays the line of an earlier one.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Doubling {
    /// Its index among the report's parts.
    pub part: usize,
    /// The index of the first part with that line.
    pub original: usize,
    /// How far above the original it plays.
    pub semitones: i32,
    /// The share of the two parts' notes that coincide, from 0.8 to 1.
    pub share: f32,
}

/// The beat, the part and the pitch of a note.
type Onset = (f64, usize, i32);

/// Those of `onsets`, which are in order of time, that are played together with `beat`.
fn together(onsets: &[Onset], beat: f64) -> impl Iterator<Item = &Onset> {
    let first = onsets.partition_point(|onset| onset.0 <= beat - TOGETHER_BEATS);
    onsets[first..]
        .iter()
        .take(MAX_TOGETHER)
        .take_while(move |onset| onset.0 < beat + TOGETHER_BEATS)
}

pub(super) fn find(notes: &[PlayedNote], parts: &[Part]) -> Vec<Doubling> {
    let part_of = |played: &PlayedNote| {
        parts.partition_point(|part| (part.track, part.channel) < (played.track, played.channel))
    };
    let mut onsets: Vec<Onset> = notes
        .iter()
        .map(|played| (played.beats.start, part_of(played), played.note.into()))
        .collect();
    onsets.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut lines = vec![Vec::new(); parts.len()];
    onsets.iter().for_each(|&onset| lines[onset.1].push(onset));

    let doubling = |(part, line): (usize, &Vec<Onset>)| {
        let may_double = |original: usize, semitones| {
            let [a, b] = [part, original].map(|part| &parts[part]);
            // Another drum is another sound, not a transposition.
            let is_alike = a.is_drums == b.is_drums && (semitones == 0 || !a.is_drums);
            original < part && is_alike && a.notes.max(b.notes) <= 2 * a.notes.min(b.notes)
        };
        let mut votes = BTreeMap::<(usize, i32), usize>::new();
        for &(beat, _, pitch) in line.iter().step_by(line.len().div_ceil(VOTERS)) {
            let choices = together(&onsets, beat).map(|other| (other.1, pitch - other.2));
            choices
                .filter(|choice| may_double(choice.0, choice.1))
                .for_each(|choice| *votes.entry(choice).or_default() += 1);
        }
        let mut candidates: Vec<_> = votes.into_iter().collect();
        candidates.sort_by_key(|&(_, votes)| std::cmp::Reverse(votes));
        candidates.truncate(CANDIDATES);
        candidates.sort_unstable();
        candidates.into_iter().find_map(|((original, semitones), _)| {
            let is_shared = |own: &&Onset| {
                together(&lines[original], own.0).any(|other| own.2 - other.2 == semitones)
            };
            let count = line.iter().filter(is_shared).count();
            let share = ((2 * count) as f32 / (line.len() + lines[original].len()) as f32).min(1.0);
            let is_enough = count.min(lines[original].len()) >= LEAST_NOTES && share >= LEAST_SHARE;
            is_enough.then_some(Doubling { part, original, semitones, share })
        })
    };
    lines.iter().enumerate().filter_map(doubling).collect()
}
