//! An agent as seen from outside.

use super::Agent;
use crate::{Group, species::Genotype};

/// One agent at one moment, from [`Ecosystem::agents`](crate::Ecosystem::agents).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AgentState {
    /// Counts births from 0.
    pub id: u64,
    /// The `id` of its parent, if it has one.
    pub parent: Option<u64>,
    /// The group that it belongs to.
    pub group: Group,
    /// When it was born.
    pub born_s: f64,
    /// The pitch that it was born on.
    pub start_hz: f32,
    /// Its pitch, without vibrato or jitter.
    pub hz: f32,
    /// Its amplitude now, which is 0 between notes.
    pub level: f32,
    /// From -1 (left) to 1 (right).
    pub pan: f32,
    /// From 0 to 1.
    pub energy: f32,
    /// How well it fitted the others when it last looked, from 0 to 1. Alone, it has 1.
    pub consonance: f32,
    /// The phase of its beat, from 0 up to 1.
    pub beat_phase: f32,
    /// How many notes it has begun.
    pub notes: u32,
    /// Its timbre.
    pub genotype: Genotype,
    /// Whether it is in its last fade.
    pub is_dying: bool,
}

impl Agent {
    pub(crate) fn state(&self) -> AgentState {
        AgentState {
            id: self.origin.id,
            parent: self.origin.parent,
            group: self.origin.group,
            born_s: self.origin.born_s,
            start_hz: self.start_hz,
            hz: self.pitch.hz(),
            level: self.tone.level,
            pan: self.pan,
            energy: self.vitals.energy(),
            consonance: self.consonance,
            beat_phase: self.articulator.phase(),
            notes: self.notes,
            genotype: *self.voice.genes(),
            is_dying: self.is_dying,
        }
    }
}
