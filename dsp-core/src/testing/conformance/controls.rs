//! Each control does something, and moving it makes nothing louder than its settings are at rest.

use super::script::{Audio, Cue};
use super::subject::Control;
use super::suite::{Suite, Verdict, require};
use crate::{block, testing::RATE, units};
use std::{boxed::Box, vec::Vec};

/// The two ends of a control must be this share of the peak (-80 dB) apart somewhere.
const LEAST_EFFECT: f32 = 1e-4;
/// Levels are taken over this long.
const LEVEL_S: f32 = 0.02;
/// How much louder an effect may get. Its input is steady noise.
const EFFECT_BURST_DB: f32 = 4.0;
/// The same for a source, whose partials may meet in phase, or pass through a resonance.
const SOURCE_BURST_DB: f32 = 6.0;

impl Suite {
    pub(super) fn acts(&self, control: &Control, values: [f32; 2]) -> Verdict {
        // A release needs a level that falls.
        let mut input = self.input().clone();
        input.0.iter_mut().for_each(|channel| block::scale(&mut channel[self.frames() / 2..], 0.1));
        let acts = |context: Option<(&Control, f32)>| {
            let [low, high] =
                values.map(|value| self.play_new(&input, &self.two_notes(control, value, context)));
            let least = LEAST_EFFECT * low.peak().max(high.peak());
            (0..low.frames()).any(|frame| low.distance(&high, frame) > least)
        };
        // A control may need another: a glide time does nothing until the pitch moves.
        let others = self.controls.iter().filter(|other| other.name() != control.name());
        let mut contexts = others.flat_map(|other| other.ends().map(|end| (other, end)));
        require!(
            acts(None) || contexts.any(|context| acts(Some(context))),
            "{} has no effect: it sounds the same at each of {values:?}",
            control.name()
        );
        Ok(())
    }

    /// Two starts, each event and the stop, with `control` at `value` and another as in `context`.
    fn two_notes<'a>(
        &'a self,
        control: &'a Control,
        value: f32,
        context: Option<(&'a Control, f32)>,
    ) -> Vec<Cue<'a>> {
        let eighth = self.frames() / 8;
        let mut cues = Vec::new();
        for at in [0, 3 * eighth] {
            cues.push(control.cue(at, value));
            cues.push((at, Box::new(&self.start)));
            cues.push(control.cue(at + eighth / 2, value));
            cues.extend(context.map(|(other, value)| other.cue(at + eighth, value)));
        }
        cues.extend(self.events.iter().map(|event| (5 * eighth, Box::new(&event.1) as _)));
        cues.extend(self.stop.iter().map(|stop| (6 * eighth, Box::new(stop) as _)));
        cues
    }

    pub(super) fn never_bursts(&self, control: &Control, [low, high]: [f32; 2]) -> Verdict {
        let input = Audio::noise(self.frames());
        let level_db = |cues: &[Cue]| {
            let frames = RATE.frames(LEVEL_S) as usize;
            units::gain_to_db(self.play_new(&input, cues).loudest_rms(frames))
        };
        let [up_db, down_db] = [(low, high), (high, low)].map(|(from, to)| {
            let mut cues = self.started_at(control, from);
            cues.push(control.cue(self.frames() / 3, to));
            level_db(&cues)
        });
        let burst_db = |value| up_db.max(down_db) - level_db(&self.started_at(control, value));
        let between = [0.5, 0.25, 0.75, 0.125, 0.06, 0.03, 0.015].map(|share| control.at(share));
        let values = [high, low].into_iter().chain(between);
        let allowed_db = if self.is_effect { EFFECT_BURST_DB } else { SOURCE_BURST_DB };
        require!(
            values.clone().any(|value| burst_db(value) < allowed_db),
            "{} bursts: a change is {:.1} dB louder than any setting at rest",
            control.name(),
            values.map(burst_db).fold(f32::MAX, f32::min)
        );
        Ok(())
    }
}
