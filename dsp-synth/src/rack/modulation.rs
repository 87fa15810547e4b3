//! The modulators at work. They are read once a chunk, and each target glides by itself.

use super::layout::{Layout, Place};
use super::{Modulator, ModulatorKind, ModulatorShape, RackConfig, clock::Clock, desk::Desk};
use alloc::{boxed::Box, string::String, vec::Vec};
use dsp_core::config::ConfigError;
use dsp_core::event::{Expression, NoteAction, NoteEvent};
use dsp_core::modulation::{Lfo, LfoShape};
use dsp_core::{SampleRate, Seed, block::CHUNK, math, units};
use dsp_mix::{MAX_MODULATORS, Routing};

/// A follower reads 1 at this peak, which is a slot's usual level.
const FULL_PEAK: f32 = 0.5;
/// A wander repeats after so many cycles, which keeps its phase fine enough in an `f32`.
const RANDOM_CYCLES: f64 = 4096.0;
/// The controllers that reach us as other events.
const PEDAL: u8 = 64;
const TIMBRE: u8 = 74;

pub(super) struct Modulation {
    rate: SampleRate,
    modulators: Vec<(Modulator, Seed)>,
    values: [f32; MAX_MODULATORS],
    pub(super) routing: Routing,
    /// The slot, the row of its voices and the amount of each route from a note's own velocity.
    by_velocity: Vec<(usize, usize, f32)>,
}

impl Modulation {
    /// Validates the modulators and the routes.
    pub(super) fn new(
        rate: SampleRate,
        config: &RackConfig,
        layout: &Layout,
        seed: Seed,
    ) -> Result<Box<Self>, ConfigError> {
        for (name, modulator) in &config.modulators {
            modulator.validate().map_err(|error| error.in_field(name).in_field("modulators"))?;
        }
        let names: Vec<_> = config.modulators.keys().collect();
        let mut routes = Routing::resolve(&config.routes, &names, &layout.params)?;
        let with_seed = |(name, modulator): (&String, &Modulator)| (*modulator, seed.named(name));
        let modulators: Vec<_> = config.modulators.iter().map(with_seed).collect();
        let mut by_velocity = Vec::new();
        routes.retain(|&(from, to, amount)| match (modulators[from].0, layout.places[to]) {
            (
                Modulator { kind: ModulatorKind::Velocity, slot: None, .. },
                Place::Voice { slot, row },
            ) => {
                by_velocity.push((slot, row, amount));
                false
            }
            _ => true,
        });
        let routing = Routing::new(rate, &routes, &layout.params);
        Ok(Box::new(Self { rate, modulators, values: [0.0; MAX_MODULATORS], routing, by_velocity }))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.modulators.is_empty()
    }

    /// Takes hold of its targets. The modulators that `old` has too stay where they are.
    pub(super) fn attach(&mut self, desk: &mut Desk, old: Option<&Self>) {
        for (modulator, value) in self.modulators.iter().zip(&mut self.values) {
            let mut before = old.into_iter().flat_map(|old| old.modulators.iter().zip(old.values));
            *value = before.find(|(other, _)| *other == modulator).map_or(0.0, |(_, value)| value);
        }
        for (index, slot) in desk.slots.iter_mut().enumerate() {
            let follows = |(modulator, _): &(Modulator, _)| {
                modulator.kind == ModulatorKind::Follower
                    && modulator.slot == Some(index as u32 + 1)
            };
            slot.peak = self.modulators.iter().any(follows).then_some(0.0);
            for voice in slot.playing().into_iter().flat_map(|patch| patch.voices.bank.voices_mut())
            {
                voice.velocity_depths.fill(0.0);
                for &(_, row, amount) in self.by_velocity.iter().filter(|route| route.0 == index) {
                    voice
                        .velocity_depths
                        .get_mut(row)
                        .into_iter()
                        .for_each(|depth| *depth += amount);
                }
            }
        }
        self.routing.attach(desk);
        self.routing.apply(&self.values, desk);
    }

    /// Sets the targets as they are on the first frame.
    pub(super) fn reset(&mut self, desk: &mut Desk, clock: &Clock) {
        self.values.fill(0.0);
        desk.slots.iter_mut().for_each(|slot| slot.peak = slot.peak.map(|_| 0.0));
        self.tick(desk, clock);
    }

    fn each(&mut self) -> impl Iterator<Item = (&Modulator, &mut f32)> {
        self.modulators.iter().map(|(modulator, _)| modulator).zip(&mut self.values)
    }

    /// A slot, counted from 0, starts a note.
    pub(super) fn hear_note(&mut self, slot: usize, velocity: f32) {
        for (modulator, value) in self.each().filter(|(m, _)| m.kind == ModulatorKind::Velocity) {
            if modulator.slot.is_none_or(|own| own as usize == slot + 1) {
                *value = velocity;
            }
        }
    }

    pub(super) fn hear(&mut self, event: NoteEvent) {
        use {Expression::*, ModulatorKind as Kind};
        for (modulator, value) in self.each() {
            if modulator.channel.zip(event.channel).is_some_and(|(own, other)| own - 1 != other) {
                continue;
            }
            let new = match (modulator.kind, modulator.number, event.action) {
                (Kind::Cc | Kind::Pressure, _, NoteAction::ResetControllers) => 0.0,
                (Kind::Cc, Some(PEDAL), NoteAction::Pedal(is_down)) => is_down.into(),
                (kind, own, NoteAction::Express { expression, .. }) => {
                    match (kind, own, expression) {
                        (Kind::Pressure, _, Pressure(x)) | (Kind::Cc, Some(TIMBRE), Timbre(x)) => x,
                        (Kind::Cc, Some(own), Controller { number, value }) if own == number => {
                            value
                        }
                        _ => continue,
                    }
                }
                _ => continue,
            };
            *value = math::clamp_or(new, 0.0..=1.0, *value);
        }
    }

    /// Reads the modulators at the start of a chunk, and sets the targets.
    pub(super) fn tick(&mut self, desk: &mut Desk, clock: &Clock) {
        let rate = self.rate;
        for (&(modulator, seed), value) in self.modulators.iter().zip(&mut self.values) {
            match modulator.kind {
                ModulatorKind::Lfo | ModulatorKind::Random => {
                    *value = wave(&modulator, seed, rate, clock)
                }
                ModulatorKind::Follower => {
                    let peak = modulator.slot.and_then(|slot| desk.slots[slot as usize - 1].peak);
                    *value = follow(&modulator, *value, peak.unwrap_or(0.0), rate);
                }
                _ => {}
            }
        }
        desk.slots.iter_mut().for_each(|slot| slot.peak = slot.peak.map(|_| 0.0));
        self.routing.apply(&self.values, desk);
    }
}

/// It is worked out from the clock alone, so it follows a host's transport.
fn wave(modulator: &Modulator, seed: Seed, rate: SampleRate, clock: &Clock) -> f32 {
    let cycles = match modulator.hz {
        Some(hz) => hz * rate.seconds(clock.frame()),
        None => clock.beat() / modulator.beats.unwrap_or(4.0),
    };
    let (shape, period) = match (modulator.kind, modulator.shape.unwrap_or_default()) {
        (ModulatorKind::Random, _) => (LfoShape::Random(seed), RANDOM_CYCLES),
        (_, ModulatorShape::Sine) => (LfoShape::Sine, 1.0),
        (_, ModulatorShape::Triangle) => (LfoShape::Triangle, 1.0),
        (_, ModulatorShape::Saw) => (LfoShape::Saw, 1.0),
        (_, ModulatorShape::Square) => (LfoShape::Square, 1.0),
    };
    let phase = (cycles + modulator.phase.unwrap_or(0.0)) % period;
    Lfo::new(rate, shape, 0.0).with_phase(phase as f32).advance(0)
}

/// A step of a one-pole filter from `level` towards the last chunk's `peak`.
fn follow(modulator: &Modulator, level: f32, peak: f32, rate: SampleRate) -> f32 {
    let heard = (peak * units::db_to_gain(modulator.gain_db.unwrap_or(0.0)) / FULL_PEAK).min(1.0);
    let time_s = if heard > level {
        modulator.attack_s.unwrap_or(0.005)
    } else {
        modulator.release_s.unwrap_or(0.15)
    };
    let level =
        math::lerp(heard, level, math::exp(-(CHUNK as f32) / (time_s * rate.hz()).max(1.0)));
    if level < 1e-6 { 0.0 } else { level }
}
