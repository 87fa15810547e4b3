//! One note's worth of a slot: a generator and its post-chain.

use super::{EnvSource, patch::Plan, post_chain::PostChain};
use crate::generator::{Amplitude, Drone, Generator, Output};
use alloc::boxed::Box;
use dsp_core::block::{self, CHUNK};
use dsp_core::{SampleRate, math};

/// How often a held key triggers a generator that has `midi_retrig`.
const RETRIGGER_HZ: f32 = 30.0;

/// What a voice plays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Note {
    /// `None` is the slot's own pitch.
    pub(super) pitch_hz: Option<f32>,
    /// The pitch wheel, as a ratio.
    pub(super) bend: f32,
    pub(super) velocity: f32,
    /// The MIDI channel and key, if it has them.
    pub(super) key: Option<(u8, u8)>,
    pub(super) hold: Hold,
}

/// What keeps a note from being damped, from the first to be stolen to the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hold {
    Released,
    Pedal,
    /// A key is down, or the note came from the clock or is a drone.
    Down,
}

impl Note {
    pub(super) const NONE: Self =
        Self { pitch_hz: None, bend: 1.0, velocity: 1.0, key: None, hold: Hold::Released };
}

pub(super) struct Voice {
    generator: Box<dyn Generator>,
    chain: PostChain,
    pub(super) note: Note,
    /// The number of the note in its slot; the oldest is stolen first.
    pub(super) serial: u64,
    is_awake: bool,
    drone: Drone,
    rate: SampleRate,
    frames_since_trigger: u64,
}

impl Voice {
    pub(super) fn new(rate: SampleRate, generator: Box<dyn Generator>, sway_phase: f32) -> Self {
        Self {
            chain: PostChain::new(rate, generator.amplitude() == Amplitude::Shared, sway_phase),
            generator,
            note: Note::NONE,
            serial: 0,
            is_awake: false,
            drone: Drone::Held,
            rate,
            frames_since_trigger: 0,
        }
    }

    pub(super) fn is_awake(&self) -> bool {
        self.is_awake
    }

    pub(super) fn drones_by_clock(&self) -> bool {
        self.drone == Drone::Clocked
    }

    /// Hands on the slot's settings and the note's pitch.
    pub(super) fn update(&mut self, plan: &Plan) {
        let controls = plan.controls(&self.note);
        self.generator.set_controls(&controls);
        self.drone = self.generator.drone(&controls);
        self.chain.set(&plan.sound);
    }

    pub(super) fn play(&mut self, plan: &Plan, note: Note) {
        self.note = note;
        self.update(plan);
        if !self.is_awake {
            self.chain.clear();
            if self.chain.has_envelope() {
                self.generator.reset();
            }
        }
        self.is_awake = true;
        self.trigger(plan);
    }

    fn trigger(&mut self, plan: &Plan) {
        self.frames_since_trigger = 0;
        self.generator.trigger(self.note.velocity);
        self.chain.trigger(&plan.sound, self.note.velocity, plan.sound.env == EnvSource::Off);
    }

    pub(super) fn release(&mut self) {
        if self.note.hold != Hold::Released {
            self.note.hold = Hold::Released;
            self.generator.release();
            self.chain.release();
        }
    }

    pub(super) fn reset(&mut self, plan: &Plan) {
        (self.note, self.serial, self.is_awake) = (Note::NONE, 0, false);
        self.update(plan);
        self.generator.reset();
        self.chain.reset();
    }

    /// The frames until the note is struck again, if it repeats.
    fn frames_to_repeat(&self, plan: &Plan) -> Option<u64> {
        let hz = match (self.note.hold, plan.sound.env, self.drone) {
            (Hold::Down, EnvSource::Off, Drone::Repeated { hz }) => math::clamp(hz, 0.01, 100.0),
            (Hold::Down, EnvSource::Midi, _) if plan.entry.metadata.midi_retrig => RETRIGGER_HZ,
            _ => return None,
        };
        Some(self.rate.frames(1.0 / hz).saturating_sub(self.frames_since_trigger))
    }

    /// Stops rendering if there is nothing more to hear. Called on a fixed grid of frames, so
    /// that the block length never decides where a generator stops.
    pub(super) fn rest_if_silent(&mut self, plan: &Plan) {
        if self.is_awake && self.frames_to_repeat(plan).is_none() {
            self.is_awake = !self.chain.is_silent(self.generator.is_idle());
        }
    }

    /// Adds at most a chunk to the channels.
    pub(super) fn add_to(&mut self, plan: &Plan, left: &mut [f32], right: &mut [f32], gain: f32) {
        let mut start = 0;
        while self.is_awake && start < left.len() {
            if self.frames_to_repeat(plan) == Some(0) {
                self.trigger(plan);
            }
            let wanted = (left.len() - start) as u64;
            let frames = self.frames_to_repeat(plan).map_or(wanted, |due| due.min(wanted)) as usize;
            let [own_left, own_right] = &mut [[0.0; CHUNK]; 2];
            let (own_left, own_right) = (&mut own_left[..frames], &mut own_right[..frames]);
            let is_stereo = Output::fill(&mut *self.generator, own_left, own_right);
            self.chain.process(own_left, own_right, is_stereo);
            block::add_scaled(&mut left[start..], own_left, gain);
            block::add_scaled(&mut right[start..], own_right, gain);
            self.frames_since_trigger += frames as u64;
            start += frames;
        }
    }
}
