//! Finds parts that play the same line, in unison or at a fixed interval.

use super::{Part, PlayedNote};
use std::collections::BTreeMap;

/// Notes this close are played together: a little under a sixty-fourth note.
const TOGETHER_BEATS: f64 = 0.06;
/// How many simultaneous notes are compared with each other.
const MAX_TOGETHER: usize = 64;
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

pub(super) fn find(notes: &[PlayedNote], parts: &[Part]) -> Vec<Doubling> {
    let part_of = |played: &PlayedNote| {
        parts.partition_point(|part| (part.track, part.channel) < (played.track, played.channel))
    };
    let mut onsets: Vec<(f64, usize, i32)> = notes
        .iter()
        .map(|played| (played.beats.start, part_of(played), played.note.into()))
        .collect();
    onsets.retain(|&(_, part, _)| parts[part].notes >= LEAST_NOTES);
    onsets.sort_by(|a, b| a.0.total_cmp(&b.0));

    // By the later part, the earlier part and the interval between them.
    let mut shared = BTreeMap::<(usize, usize, i32), usize>::new();
    for (index, first) in onsets.iter().enumerate() {
        let later = onsets[index + 1..].iter().take(MAX_TOGETHER);
        for second in later.take_while(|second| second.0 - first.0 < TOGETHER_BEATS) {
            let (a, b) = if first.1 < second.1 { (first, second) } else { (second, first) };
            // Another drum is another sound, not a transposition.
            let may_double = match (parts[a.1].is_drums, parts[b.1].is_drums) {
                (false, false) => true,
                (true, true) => a.2 == b.2,
                _ => false,
            };
            let [a_notes, b_notes] = [a.1, b.1].map(|part| parts[part].notes);
            if a.1 != b.1 && may_double && a_notes.max(b_notes) <= 2 * a_notes.min(b_notes) {
                *shared.entry((b.1, a.1, b.2 - a.2)).or_default() += 1;
            }
        }
    }
    let doubling = |((part, original, semitones), count): ((usize, usize, i32), usize)| {
        let share = (2 * count) as f32 / (parts[part].notes + parts[original].notes) as f32;
        let doubling = Doubling { part, original, semitones, share: share.min(1.0) };
        (count >= LEAST_NOTES && share >= LEAST_SHARE).then_some(doubling)
    };
    let mut doublings: Vec<Doubling> = shared.into_iter().filter_map(doubling).collect();
    doublings.dedup_by_key(|doubling| doubling.part);
    doublings
}
