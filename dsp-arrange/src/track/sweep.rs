//! The sounds between sections: stereo noise whose level and filter move over one note.

use super::conductor::ramp_follower;
use super::player::Player;
use crate::{preset::Ramp, score::Note};
use dsp_core::{Smoother, block, filter::Svf, math, oscillator::Noise, prelude::*, units};

/// How a sweep moves from the start of its note to the end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Course {
    level_db: Ramp,
    cutoff_hz: Ramp,
    morph: f32,
    q: f32,
}

impl Course {
    pub(super) const RISER: Self = Self {
        level_db: Ramp::new(-22.0, -8.0),
        cutoff_hz: Ramp::new(350.0, 7000.0),
        morph: Svf::BAND_PASS,
        q: 5.0,
    };
    pub(super) const WHOOSH: Self = Self {
        level_db: Ramp::new(-18.0, -4.0),
        cutoff_hz: Ramp::new(250.0, 7000.0),
        morph: Svf::LOW_PASS,
        q: 1.2,
    };
    /// A crash, backwards.
    pub(super) const IMPACT: Self = Self {
        level_db: Ramp::new(-48.0, -2.0),
        cutoff_hz: Ramp::new(900.0, 11_000.0),
        morph: Svf::LOW_PASS,
        q: 0.7,
    };
    pub(super) const CRASH: Self = Self {
        level_db: Ramp::new(0.0, -42.0),
        cutoff_hz: Ramp::new(8000.0, 2500.0),
        morph: Svf::BAND_PASS,
        q: 0.6,
    };
}

#[derive(Debug)]
pub(super) struct Sweep {
    course: Course,
    sides: [(Noise, Svf); 2],
    level: Smoother,
    /// 0 when no note is held.
    velocity: f32,
    frames_played: u64,
    note_frames: u64,
}

impl Sweep {
    pub(super) fn new(rate: SampleRate, course: Course, seed: Seed) -> Self {
        let filter =
            Svf::new(rate, course.cutoff_hz.from).with_morph(course.morph).with_q(course.q);
        let sides = [0, 1].map(|side| (Noise::white(rate, seed.stream(side)), filter.clone()));
        let level = ramp_follower(rate);
        Self { course, sides, level, velocity: 0.0, frames_played: 0, note_frames: 1 }
    }

    fn steer(&mut self) {
        let progress = math::clamp(self.frames_played as f32 / self.note_frames as f32, 0.0, 1.0);
        self.level.set(self.velocity * units::db_to_gain(self.course.level_db.at(progress)));
        let cutoff_hz = self.course.cutoff_hz.geometric_at(progress);
        self.sides.iter_mut().for_each(|(_, filter)| filter.set_cutoff_hz(cutoff_hz));
    }
}

impl Processor for Sweep {
    fn sample_rate(&self) -> SampleRate {
        self.sides[0].0.sample_rate()
    }

    fn reset(&mut self) {
        (self.velocity, self.frames_played) = (0.0, 0);
        self.steer();
        self.level.reset();
        for (noise, filter) in &mut self.sides {
            noise.reset();
            filter.reset();
        }
    }

    fn is_idle(&self) -> bool {
        self.velocity == 0.0 && !self.level.is_gliding()
    }
}

impl Player for Sweep {
    fn is_stereo(&self) -> bool {
        true
    }

    fn strike(&mut self, chord: &[Note], frames: u64, _is_legato: bool) {
        (self.velocity, self.frames_played, self.note_frames) = (chord[0].velocity, 0, frames);
        self.steer();
    }

    fn release(&mut self) {
        self.velocity = 0.0;
        self.level.set(0.0);
    }

    fn tick(&mut self, _brightness: f32) {
        if self.velocity > 0.0 {
            self.steer();
        }
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in block::stereo_chunks(left, right) {
            let level = &mut [0.0; block::CHUNK][..left.len()];
            self.level.fill(level);
            for ((noise, filter), out) in self.sides.iter_mut().zip([left, right]) {
                noise.render(out);
                filter.process(out);
                block::multiply(out, level);
            }
            self.frames_played += level.len() as u64;
        }
    }
}
