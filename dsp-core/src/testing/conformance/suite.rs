//! What the checks share: how the subject is built and played.

use super::script::{Audio, Cue};
use super::subject::{Action, Control, Subject};
use crate::testing::{RATE, assert_no_alloc};
use crate::{Processor, SampleRate};
use core::cell::OnceCell;
use std::{boxed::Box, string::String, vec::Vec};

pub(super) const BLOCK: &[usize] = &[64];
/// A change may make a jump of this share of the peak.
pub(super) const CLICK: f32 = 0.05;

/// The outcome of a check: nothing, or what is wrong.
pub(super) type Verdict = Result<(), String>;

/// Ends a check with a message, unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(std::format!($($message)+));
        }
    };
}
pub(super) use require;

pub(super) struct Suite {
    pub(super) build: Box<dyn Fn(SampleRate) -> Subject>,
    pub(super) is_effect: bool,
    pub(super) start: Action,
    pub(super) stop: Option<Action>,
    pub(super) controls: Vec<Control>,
    pub(super) events: Vec<(&'static str, Action)>,
    pub(super) seconds: f32,
    pub(super) lowest_rate_hz: u32,
    pub(super) is_random: bool,
    pub(super) has_noise: bool,
    input: OnceCell<Audio>,
}

impl Control {
    pub(super) fn cue(&self, frame: usize, value: f32) -> Cue<'_> {
        (frame, Box::new(move |subject| (self.set)(subject, value)))
    }
}

impl Suite {
    pub(super) fn new(build: Box<dyn Fn(SampleRate) -> Subject>, is_effect: bool) -> Self {
        Self {
            build,
            is_effect,
            start: Box::new(|_| ()),
            stop: None,
            controls: Vec::new(),
            events: Vec::new(),
            seconds: 0.5,
            lowest_rate_hz: SampleRate::MIN.get(),
            is_random: false,
            has_noise: false,
            input: OnceCell::new(),
        }
    }

    #[track_caller]
    pub(super) fn index_of(&self, key: &str) -> usize {
        match self.controls.iter().position(|control| control.name() == key) {
            Some(index) => index,
            None => panic!("no control is called `{key}`; call `params` first"),
        }
    }

    /// A later control takes the place of one with its name.
    pub(super) fn add(&mut self, control: Control) {
        match self.controls.iter_mut().find(|other| other.name() == control.name()) {
            Some(other) => *other = control,
            None => self.controls.push(control),
        }
    }

    pub(super) fn frames(&self) -> usize {
        RATE.frames(self.seconds) as usize
    }

    /// An effect's input, which for a source is something to overwrite.
    pub(super) fn input(&self) -> &Audio {
        self.input.get_or_init(|| Audio::probe(RATE, self.frames()))
    }

    pub(super) fn play(
        &self,
        subject: &mut Subject,
        mut audio: Audio,
        cues: &[Cue],
        blocks: &[usize],
    ) -> Audio {
        assert_no_alloc(|| audio.play(subject, cues, blocks));
        audio
    }

    pub(super) fn play_new(&self, audio: &Audio, cues: &[Cue]) -> Audio {
        self.play(&mut (self.build)(RATE), audio.clone(), cues, BLOCK)
    }

    pub(super) fn started(&self) -> Vec<Cue<'_>> {
        Vec::from([(0, Box::new(&self.start) as _)])
    }

    /// The start, with a control at rest at `value`.
    pub(super) fn started_at<'a>(&'a self, control: &'a Control, value: f32) -> Vec<Cue<'a>> {
        Vec::from([
            control.cue(0, value),
            (0, Box::new(Subject::reset)),
            (0, Box::new(&self.start)),
        ])
    }

    /// The start, each control to both ends, each event and the stop, spread over the render.
    pub(super) fn performance(&self) -> Vec<Cue<'_>> {
        let mut cues = self.started();
        for control in &self.controls {
            cues.extend(control.ends().map(|value| control.cue(0, value)));
        }
        let events = self.events.iter().map(|event| &event.1).chain(&self.stop);
        cues.extend(events.map(|event| (0, Box::new(event) as _)));
        let gap = (self.frames() / (cues.len() + 1)) | 1;
        cues.iter_mut().enumerate().for_each(|(index, cue)| cue.0 = index * gap);
        cues
    }
}
