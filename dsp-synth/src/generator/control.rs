//! The ten sliders of a slot: five that every generator has, and five of its own.

use dsp_core::param::ParamInfo;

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

impl Control {
    /// FRQ to DEC.
    pub const STANDARD: [Self; 5] =
        [Self::Frequency, Self::Cutoff, Self::Resonance, Self::Attack, Self::Decay];

    /// Those, with their usual defaults.
    pub(crate) const TABLE: [ParamInfo; 5] = [
        ParamInfo::new("frq", 20.0, 8_000.0, 220.0)
            .exp()
            .with_unit("Hz")
            .with_description("Frequency"),
        ParamInfo::new("cut", 20.0, 16_000.0, 16_000.0)
            .exp()
            .with_unit("Hz")
            .with_description("Filter cutoff"),
        ParamInfo::new("res", 0.1, 1.0, 1.0)
            .inverted()
            .with_description("Filter resonance, as 1/Q"),
        ParamInfo::new("atk", 0.0001, 2.0, 0.002)
            .exp()
            .with_unit("s")
            .with_description("Attack time"),
        ParamInfo::new("dec", 0.01, 10.0, 1.0).exp().with_unit("s").with_description("Decay time"),
    ];

    /// The place of a standard control in [`STANDARD`](Self::STANDARD).
    pub(crate) fn standard_index(self) -> Option<usize> {
        Self::STANDARD.iter().position(|&control| control == self)
    }

    pub(crate) fn info(self) -> Option<ParamInfo> {
        self.standard_index().map(|index| Self::TABLE[index])
    }
}
