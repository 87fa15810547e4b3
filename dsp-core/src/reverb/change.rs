//! Moves the reverb from one tuning to the next, and keeps the level of the sound inside.
//!
//! A plain fade between two taps loses up to half the power, and in the loop it would do so on
//! every pass. So when the lines change length, each pair's new ends come in a quarter turn from
//! the old. The two are then unrelated whatever the sound, and a fade of equal power keeps the
//! level in every band. The taps outside the loop get a make-up gain.
//!
//! Automation of the decay or the damping needs none of that. It moves no tap and each gain only a
//! little, so one tuning is blended, and nothing is read twice.

use super::room::{Layout, Room, Tuning};
use crate::delay::{crossfade::Crossfade, make_up::MakeUp, wet_path::STEP};
use crate::{SampleRate, math, simd};

/// The taps that share a make-up gain: each stage of the diffuser by its number, and then these.
pub(super) const PRE_DELAY: usize = 4;
pub(super) const OUTPUTS: usize = 5;

/// A blend moves this often.
const BLEND_FRAMES: usize = 8 * STEP;

#[derive(Clone, Debug)]
pub(super) struct Change {
    rate: SampleRate,
    pub(super) rooms: Crossfade<Room>,
    pub(super) old: Tuning,
    pub(super) new: Tuning,
    /// Where `new` is going, in a change that is a blend.
    goal: Option<Tuning>,
    pub(super) make_ups: [MakeUp; OUTPUTS + 1],
    /// 1 in a fade that began in an empty room, which has no level to keep.
    pub(super) most_make_up: f32,
    /// Whether the lines' ends turn in this fade.
    pub(super) turns: bool,
    /// Which way. It alternates, so that a long sweep does not shift the pitch.
    pub(super) is_forward: bool,
    pub(super) is_empty: bool,
    /// The room that `new` was made from, unless it also depends on earlier ones.
    built_from: Option<Room>,
}

impl Change {
    pub(super) fn new(rate: SampleRate, layout: &Layout, room: Room) -> Self {
        let tuning = Tuning::new(rate, layout, room);
        Self {
            rate,
            rooms: Crossfade::new(rate, room),
            old: tuning.clone(),
            new: tuning,
            goal: None,
            make_ups: Default::default(),
            most_make_up: 1.0,
            turns: false,
            is_forward: false,
            is_empty: true,
            built_from: Some(room),
        }
    }

    /// Tunes for the fade that `rooms` has just started.
    #[cold]
    pub(super) fn begin(&mut self, layout: &Layout) {
        let tuning = Tuning::new(self.rate, layout, self.rooms.new);
        let tuning = if self.is_empty { tuning } else { tuning.after(&self.new) };
        self.turns = !self.is_empty && tuning.line_ends != self.new.line_ends;
        self.is_forward ^= self.turns;
        self.old.clone_from(&self.new);
        self.goal = None;
        if !self.is_empty && tuning.is_near(&self.new) {
            self.goal = Some(tuning);
        } else {
            self.new = tuning;
        }
        self.make_ups = Default::default();
        self.most_make_up = if self.is_empty { 1.0 } else { f32::MAX };
        self.built_from = None;
    }

    /// Takes a blend on by a step, and says whether there is one.
    #[inline(always)]
    pub(super) fn blends(&mut self) -> bool {
        if self.goal.is_none() {
            return false;
        }
        self.rooms.share.skip(STEP);
        if self.rooms.share.remaining_frames() % BLEND_FRAMES < STEP {
            self.blend();
        }
        true
    }

    #[inline(never)]
    fn blend(&mut self) {
        let Self { old, new, goal, rooms, .. } = self;
        if let Some(reached) = goal.take_if(|_| !rooms.share.is_gliding()) {
            *new = reached;
        } else if let Some(goal) = goal {
            simd::vectorize(
                #[inline(always)]
                || new.blend(old, goal, rooms.share.value()),
            );
        }
    }

    /// Goes to the latest room at once, as if it had been built for it.
    #[inline(always)]
    pub(super) fn settle(&mut self, layout: &Layout) {
        self.rooms.settle();
        self.is_empty = true;
        if self.built_from != Some(self.rooms.new) {
            self.rebuild(layout);
        }
    }

    #[cold]
    fn rebuild(&mut self, layout: &Layout) {
        *self = Self::new(self.rate, layout, self.rooms.new);
    }
}

/// The gains of the old and the new side in a fade of equal power.
#[inline(never)]
pub(super) fn equal_power(shares: [f32; STEP]) -> [[f32; STEP]; 2] {
    [shares.map(|x| math::cos_cycles(0.25 * x)), shares.map(|x| math::sin_cycles(0.25 * x))]
}
