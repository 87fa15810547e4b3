//! A generator made ready to play: its voices, its settings, and the choice of a voice for a note.
//!
//! All that a slot allocates is here, so that one box goes to the audio thread and one comes back.

use super::midi::{Channels, Event};
use super::voice::{Hold, Note, Voice};
use super::{ClockRate, EnvSource, FilterType, Setting, steps::Step};
use crate::generator::{Control, Controls, Entry, MAX_CUSTOM_PARAMS};
use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::ops::RangeInclusive;
use dsp_core::{SampleRate, Seed, math, units};

/// The level of every slot before its trim and fader.
const AMPLITUDE: f32 = 0.5;
/// Steps of the golden ratio spread any number of voices evenly round a cycle.
const SWAY_STEP: f32 = 0.618_034;
/// How many keys a slot of one voice remembers, to fall back on.
const REMEMBERED_KEYS: usize = 16;

/// The settings that shape a slot's sound, in real units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sound {
    /// In the order of [`Control::STANDARD`].
    pub(super) standard: [f32; 5],
    pub(super) custom: [f32; MAX_CUSTOM_PARAMS],
    pub(super) filter: FilterType,
    pub(super) env: EnvSource,
    pub(super) clock: ClockRate,
    pub(super) spread: f32,
}

/// A slot's config once it is validated.
pub(super) struct Plan {
    pub(super) entry: Arc<Entry>,
    pub(super) sound: Sound,
    pub(super) steps: Vec<Step>,
    pub(super) clock_voices: usize,
    pub(super) midi_voices: usize,
    pub(super) channels: [bool; 16],
    pub(super) keys: RangeInclusive<u8>,
    pub(super) fixed_pitch: bool,
}

impl Plan {
    pub(super) fn controls(&self, note: &Note) -> Controls {
        let [mut frequency_hz, cutoff_hz, rq, attack_s, decay_s] = self.sound.standard;
        let (mut custom, metadata) = (self.sound.custom, &self.entry.metadata);
        match note.pitch_hz.map(|hz| metadata.pitch_control(hz * note.bend)) {
            Some((Control::Custom(index), value)) => {
                custom[index] = metadata.custom_params[index].nearest(value);
            }
            Some((_, hz)) => frequency_hz = math::clamp_or(hz, Control::key_and_range(0).1, hz),
            None => {}
        }
        Controls {
            frequency_hz,
            cutoff_hz,
            rq,
            attack_s,
            decay_s,
            custom: self.entry.route(custom),
        }
    }
}

pub(super) struct Patch {
    plan: Plan,
    voices: Vec<Voice>,
    gain: f32,
    notes_played: u64,
    /// The keys that are down, oldest first.
    held: Vec<(u8, u8)>,
}

impl Patch {
    pub(super) fn new(rate: SampleRate, plan: Plan, seed: Seed) -> Box<Self> {
        let voice = |index: usize| {
            let generator = plan.entry.build(rate, seed.stream(index as u64));
            Voice::new(rate, generator, index as f32 * SWAY_STEP % 1.0)
        };
        let mut patch = Box::new(Self {
            voices: (0..plan.clock_voices.max(plan.midi_voices)).map(voice).collect(),
            gain: AMPLITUDE * units::db_to_gain(plan.entry.metadata.output_trim_db),
            plan,
            notes_played: 0,
            held: Vec::with_capacity(REMEMBERED_KEYS),
        });
        patch.reset();
        patch
    }

    pub(super) fn reset(&mut self) {
        self.voices.iter_mut().for_each(|voice| voice.reset(&self.plan));
        self.notes_played = 0;
        self.start_source();
    }

    pub(super) fn is_idle(&self) -> bool {
        self.plan.sound.env == EnvSource::Midi && !self.voices.iter().any(Voice::is_awake)
    }

    /// Ends what the last envelope source played, and starts a drone if the new one is off.
    fn start_source(&mut self) {
        self.held.clear();
        self.voices.iter_mut().for_each(Voice::release);
        if self.plan.sound.env == EnvSource::Off && !self.voices[0].drones_by_clock() {
            self.play(Note { hold: Hold::Down, ..Note::NONE });
        }
    }

    /// Carries on the MIDI notes that `old` holds.
    pub(super) fn take_over(&mut self, old: &Self) {
        for Voice { note, .. } in old.voices.iter().filter(|voice| voice.is_awake()) {
            if note.hold != Hold::Released && note.key.is_some_and(|key| self.hears(key)) {
                self.play(*note);
            }
        }
    }

    pub(super) fn set(&mut self, setting: Setting) {
        let Plan { sound, entry, .. } = &mut self.plan;
        match setting {
            Setting::Control(_, value) if value.is_nan() => return,
            Setting::Control(Control::Custom(index), value) => {
                let Some(param) = entry.metadata.custom_params.get(index) else { return };
                sound.custom[index] = param.nearest(value);
            }
            Setting::Control(control, value) => {
                let Some(index) = control.standard_index() else { return };
                sound.standard[index] =
                    math::clamp_or(value, Control::key_and_range(index).1, value);
            }
            Setting::Filter(filter) => sound.filter = filter,
            Setting::Spread(spread) => {
                sound.spread = math::clamp_or(spread, 0.0..=1.0, sound.spread)
            }
            Setting::Clock(clock) => return sound.clock = clock,
            Setting::Env(env) if env != sound.env => {
                sound.env = env;
                return self.start_source();
            }
            _ => return,
        }
        for voice in self.voices.iter_mut().filter(|voice| voice.is_awake()) {
            voice.update(&self.plan);
        }
    }

    /// Gives `note` to the voice that has its key, or a free one, or the least missed.
    fn play(&mut self, note: Note) {
        let count = match self.plan.sound.env {
            EnvSource::Off => 1,
            EnvSource::Clock => self.plan.clock_voices,
            EnvSource::Midi => self.plan.midi_voices,
        };
        let worth = |voice: &&mut Voice| {
            let has_key = note.key.is_some() && voice.note.key == note.key;
            (!has_key, voice.is_awake().then_some((voice.note.hold, voice.serial)))
        };
        if let Some(voice) = self.voices[..count].iter_mut().min_by_key(worth) {
            self.notes_played += 1;
            voice.serial = self.notes_played;
            voice.play(&self.plan, note);
        }
    }

    pub(super) fn pulse(&mut self, pulse: u64) {
        let Sound { env, clock, .. } = self.plan.sound;
        let is_clocked =
            env == EnvSource::Clock || env == EnvSource::Off && self.voices[0].drones_by_clock();
        let Some(tick) = clock.tick_at(pulse).filter(|_| is_clocked) else { return };
        let step = (tick % self.plan.steps.len() as u64) as usize;
        for index in 0..self.plan.steps[step].pitches.len() {
            let Step { ref pitches, velocity, is_tied } = self.plan.steps[step];
            let pitch_hz = pitches[index];
            let is_newest = |voice: &&mut Voice| voice.serial == self.notes_played;
            match self.voices.iter_mut().find(is_newest) {
                Some(voice) if is_tied && voice.is_awake() => {
                    voice.note.pitch_hz = pitch_hz;
                    voice.update(&self.plan);
                }
                _ => self.play(Note { pitch_hz, velocity, hold: Hold::Down, ..Note::NONE }),
            }
        }
    }

    fn hears(&self, (channel, key): (u8, u8)) -> bool {
        let Plan { sound, channels, keys, .. } = &self.plan;
        sound.env == EnvSource::Midi && channels[usize::from(channel)] && keys.contains(&key)
    }

    fn note(&self, key: (u8, u8), velocity: f32, channels: &Channels) -> Note {
        let pitch_hz = (!self.plan.fixed_pitch).then(|| units::note_to_hz(key.1.into()));
        Note { pitch_hz, bend: channels.bend(key.0), velocity, key: Some(key), hold: Hold::Down }
    }

    pub(super) fn midi(&mut self, channel: u8, event: Event, channels: &Channels) {
        match event {
            Event::KeyDown { key, velocity } if self.hears((channel, key)) => {
                self.held.retain(|&held| held != (channel, key));
                if self.held.len() == REMEMBERED_KEYS {
                    self.held.remove(0);
                }
                self.held.push((channel, key));
                return self.play(self.note((channel, key), velocity, channels));
            }
            Event::KeyDown { .. } => return,
            Event::KeyUp { key } => {
                self.held.retain(|&held| held != (channel, key));
                let (lead, is_mono) = (self.voices[0].note, self.plan.midi_voices == 1);
                if let Some(&earlier) = self.held.last()
                    && is_mono
                    && lead.key == Some((channel, key))
                {
                    self.voices[0].note = self.note(earlier, lead.velocity, channels);
                    return self.voices[0].update(&self.plan);
                }
            }
            Event::AllKeysUp | Event::Silence => self.held.retain(|held| held.0 != channel),
            Event::Controllers => {}
        }
        for voice in &mut self.voices {
            let Some((_, key)) = voice.note.key.filter(|key| key.0 == channel) else { continue };
            let is_lifted = event == Event::KeyUp { key } || event == Event::AllKeysUp;
            if is_lifted && voice.note.hold == Hold::Down {
                voice.note.hold = Hold::Pedal;
            }
            if event == Event::Silence || voice.note.hold == Hold::Pedal && !channels.pedal(channel)
            {
                voice.release();
            }
            if voice.is_awake() && voice.note.bend != channels.bend(channel) {
                voice.note.bend = channels.bend(channel);
                voice.update(&self.plan);
            }
        }
    }

    pub(super) fn rest_silent_voices(&mut self) {
        self.voices.iter_mut().for_each(|voice| voice.rest_if_silent(&self.plan));
    }

    /// Adds at most a chunk to the channels.
    pub(super) fn add_to(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.voices.iter_mut().for_each(|voice| voice.add_to(&self.plan, left, right, self.gain));
    }
}
