//! The cycle that a seed makes of a pattern, and its changes from bar to bar.

use super::Note;
use super::chords::{FIFTH, OCTAVE, SEVENTH, THIRD};
use crate::STEPS_PER_BAR;
use crate::preset::{Melody, Pattern, Rhythm, Stroke, strokes};
use alloc::vec::Vec;
use core::array;
use dsp_core::{Rng, Seed, music::Euclid};

const PLAIN: f32 = 0.75;
const GHOST: f32 = 0.42;
/// Cycles that drift against the bar start afresh after this many steps, so phrases stay square.
const DRIFT_STEPS: usize = 8 * STEPS_PER_BAR;
/// The notes of a riff as steps above the root. They are dealt like cards, so that no seed can
/// make another note commoner than the root.
const RIFF: [i32; 12] = [0, 0, 0, 0, 0, 0, THIRD, THIRD, FIFTH, FIFTH, SEVENTH, -1];
/// Figures as places in a chord that is stacked upwards. Odd lengths cut across the beat.
const ARPEGGIOS: [&[i32]; 7] = [
    &[0, 1, 2, 3, 2, 1],
    &[0, 2, 3],
    &[0, 3, 1, 3, 2, 3, 4, 3],
    &[3, 2, 0, 4, 2, 0, 3, 1],
    &[0, 2, 1, 3, 2, 4],
    &[3, 0, 2, 0, 1],
    &[0, 0, 3, 0, 2, 0, 4, 2],
];
/// Tunes keep to these steps above the tonic: in minor, the pentatonic scale.
const TUNE: [i32; 8] = [-1, 0, THIRD, 3, FIFTH, SEVENTH, OCTAVE, OCTAVE + THIRD];

/// A note of a cycle, before it has a pitch or a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Hit {
    /// Its length, counting ties.
    pub steps: usize,
    pub velocity: f32,
    pub is_open: bool,
    pub slides: bool,
    /// What the [`Melody`] makes a pitch of: steps of the scale, or a place in the chord.
    pub tone: i32,
    /// Steps of the scale by which it jumps.
    pub jump: i32,
    /// The least density at which it sounds.
    pub rank: f32,
}

pub(super) type Bar = [Option<Hit>; STEPS_PER_BAR];

/// What a part repeats.
#[derive(Debug)]
pub(super) struct Phrase<'a> {
    pattern: &'a Pattern,
    seed: Seed,
    cycle: Vec<Option<Hit>>,
    /// The steps in one time through the rhythm. A motif's cycle holds four.
    turn: usize,
}

impl<'a> Phrase<'a> {
    pub(super) fn new(pattern: &'a Pattern, seed: Seed) -> Self {
        let mut rng = seed.rng();
        let mut cycle = hits(&rhythm(&pattern.rhythm, &mut rng));
        let turn = cycle.len();
        let figure = rng.pick(&ARPEGGIOS).copied().unwrap_or(&[0]);
        let mut riff = RIFF;
        let thins = matches!(pattern.rhythm, Rhythm::Euclid { .. });
        for (index, hit) in cycle.iter_mut().flatten().enumerate() {
            if rng.chance(pattern.accents) {
                hit.velocity = Note::ACCENT;
            }
            hit.slides = rng.chance(pattern.slides);
            hit.tone = match pattern.melody {
                Melody::Riff if index > 0 => deal(&mut riff, index - 1, &mut rng),
                Melody::Arpeggio => figure[index % figure.len()],
                _ => 0,
            };
            if index > 0 && rng.chance(pattern.jumps) {
                hit.jump = if hit.tone == 0 && rng.chance(0.3) { FIFTH } else { OCTAVE };
            }
            if index > 0 && (thins || pattern.melody == Melody::Arpeggio) {
                hit.rank = rng.unit();
            }
        }
        match pattern.melody {
            Melody::Riff => state_the_mode(&mut cycle),
            Melody::Motif => cycle = call_and_response(&cycle, &mut rng),
            _ => {}
        }
        Self { pattern, seed, cycle, turn }
    }

    /// Bar number `bar` of a section. `track_bar` counts from the top, and seeds the changes.
    pub(super) fn bar(&self, bar: u32, track_bar: u32) -> Bar {
        let mut rng = self.seed.stream(track_bar.into()).rng();
        if bar % 8 == 7
            && let Some(fill) = rng.pick(&self.pattern.fills)
        {
            let fill = hits(&strokes(fill).flatten().collect::<Vec<_>>());
            return array::from_fn(|step| fill[step]);
        }
        let mut hits = array::from_fn(|step| self.hit(bar as usize * STEPS_PER_BAR + step));
        let (tries, weight) = if bar % 4 == 3 { (3, 1.0) } else { (1, 1.0 / 3.0) };
        for _ in 0..tries {
            if rng.chance(weight * self.pattern.variation) {
                self.vary(&mut hits, &mut rng);
            }
        }
        for hit in hits.iter_mut().flatten().filter(|hit| hit.velocity < Note::ACCENT) {
            hit.velocity *= 1.0 - 0.2 * self.pattern.variation * rng.unit();
        }
        hits
    }

    fn hit(&self, step: usize) -> Option<Hit> {
        let rest = self.pattern.rest_bars as usize * STEPS_PER_BAR;
        if rest == 0 {
            let drifts = !self.turn.is_multiple_of(STEPS_PER_BAR) && self.turn < DRIFT_STEPS;
            let step = if drifts { step % DRIFT_STEPS } else { step };
            return self.cycle[step % self.cycle.len()];
        }
        let period = self.turn.next_multiple_of(STEPS_PER_BAR) + rest;
        let (turns, step) = (step / period, step % period);
        self.cycle[(turns * self.turn + step) % self.cycle.len()].filter(|_| step < self.turn)
    }

    /// Makes one change, away from the downbeat.
    fn vary(&self, hits: &mut Bar, rng: &mut Rng) {
        let step = 1 + rng.below(STEPS_PER_BAR as u32 - 1) as usize;
        let before = hits[..step].iter().flatten().next_back().copied();
        match (&mut hits[step], rng.below(3)) {
            (slot @ Some(_), 0) => *slot = None,
            (Some(hit), 1) if self.pattern.jumps > 0.0 => {
                hit.jump = if hit.jump == 0 { OCTAVE } else { 0 };
            }
            (Some(hit), _) => hit.velocity = (hit.velocity + 0.3).min(Note::ACCENT),
            (slot @ None, _) => {
                let echo = |hit| Hit { velocity: GHOST, is_open: false, slides: false, ..hit };
                *slot = before.filter(|hit| hit.steps == 1).map(echo);
            }
        }
    }
}

fn rhythm(rhythm: &Rhythm, rng: &mut Rng) -> Vec<Stroke> {
    match *rhythm {
        Rhythm::Steps(ref cycles) => {
            rng.pick(cycles).into_iter().flat_map(|text| strokes(text)).flatten().collect()
        }
        Rhythm::Euclid { min_pulses, max_pulses, steps } => {
            let pulses = min_pulses + rng.below(max_pulses - min_pulses + 1);
            let rotation = rng.below(steps) as i32;
            let gates =
                Euclid::new(pulses, steps).into_iter().flat_map(|e| e.rotated(rotation).gates());
            gates.map(|is_hit| if is_hit { Stroke::Plain } else { Stroke::Rest }).collect()
        }
        Rhythm::Held => {
            (0..STEPS_PER_BAR).map(|n| if n == 0 { Stroke::Plain } else { Stroke::Tie }).collect()
        }
    }
}

fn hits(strokes: &[Stroke]) -> Vec<Option<Hit>> {
    let hit = |(step, &stroke): (usize, &Stroke)| {
        let velocity = match stroke {
            Stroke::Plain | Stroke::Open => PLAIN,
            Stroke::Accent => Note::ACCENT,
            Stroke::Ghost => GHOST,
            Stroke::Tie | Stroke::Rest => return None,
        };
        let ties = strokes[step + 1..].iter().take_while(|&&next| next == Stroke::Tie).count();
        let is_open = stroke == Stroke::Open;
        Some(Hit { steps: 1 + ties, velocity, is_open, slides: false, tone: 0, jump: 0, rank: 0.0 })
    };
    strokes.iter().enumerate().map(hit).collect()
}

/// Card number `count` from `deck`, which is shuffled as it goes and starts again when it is out.
fn deal(deck: &mut [i32], count: usize, rng: &mut Rng) -> i32 {
    let undealt = count % deck.len();
    deck.swap(undealt, undealt + rng.below((deck.len() - undealt) as u32) as usize);
    deck[undealt]
}

/// Gives a riff the third that tells minor from major, if chance left it out.
fn state_the_mode(cycle: &mut [Option<Hit>]) {
    let count = cycle.iter().flatten().count();
    let thirds = cycle.iter().flatten().filter(|hit| hit.tone == THIRD).count();
    let others = cycle.iter_mut().flatten().skip(1).filter(|hit| hit.tone != THIRD);
    for hit in others.skip(count / 4).step_by(3).take((count / 4).saturating_sub(thirds)) {
        hit.tone = THIRD;
        hit.jump = 0;
    }
}

/// Four turns of `rhythm`: a call, a response, the call again, and a response that reaches higher.
/// Each response keeps the first half of the call, so the tune is learnt before it changes.
fn call_and_response(rhythm: &[Option<Hit>], rng: &mut Rng) -> Vec<Option<Hit>> {
    let count = rhythm.iter().flatten().count();
    let mut place = rng.pick(&[1, 2, 4]).copied().unwrap_or(1);
    let call: Vec<i32> = (0..count)
        .map(|_| {
            let leap = rng.pick(&[-2, -1, -1, 0, 1, 1, 2]).copied().unwrap_or(0);
            let next = if (0..6).contains(&(place + leap)) { place + leap } else { place - leap };
            core::mem::replace(&mut place, next)
        })
        .collect();
    let turn = |&(shift, ending): &(i32, i32)| {
        let mut turn = rhythm.to_vec();
        for (index, hit) in turn.iter_mut().flatten().enumerate() {
            let place = call[index] + if 2 * index >= count { shift } else { 0 };
            let tone = TUNE[(place.max(0) as usize).min(TUNE.len() - 1)];
            hit.tone = if index + 1 == count { ending } else { tone };
        }
        turn
    };
    [(0, FIFTH), (-1, 0), (0, FIFTH), (2, OCTAVE)].iter().flat_map(turn).collect()
}
