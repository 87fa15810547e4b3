//! The ten sliders of a slot: five that every generator has, and five of its own.

use super::Param;
use core::ops::RangeInclusive;

/// One slider. [`Metadata::param`](super::Metadata::param) gives its label, range and curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Control {
    /// FRQ: 20 to 8000 Hz.
    Frequency,
    /// CUT: 20 to 16000 Hz.
    Cutoff,
    /// RES: 1 / Q, from 1 down to 0.1.
    Resonance,
    /// ATK: 0.0001 to 2 s.
    Attack,
    /// DEC: 0.01 to 10 s.
    Decay,
    /// P1 to P5, counted from 0.
    Custom(usize),
}

/// The key, label, range and default of each standard control.
const TABLE: [(&str, &str, RangeInclusive<f32>, f32); 5] = [
    ("frq", "FRQ", 20.0..=8_000.0, 220.0),
    ("cut", "CUT", 20.0..=16_000.0, 16_000.0),
    ("res", "RES", 0.1..=1.0, 1.0),
    ("atk", "ATK", 0.0001..=2.0, 0.002),
    ("dec", "DEC", 0.01..=10.0, 1.0),
];

impl Control {
    /// FRQ to DEC.
    pub const STANDARD: [Self; 5] =
        [Self::Frequency, Self::Cutoff, Self::Resonance, Self::Attack, Self::Decay];

    /// The place of a standard control in [`STANDARD`](Self::STANDARD).
    pub(crate) fn standard_index(self) -> Option<usize> {
        Self::STANDARD.iter().position(|&control| control == self)
    }

    /// The key and range of a standard control.
    pub(crate) fn key_and_range(index: usize) -> (&'static str, RangeInclusive<f32>) {
        let (key, _, range, _) = &TABLE[index];
        (key, range.clone())
    }

    pub(super) fn standard_param(index: usize, default: Option<f32>) -> Param {
        let (key, label, range, usual) = &TABLE[index];
        let param = Param::new(key, label, range.clone(), default.unwrap_or(*usual));
        match Self::STANDARD[index] {
            Self::Frequency => param.exp().with_unit("Hz").with_tooltip("Frequency"),
            Self::Cutoff => param.exp().with_unit("Hz").with_tooltip("Filter cutoff"),
            Self::Resonance => param.inverted().with_tooltip("Filter resonance, as 1/Q"),
            Self::Attack => param.exp().with_unit("s").with_tooltip("Attack time"),
            _ => param.exp().with_unit("s").with_tooltip("Decay time"),
        }
    }
}
