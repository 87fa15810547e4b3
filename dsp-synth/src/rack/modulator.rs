//! A source of modulation as plain data.

use super::SLOTS;
use alloc::format;
use dsp_core::config::{ConfigError, check_range};

labelled! {
    /// What a [`Modulator`] is.
    pub enum ModulatorKind {
        /// A wave from -1 to 1. It takes `beats` or `hz`, `shape` and `phase`.
        #[default]
        Lfo = "lfo",
        /// A smooth wander from -1 to 1, to a new value in each cycle. It takes `beats` or `hz`.
        Random = "random",
        /// The level of a `slot` ahead of its fader, from 0 to 1 at a peak of -6 dBFS. It takes
        /// `attack_s`, `release_s` and `gain_db`.
        Follower = "follower",
        /// From 0 to 1. For the settings of a slot's sound it is that of each note; for the rest,
        /// and if a `slot` is given, that of the newest.
        Velocity = "velocity",
        /// The MIDI controller `number`, from 0 to 1. It takes a `channel`.
        Cc = "cc",
        /// Aftertouch, from 0 to 1. It takes a `channel`.
        Pressure = "pressure",
    }
}

labelled! {
    /// The wave of an LFO, as in [`LfoShape`](dsp_core::modulation::LfoShape).
    pub enum ModulatorShape {
        /// A sine.
        #[default]
        Sine = "sine",
        /// A triangle.
        Triangle = "triangle",
        /// A rising ramp.
        Saw = "saw",
        /// High for the first half of each cycle.
        Square = "square",
    }
}

/// Declares the fields that only some kinds take, each with its range.
macro_rules! modulator {
    ($($(#[$doc:meta])* $field:ident: $type:ty $(, $range:expr)? => $($kind:ident)|+;)*) => {
        /// A signal that [routes](dsp_mix::Route) take to parameters. Its [kind](ModulatorKind)
        /// says which other fields it takes.
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(deny_unknown_fields))]
        #[non_exhaustive]
        pub struct Modulator {
            /// What it is: `type` in a file.
            #[cfg_attr(feature = "serde", serde(rename = "type"))]
            pub kind: ModulatorKind,
            $(
                $(#[$doc])*
                #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
                pub $field: Option<$type>,
            )*
        }

        impl Modulator {
            fn check_fields(&self) -> Result<(), ConfigError> {
                $(if let Some(_value) = self.$field {
                    if !matches!(self.kind, $(ModulatorKind::$kind)|+) {
                        let problem = format!("means nothing to the type `{}`; leave it out", self.kind);
                        return Err(ConfigError::new(stringify!($field), problem));
                    }
                    $(check_range(stringify!($field), _value, $range)?;)?
                })*
                Ok(())
            }
        }
    };
}

modulator! {
    /// The length of a cycle on the rack's clock, from 0.0625 to 1024; 4 by default.
    beats: f64, 0.0625..=1024.0 => Lfo | Random;
    /// Cycles a second, apart from the clock: 0.001 to 50.
    hz: f64, 0.001..=50.0 => Lfo | Random;
    /// The wave; a sine by default.
    shape: ModulatorShape => Lfo;
    /// How far into its cycle it starts, from 0 to 1.
    phase: f64, 0.0..=1.0 => Lfo;
    /// The slot that it listens to, from 1 to 8.
    slot: u32, 1..=SLOTS as u32 => Follower | Velocity;
    /// The time constant of a rise, from 0 to 10; 0.005 by default.
    attack_s: f32, 0.0..=10.0 => Follower;
    /// The time constant of a fall, from 0 to 10; 0.15 by default.
    release_s: f32, 0.0..=10.0 => Follower;
    /// A gain on what it hears, from -24 to 48.
    gain_db: f32, -24.0..=48.0 => Follower;
    /// The controller, from 0 to 119; 1 is the modulation wheel.
    number: u8, 0..=119 => Cc;
    /// The MIDI channel, from 1 to 16; any by default.
    channel: u8, 1..=16 => Cc | Pressure;
}

impl Modulator {
    /// One of this kind, with no other field set.
    pub fn new(kind: ModulatorKind) -> Self {
        Self { kind, ..Self::default() }
    }

    /// A sine with one cycle in each `beats`.
    pub fn lfo(beats: f64) -> Self {
        Self { beats: Some(beats), ..Self::new(ModulatorKind::Lfo) }
    }

    /// A wander to a new value in each `beats`.
    pub fn random(beats: f64) -> Self {
        Self { beats: Some(beats), ..Self::new(ModulatorKind::Random) }
    }

    /// The level of a slot, counted from 1 as in a route.
    pub fn follower(slot: u32) -> Self {
        Self { slot: Some(slot), ..Self::new(ModulatorKind::Follower) }
    }

    /// A MIDI controller on any channel.
    pub fn cc(number: u8) -> Self {
        Self { number: Some(number), ..Self::new(ModulatorKind::Cc) }
    }

    pub(super) fn validate(&self) -> Result<(), ConfigError> {
        self.check_fields()?;
        let (field, problem) = match *self {
            Self { beats: Some(_), hz: Some(_), .. } => ("hz", "is given beside `beats`; keep one"),
            Self { kind: ModulatorKind::Follower, slot: None, .. } => {
                ("slot", "is missing; name the slot to follow, from 1 to 8")
            }
            Self { kind: ModulatorKind::Cc, number: None, .. } => {
                ("number", "is missing; give the controller, from 0 to 119")
            }
            _ => return Ok(()),
        };
        Err(ConfigError::new(field, problem))
    }
}
