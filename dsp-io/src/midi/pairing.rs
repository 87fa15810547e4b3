//! Pairs presses with releases. Playing and analysis both go by this.
//!
//! A key is a note on a channel, in whichever track. A release ends the key's oldest note in its
//! own track, or else its oldest. Where more notes are held than later releases could ever end,
//! the oldest have lost theirs, and end at once.

use super::{Event, Message, Note};
use std::collections::{HashMap, VecDeque};

const KEYS: usize = 128;
/// How many of a key's notes are searched for one of the same track.
const MAX_UNISON: usize = 64;
/// A note of no length is played for this long.
const SHORT_NOTE_S: f64 = 0.05;

/// All Sound Off, All Notes Off, and the changes of mode that imply it.
fn ends_all(message: Message) -> bool {
    matches!(message, Message::Controller { number: 120 | 123..=127, .. })
}

fn first_key(channel: u8) -> usize {
    usize::from(channel % 16) * KEYS
}

/// The index of the key that `event` moves, and whether it goes down.
fn key_of(event: &Event) -> Option<(usize, bool)> {
    let (Message::NoteOn { note, .. } | Message::NoteOff { note }) = event.message else {
        return None;
    };
    Some((
        first_key(event.channel) + usize::from(note) % KEYS,
        matches!(event.message, Message::NoteOn { .. }),
    ))
}

/// For each event, how many notes of its key the events after it could release.
fn releases_to_come(events: &[Event]) -> Vec<usize> {
    let (mut spare, mut after) = (vec![0_usize; 16 * KEYS], vec![0; events.len()]);
    for (event, after) in events.iter().zip(&mut after).rev() {
        if let Some((key, is_press)) = key_of(event) {
            *after = spare[key];
            spare[key] = if is_press { after.saturating_sub(1) } else { *after + 1 };
        } else if ends_all(event.message) {
            spare[first_key(event.channel)..][..KEYS].fill(0);
        }
    }
    after
}

/// The notes, and for each event whether it leaves its key up.
fn pair(events: &[Event], end_s: f64) -> (Vec<Note>, Vec<bool>) {
    let (mut notes, mut lifts) = (Vec::<Note>::new(), vec![false; events.len()]);
    let mut held = vec![VecDeque::<usize>::new(); 16 * KEYS];
    let mut stray_release_s = vec![f64::NAN; 16 * KEYS];
    for ((event, to_come), lifts) in events.iter().zip(releases_to_come(events)).zip(&mut lifts) {
        let Event { time_s, track, channel, message } = *event;
        if ends_all(message) {
            let keys = held[first_key(channel)..][..KEYS].iter_mut();
            keys.flat_map(|key| key.drain(..)).for_each(|index| notes[index].end_s = time_s);
        }
        let Some((key, _)) = key_of(event) else { continue };
        let (held, mut most) = (&mut held[key], to_come);
        if let Message::NoteOn { note, velocity } = message {
            held.push_back(notes.len());
            notes.push(Note { start_s: time_s, end_s, track, channel, note, velocity });
            // Sorting by time can put the release of a note of no length before its press.
            most = most.max(usize::from(stray_release_s[key] != time_s));
        } else {
            let own = held.iter().take(MAX_UNISON).position(|&index| notes[index].track == track);
            let Some(index) = held.remove(own.unwrap_or(0)) else {
                stray_release_s[key] = time_s;
                continue;
            };
            notes[index].end_s = time_s;
        }
        held.drain(..held.len().saturating_sub(most)).for_each(|index| notes[index].end_s = time_s);
        *lifts = held.is_empty();
    }
    (notes, lifts)
}

pub(super) fn notes(events: &[Event], end_s: f64) -> Vec<Note> {
    pair(events, end_s).0
}

pub(super) fn performance(events: &[Event]) -> Vec<Event> {
    // For each key, its last press, and the place of the release that followed.
    let mut keys = HashMap::<usize, (f64, Option<usize>)>::new();
    let mut played: Vec<Option<Event>> = Vec::new();
    for (&event, lifts) in events.iter().zip(pair(events, 0.0).1) {
        let Some((key, is_press)) = key_of(&event) else {
            played.push(Some(event));
            continue;
        };
        if is_press {
            if let Some((_, Some(release))) = keys.insert(key, (event.time_s, None)) {
                played[release].take_if(|release| release.time_s > event.time_s);
            }
            played.push(Some(event));
        }
        if let (true, Some((press_s, release))) = (lifts, keys.get_mut(&key)) {
            let time_s =
                if *press_s == event.time_s { event.time_s + SHORT_NOTE_S } else { event.time_s };
            *release = Some(played.len());
            played.push(Some(Event {
                time_s,
                message: Message::NoteOff { note: (key % KEYS) as u8 },
                ..event
            }));
        }
    }
    let mut played: Vec<Event> = played.into_iter().flatten().collect();
    played.sort_by(|a, b| a.time_s.total_cmp(&b.time_s));
    played
}
