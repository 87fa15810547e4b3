//! When an agent sounds.

use super::{LIFE_S, UNIT};
use crate::Band;
use dsp_core::config::{ConfigError, check_range};

/// What starts an agent's notes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phonation {
    /// A note at birth, and more after random gaps.
    #[default]
    Interval,
    /// A note on every so many beats.
    Clock,
    /// Short grains: about four times as many, and more where the pitch is consonant.
    Field,
    /// One note for life. It ignores density, beat sync, legato and sociality.
    Hold,
    /// Silence.
    None,
}

/// The timing of an agent's notes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PhonationControl {
    /// Fixed at birth.
    pub kind: Phonation,
    /// From 0 (half a note a second) to 1 (four); 0.5 by default.
    pub density: f32,
    /// How closely notes keep to the beat, from 0 to 1; 0.5 by default.
    pub beat_sync: f32,
    /// From 0, where a note fills a tenth of its gap, to 1, where it fills all; 0.5 by default.
    pub legato: f32,
    /// From -1 (it sounds when others rest) to 1 (it joins in with them); 0 by default.
    pub sociality: f32,
}

impl Default for PhonationControl {
    fn default() -> Self {
        Self {
            kind: Phonation::Interval,
            density: 0.5,
            beat_sync: 0.5,
            legato: 0.5,
            sociality: 0.0,
        }
    }
}

impl PhonationControl {
    pub(super) fn validate(&self) -> Result<(), ConfigError> {
        check_range("density", self.density, UNIT)?;
        check_range("beat_sync", self.beat_sync, UNIT)?;
        check_range("legato", self.legato, UNIT)?;
        check_range("sociality", self.sociality, -1.0..=1.0)
    }
}

/// What gives an agent its beat, and shapes its level over time. It is fixed at birth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Articulation {
    /// A beat of its own, which the rhythms pull into step. This is the default.
    Entrain(Entrainment),
    /// A life of fixed length, on the theta beat.
    Sequenced {
        /// The time until it fades, from 0.001 s to a day.
        duration_s: f32,
    },
    /// A level that swells and sinks every 5 to 15 seconds, on the theta beat.
    Drone {
        /// How far it sinks, from 0 to 1.
        sway: f32,
    },
}

impl Default for Articulation {
    fn default() -> Self {
        Self::Entrain(Entrainment::default())
    }
}

impl Articulation {
    /// The band that the beat follows.
    #[inline]
    pub(crate) fn band(&self) -> Band {
        match self {
            Self::Entrain(senses) => senses.band(),
            _ => Band::Theta,
        }
    }

    pub(super) fn validate(&self) -> Result<(), ConfigError> {
        match *self {
            Self::Entrain(entrainment) => entrainment.validate(),
            Self::Sequenced { duration_s } => check_range("duration_s", duration_s, LIFE_S),
            Self::Drone { sway } => check_range("sway", sway, UNIT),
        }
    }
}

/// An agent's sensitivity to each band of the [`Rhythms`](crate::Rhythms), from 0 to 1.
///
/// Its beat follows delta or theta, whichever it is more sensitive to, by Kuramoto's rule.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entrainment {
    /// To the pulse, which also accents notes; 0 by default.
    pub delta: f32,
    /// To the pulse's subdivision; 1 by default.
    pub theta: f32,
    /// To alpha, as a tremolo; 0 by default.
    pub alpha: f32,
    /// To beta, as a flutter that grows with dissonance; 0 by default.
    pub beta: f32,
    /// The rate of its beat when left alone, from 0.1 to 30. By default it is within 8% of the
    /// band's.
    pub rhythm_hz: Option<f32>,
    /// How far a held note dips between beats, from 0, the default, to 1.
    pub throb: f32,
}

impl Default for Entrainment {
    fn default() -> Self {
        Self { delta: 0.0, theta: 1.0, alpha: 0.0, beta: 0.0, rhythm_hz: None, throb: 0.0 }
    }
}

impl Entrainment {
    #[inline]
    pub(crate) fn band(&self) -> Band {
        if self.delta > self.theta { Band::Delta } else { Band::Theta }
    }

    fn validate(&self) -> Result<(), ConfigError> {
        check_range("delta", self.delta, UNIT)?;
        check_range("theta", self.theta, UNIT)?;
        check_range("alpha", self.alpha, UNIT)?;
        check_range("beta", self.beta, UNIT)?;
        check_range("throb", self.throb, UNIT)?;
        self.rhythm_hz.map_or(Ok(()), |hz| check_range("rhythm_hz", hz, 0.1..=30.0))
    }
}

/// The shape of a note. Times are from 0 to 60 s, and the shortest are lengthened to avoid clicks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Envelope {
    /// The time to the peak. A held note also takes this long, up to a second, to leave a pitch.
    pub attack_s: f32,
    /// The time from there to the sustain level.
    pub decay_s: f32,
    /// From 0 to 1.
    pub sustain: f32,
    /// The time to silence at the end of a note or a life.
    pub release_s: f32,
}

impl Envelope {
    /// Attack, decay, sustain and release, in the usual order.
    pub const fn adsr(attack_s: f32, decay_s: f32, sustain: f32, release_s: f32) -> Self {
        Self { attack_s, decay_s, sustain, release_s }
    }

    pub(super) fn suiting(phonation: Phonation) -> Self {
        match phonation {
            Phonation::Interval | Phonation::Clock => Self::adsr(0.005, 0.4, 0.3, 0.25),
            Phonation::Field => Self::adsr(0.008, 0.08, 0.3, 0.08),
            Phonation::Hold | Phonation::None => Self::adsr(0.02, 0.1, 1.0, 0.3),
        }
    }

    pub(super) fn validate(&self) -> Result<(), ConfigError> {
        check_range("attack_s", self.attack_s, 0.0..=60.0)?;
        check_range("decay_s", self.decay_s, 0.0..=60.0)?;
        check_range("sustain", self.sustain, UNIT)?;
        check_range("release_s", self.release_s, 0.0..=60.0)
    }
}
