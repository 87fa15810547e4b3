//! One part at work: its notes, its instrument and its strip of the mixer.

use super::clock::Clock;
use super::conductor::{Cue, Moment, tick_frames};
use super::cursor::{Cursor, Event};
use super::player::{self, Player};
use super::strip::Strip;
use crate::score::{Line, Score, named_stream};
use alloc::boxed::Box;
use dsp_core::{SampleRate, math};

/// Every note sounds this long after its time. Each instrument is played early by its own
/// latency, so all line up, and the sidechain starts to dip just before the kick.
pub(super) const ALIGNMENT_FRAMES: usize = 64;

/// A muted part still plays notes of this length, so that they are there if it is brought back.
const LONG_NOTE_BEATS: f64 = 1.0;

/// A cutoff glides between steps this fine (6 cents). In a slow sweep its filter then rests most
/// of the time, and a filter at rest costs a third as much.
const STEPS_PER_OCTAVE: f32 = 200.0;

#[derive(Debug)]
pub(super) struct Channel {
    pub strip: Strip,
    player: Box<dyn Player>,
    cursor: Cursor,
    /// The frame at which the held note ends.
    release: Option<u64>,
    /// Changes only on ticks, so the length of blocks cannot change what is skipped.
    is_awake: bool,
}

impl Channel {
    pub(super) fn new(rate: SampleRate, score: &Score, line: &Line) -> Self {
        let seed = named_stream(score.seed, &line.name).stream(u64::MAX);
        let player = player::build(rate, &line.sound, score.key, seed);
        debug_assert!(player.latency_frames() <= ALIGNMENT_FRAMES);
        Self {
            strip: Strip::new(rate, &line.sound, &score.mix.ducking, player.is_stereo()),
            cursor: Cursor::new(ALIGNMENT_FRAMES.saturating_sub(player.latency_frames())),
            player,
            release: None,
            is_awake: false,
        }
    }

    pub(super) fn reset(&mut self, start: &Moment, line: &Line) {
        self.follow(start, line);
        self.player.reset();
        self.strip.reset();
        self.cursor.reset();
        (self.release, self.is_awake) = (None, false);
    }

    /// Renders the piece and returns true, or returns false and leaves `out` alone if it is silent.
    pub(super) fn render(
        &mut self,
        cue: &Cue,
        clock: &Clock,
        line: &Line,
        [left, right]: [&mut [f32]; 2],
    ) -> bool {
        if let Some(moment) = &cue.tick {
            let next_tick = cue.frame + tick_frames(clock.rate) as u64;
            self.is_awake =
                self.next_event() < next_tick || !self.player.is_idle() || !self.strip.is_idle();
            if self.is_awake {
                self.follow(moment, line);
            }
        }
        if !self.is_awake {
            self.strip.skip(cue.len);
            return false;
        }
        let mut done = 0;
        while done < cue.len {
            let frame = cue.frame + done as u64;
            self.play_events(frame, clock, line);
            let end = done + (self.next_event() - frame).min((cue.len - done) as u64) as usize;
            self.player.render(&mut left[done..end], &mut right[done..end]);
            done = end;
        }
        self.strip.process(cue, left, right);
        true
    }

    fn next_event(&self) -> u64 {
        self.cursor.next_frame().min(self.release.unwrap_or(u64::MAX))
    }

    /// Sets the brightness from the section's filter and the part's own slow sweep.
    fn follow(&mut self, moment: &Moment, line: &Line) {
        let sweep = -math::cos_cycles(moment.bars / line.sound.sweep_bars);
        let octaves = math::log2(moment.filter) + line.sound.sweep_octaves * sweep;
        self.player.tick(math::exp2(libm::roundf(octaves * STEPS_PER_OCTAVE) / STEPS_PER_OCTAVE));
    }

    fn play_events(&mut self, frame: u64, clock: &Clock, line: &Line) {
        if self.release.is_some_and(|release| release <= frame) {
            self.let_go();
        }
        while let Some(event) = self.cursor.pop(frame, clock, &line.notes) {
            match event {
                Event::Jump => self.let_go(),
                Event::Strike(chord, end) => {
                    let is_heard =
                        !self.strip.is_muted() || chord[0].length_beats >= LONG_NOTE_BEATS;
                    if is_heard && chord[0].velocity > 0.0 {
                        let end = end.max(frame + 1);
                        self.player.strike(chord, end - frame, self.release.is_some());
                        self.release = Some(end);
                    }
                }
            }
        }
    }

    fn let_go(&mut self) {
        if self.release.take().is_some() {
            self.player.release();
        }
    }
}
