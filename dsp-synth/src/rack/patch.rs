//! An instrument made ready to play in a slot: its voices and inserts, and what plays them.
//!
//! All that a slot allocates is here, so that one box goes to the audio thread and one comes back.

use super::{ClockRate, EnvSource, FilterType, MAX_VOICES, Setting, SlotVoice, steps::Step};
use crate::poly::{Channels, Ensemble, Seat, VoiceMode};
use crate::{catalog::Listing, generator::Control, play::Playable};
use alloc::{sync::Arc, vec::Vec};
use core::ops::RangeInclusive;
use dsp_core::block::{self, CHUNK};
use dsp_core::event::{NoteAction, NoteEvent};
use dsp_core::{
    math,
    param::{ParamInfo, ParamType},
    prelude::*,
};
use dsp_mix::Inserts;

/// A slot's config once it is validated.
pub(super) struct Plan {
    pub(super) listing: Arc<Listing>,
    /// The table of its voices, with the config's values as the defaults.
    pub(super) params: Arc<[ParamInfo]>,
    pub(super) env: EnvSource,
    pub(super) clock: ClockRate,
    pub(super) steps: Vec<Step>,
    pub(super) clock_voices: usize,
    pub(super) midi_voices: usize,
    pub(super) channels: [bool; 16],
    pub(super) keys: RangeInclusive<u8>,
    pub(super) fixed_pitch: bool,
}

impl Plan {
    /// The settings of the sound, as a panel shows them.
    pub(super) fn settings(&self) -> Vec<Setting> {
        let value = |row: usize| self.params[row].default;
        let rows = (0..Control::STANDARD.len()).chain(SlotVoice::KNOBS..);
        let sliders = self.listing.metadata().controls().zip(rows);
        let switches = [
            Setting::Filter(FilterType::from_number(value(SlotVoice::FILTER))),
            Setting::Env(self.env),
            Setting::Clock(self.clock),
            Setting::Spread(value(SlotVoice::SPREAD)),
            Setting::Sustain(value(SlotVoice::SUSTAIN)),
            Setting::Transpose(value(SlotVoice::TRANSPOSE)),
        ];
        sliders
            .map(|(control, row)| Setting::Control(control, value(row)))
            .chain(switches)
            .collect()
    }
}

pub(super) struct Patch {
    pub(super) plan: Plan,
    pub(super) voices: Ensemble<SlotVoice, Vec<Seat<SlotVoice>>, { MAX_VOICES as usize }>,
    pub(super) inserts: Inserts,
}

impl Patch {
    pub(super) fn new(rate: SampleRate, plan: Plan, inserts: Inserts, seed: Seed) -> Self {
        let seat = |index: usize| {
            let mut voice =
                SlotVoice::new(&plan.listing, &plan.params, rate, seed.stream(index as u64), index);
            voice.fixed_pitch = plan.fixed_pitch;
            Seat::new(voice)
        };
        let seats = (0..plan.clock_voices.max(plan.midi_voices)).map(seat).collect();
        let mut voices = Ensemble::new(seats).with_gain(plan.listing.slot_gain());
        voices.allocator.rotates = false;
        let mut patch = Self { plan, voices, inserts };
        patch.start_source();
        patch
    }

    pub(super) fn latency_frames(&self) -> usize {
        self.voices.latency_frames() + self.inserts.latency_frames()
    }

    /// Delays it to line up with slots of this latency.
    pub(super) fn aligned(self, latency_frames: usize) -> Self {
        let frames = latency_frames.saturating_sub(self.voices.latency_frames());
        Self { inserts: self.inserts.padded_to(frames), ..self }
    }

    pub(super) fn reset(&mut self) {
        self.voices.reset();
        self.inserts.reset();
        self.start_source();
    }

    pub(super) fn is_idle(&self) -> bool {
        self.plan.env == EnvSource::Midi && self.voices.is_idle() && self.inserts.is_idle()
    }

    pub(super) fn set_env(&mut self, env: EnvSource) {
        if core::mem::replace(&mut self.plan.env, env) != env {
            self.start_source();
        }
    }

    /// Ends what the last envelope source played, and starts a drone if the new one is off.
    fn start_source(&mut self) {
        let (env, is_clocked) = (self.plan.env, self.voices.first().drones_by_clock());
        let Ensemble { allocator, bank, .. } = &mut self.voices;
        bank.voices_mut().for_each(|voice| voice.env = env);
        allocator.release_all(bank);
        (allocator.mode, allocator.limit) = match (env, self.plan.midi_voices) {
            (EnvSource::Off, _) => (VoiceMode::Poly, 1),
            (EnvSource::Clock, _) => (VoiceMode::Poly, self.plan.clock_voices),
            (EnvSource::Midi, 1) => (VoiceMode::Mono, 1),
            (EnvSource::Midi, voices) => (VoiceMode::Poly, voices),
        };
        if env == EnvSource::Off && !is_clocked {
            allocator.step(None, 1.0, false, bank);
        }
    }

    /// Joins a rack that is at `frame`, and carries on the MIDI notes that `old` holds.
    pub(super) fn take_over(&mut self, old: Option<&Self>, channels: &Channels, frame: u64) {
        self.voices.into_chunk = (frame % CHUNK as u64) as usize;
        self.voices.allocator.channels = channels.clone();
        for event in old.into_iter().flat_map(|old| old.voices.allocator.held(&old.voices.bank)) {
            self.handle(event);
        }
    }

    /// Plays the step that is due on a pulse of the clock, and returns its velocity.
    pub(super) fn pulse(&mut self, pulse: u64) -> Option<f32> {
        let Plan { env, clock, ref steps, .. } = self.plan;
        let is_clocked = env == EnvSource::Clock
            || env == EnvSource::Off && self.voices.first().drones_by_clock();
        let tick = clock.tick_at(pulse).filter(|_| is_clocked)?;
        let Step { ref pitches, velocity, is_tied } = steps[(tick % steps.len() as u64) as usize];
        let Ensemble { allocator, bank, .. } = &mut self.voices;
        pitches.iter().for_each(|&pitch| allocator.step(pitch, velocity, is_tied, bank));
        (!pitches.is_empty() && !is_tied).then_some(velocity)
    }

    /// Returns the velocity of a note that this starts.
    pub(super) fn handle(&mut self, event: NoteEvent) -> Option<f32> {
        let Plan { env, channels, keys, .. } = &self.plan;
        if event.channel.is_some_and(|channel| !channels[usize::from(channel).min(15)]) {
            return None;
        }
        let velocity = match event.action {
            NoteAction::On { pitch, velocity } if velocity > 0.0 => {
                let key = math::clamp(math::round(pitch), 0.0, 127.0) as u8;
                Some(
                    (*env == EnvSource::Midi && keys.contains(&key))
                        .then_some(velocity.min(1.0))?,
                )
            }
            _ => None,
        };
        self.voices.handle(event);
        velocity
    }

    /// Adds at most a chunk to the channels.
    pub(super) fn add_to(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.inserts.is_empty() {
            return self.voices.add_to(left, right);
        }
        let [own_left, own_right] = &mut [[0.0; CHUNK]; 2];
        let (own_left, own_right) = (&mut own_left[..left.len()], &mut own_right[..left.len()]);
        self.voices.add_to(own_left, own_right);
        self.inserts.process(own_left, own_right);
        block::add(left, own_left);
        block::add(right, own_right);
    }
}
