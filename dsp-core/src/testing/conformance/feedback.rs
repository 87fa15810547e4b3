//! No feedback loop runs away, at the ends of the controls or while they move at audio rate.
//!
//! An effect gets a moment of noise, and a source is started. Each is then played for as long as
//! its level keeps rising. A loop that oscillates at a steady level, as a ladder does, passes.

use super::script::Audio;
use super::suite::{Suite, Verdict, require};
use crate::testing::{RATE, assert_no_alloc};
use crate::{Processor, Rng, Seed, math};
use core::ops::Range;
use std::{format, string::String, vec::Vec};

/// Peaks are compared between stretches of this many frames (50 ms).
const STRETCH: usize = 2400;
const FEWEST_STRETCHES: usize = 4;
const MOST_STRETCHES: usize = 200;
/// A modulated control is set once in this many frames.
const UPDATE: usize = 4;
/// A level has run away at this many times its first peak, or full scale if that is more.
const GROWTH: f32 = 30.0;
/// A level that has grown by less than this factor in half of the time has settled.
const STEADY: f32 = 1.002;
/// A first peak above this (120 dBFS) has run away already.
const LOUDEST: f32 = 1e6;

/// How a control moves between its ends.
#[derive(Clone, Copy, Debug)]
enum Wave {
    Sine { hz: f32 },
    Square { hz: f32 },
    Noise,
}

const WAVES: [Wave; 4] =
    [Wave::Sine { hz: 1000.0 }, Wave::Square { hz: 220.0 }, Wave::Sine { hz: 55.0 }, Wave::Noise];

impl Wave {
    /// From 0 to 1.
    fn share(self, frame: usize, rng: &mut Rng) -> f32 {
        let sine = |hz: f32| math::sin_cycles(hz * RATE.seconds(frame as u64) as f32);
        match self {
            Self::Sine { hz } => math::clamp(0.5 + 0.5 * sine(hz), 0.0, 1.0),
            Self::Square { hz } => f32::from(sine(hz) > 0.0),
            Self::Noise => rng.unit(),
        }
    }
}

impl Suite {
    pub(super) fn never_runs_away(&self) -> Verdict {
        let (count, mut rng) = (self.controls.len(), Seed(0).rng());
        // Whether each control is at its upper end: all, none, and then by chance.
        let mut corner = |round: usize| -> Vec<bool> {
            (0..count).map(|_| round == 0 || round > 1 && rng.chance(0.5)).collect()
        };
        for round in 0..(2 * count).max(1) {
            self.is_bounded(&corner(round), 0..0, Wave::Noise)?;
        }
        let each = (0..count).map(|index| index..index + 1);
        for moved in each.chain((count > 1).then_some(0..count)) {
            for (round, wave) in WAVES.into_iter().enumerate() {
                // Feedback is mostly greatest at the upper end, so that meets every wave.
                self.is_bounded(&corner(0), moved.clone(), wave)?;
                if count > moved.len() {
                    self.is_bounded(&corner(round + 1), moved.clone(), wave)?;
                }
            }
        }
        Ok(())
    }

    /// Plays with each control at the end that `corner` gives, but for those that are `moved`.
    fn is_bounded(&self, corner: &[bool], moved: Range<usize>, wave: Wave) -> Verdict {
        let settings = || self.controls.iter().zip(corner).map(|(c, &up)| (c, c.at(up.into())));
        let describe = || -> String {
            let each = settings().enumerate().map(|(index, (control, value))| {
                match moved.contains(&index) {
                    true => format!(", {} moved by {wave:?}", control.name()),
                    false => format!(", {} at {value}", control.name()),
                }
            });
            each.collect()
        };
        let (mut subject, mut rng) = ((self.build)(RATE), Seed(1).rng());
        settings().for_each(|(control, value)| (control.set)(&mut subject, value));
        subject.reset();
        (self.start)(&mut subject);
        // A pitch, for one, is set by the start.
        settings().for_each(|(control, value)| (control.set)(&mut subject, value));

        let block = if moved.is_empty() { STRETCH } else { UPDATE };
        let (mut limit, mut peaks) = (LOUDEST, Vec::new());
        for stretch in 0..MOST_STRETCHES {
            let mut audio =
                if stretch == 0 { Audio::noise(STRETCH) } else { Audio::silence(STRETCH) };
            let [left, right] = &mut audio.0;
            assert_no_alloc(|| {
                for at in (0..STRETCH).step_by(block) {
                    for control in &self.controls[moved.clone()] {
                        let share = wave.share(stretch * STRETCH + at, &mut rng);
                        (control.set)(&mut subject, control.at(share));
                    }
                    subject.run(&mut left[at..][..block], &mut right[at..][..block]);
                }
            });
            let peak = audio.peak();
            require!(peak < limit, "it runs away: the peak reaches {peak}{}", describe());
            peaks.push(peak);
            if peaks.len() >= FEWEST_STRETCHES && peak <= STEADY * peaks[stretch / 2] {
                return Ok(());
            }
            limit = if stretch == 0 { GROWTH * peak.max(1.0) } else { limit };
        }
        // A runaway keeps its pace. An oscillation slows down, and a source may have a long attack.
        let [early, middle, late] =
            [3, 4, 5].map(|fifth| peaks[fifth * MOST_STRETCHES / 5 - 1].ln());
        require!(
            !self.is_effect || late - middle < 0.9 * (middle - early),
            "it runs away: it grows for 10 s without input{}",
            describe()
        );
        Ok(())
    }
}
