//! The description of a bus.

use super::{ducker::DuckShape, id::BusId};
use crate::{Inserts, IntoAnyEffect};
use alloc::vec::Vec;
use dsp_core::{dynamics::Limiter, math, prelude::*};

/// How a bus is to be set up: inserts, ducking, pan, fader, limiter and sends, in the order of the
/// signal.
///
/// ```
/// use dsp_core::{combinator::Gain, prelude::*};
/// use dsp_mix::{Mixer, Strip};
///
/// let rate = SampleRate::new(48_000)?;
/// let (mixer, mut remote) = Mixer::with_remote(rate, 8);
/// let room = remote.add_bus(Strip::new().with_insert("trim", Gain::new(rate, 0.5)))?;
/// let speech = remote.add_bus(Strip::new().with_send(room, 0.2))?;
/// let music = remote.add_bus(Strip::new().ducked_by(speech).with_duck_depth_db(9.0))?;
/// remote.set_param(room, "trim.gain_db", -12.0)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Strip {
    pub(super) inserts: Option<Inserts>,
    pub(super) keys: Vec<BusId>,
    pub(super) duck: DuckShape,
    pub(super) pan: f32,
    pub(super) gain_db: f32,
    ceiling_db: Option<f32>,
    pub(super) output: Option<BusId>,
    pub(super) sends: Vec<(BusId, f32)>,
}

impl Strip {
    /// A bus that goes to the master as it is.
    pub fn new() -> Self {
        Self {
            inserts: None,
            keys: Vec::new(),
            duck: DuckShape::DEFAULT,
            pan: 0.0,
            gain_db: 0.0,
            ceiling_db: None,
            output: None,
            sends: Vec::new(),
        }
    }

    /// Adds a mono or stereo effect after any others. Its keys start with `name` and a dot.
    pub fn with_insert<Layout>(mut self, name: &str, effect: impl IntoAnyEffect<Layout>) -> Self {
        let effect = effect.into_any_effect();
        let inserts = self.inserts.take().unwrap_or_else(|| Inserts::new(effect.sample_rate()));
        self.with_inserts(inserts.with(name, effect))
    }

    /// Takes a whole chain, such as one built from a file, in place of any effects so far.
    pub fn with_inserts(self, inserts: Inserts) -> Self {
        Self { inserts: Some(inserts), ..self }
    }

    /// Sets the fader, clamped to -80 (silence) ..= 24.
    pub fn with_gain_db(self, gain_db: f32) -> Self {
        Self { gain_db, ..self }
    }

    /// Sets the position, from -1 (left) to 1 (right), at equal power.
    pub fn with_pan(self, pan: f32) -> Self {
        Self { pan, ..self }
    }

    /// Puts a true-peak [`Limiter`] after the fader, with this ceiling in dBTP.
    pub fn with_ceiling_db(self, ceiling_db: f32) -> Self {
        Self { ceiling_db: Some(ceiling_db), ..self }
    }

    /// Makes it part of the group `bus`, in place of going straight to the master.
    pub fn routed_to(self, bus: BusId) -> Self {
        Self { output: Some(bus), ..self }
    }

    /// Also sends a linear `level` of it, clamped to 0..=1, to `bus`, from after the fader. Give 0
    /// for a send that is to be [turned up](crate::MixerRemote::set_send) later.
    pub fn with_send(mut self, bus: BusId, level: f32) -> Self {
        self.sends.retain(|&(other, _)| other != bus);
        self.sends.push((bus, level));
        self
    }

    /// Turns it down while `key` sounds, after that one's fader. It may have several keys.
    #[doc(alias = "sidechain")]
    pub fn ducked_by(mut self, key: BusId) -> Self {
        self.keys.push(key);
        self
    }

    /// Sets by how much it is ducked, clamped to ±80, of either sign. The default is 12.
    pub fn with_duck_depth_db(mut self, depth_db: f32) -> Self {
        self.duck.depth_db = math::clamp_or(depth_db.abs(), 0.0..=80.0, self.duck.depth_db);
        self
    }

    /// Sets the peak above which a key sounds, clamped to -120..=24. The default is -40.
    pub fn with_duck_threshold_db(mut self, level_db: f32) -> Self {
        self.duck.threshold_db = math::clamp_or(level_db, -120.0..=24.0, self.duck.threshold_db);
        self
    }

    /// Sets the time to the full depth, clamped to 0.001..=60. The default is 0.03.
    pub fn with_duck_attack_s(mut self, attack_s: f32) -> Self {
        self.duck.attack_s = math::clamp_or(attack_s, 0.001..=60.0, self.duck.attack_s);
        self
    }

    /// Sets how long it stays down after the key, clamped to 0..=60. The default is 0.2.
    pub fn with_duck_hold_s(mut self, hold_s: f32) -> Self {
        self.duck.hold_s = math::clamp_or(hold_s, 0.0..=60.0, self.duck.hold_s);
        self
    }

    /// Sets the time back from the full depth, clamped to 0.001..=60. The default is 0.5.
    pub fn with_duck_release_s(mut self, release_s: f32) -> Self {
        self.duck.release_s = math::clamp_or(release_s, 0.001..=60.0, self.duck.release_s);
        self
    }

    pub(super) fn limiter(&self, rate: SampleRate) -> Option<Limiter> {
        self.ceiling_db.map(|ceiling_db| Limiter::new(rate, ceiling_db))
    }

    /// The latency from its input to its output.
    pub(super) fn latency_frames(&self, rate: SampleRate) -> usize {
        let limiter = self.limiter(rate).map_or(0, |limiter| limiter.latency_frames());
        self.inserts.as_ref().map_or(0, Inserts::latency_frames).saturating_add(limiter)
    }
}

impl Default for Strip {
    fn default() -> Self {
        Self::new()
    }
}
