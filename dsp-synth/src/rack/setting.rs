//! What can be changed in a slot while it plays.

use super::ClockRate;
use crate::generator::Control;

/// Defines a switch whose positions print as, and parse from, their labels in a rack file.
macro_rules! labelled {
    ($(#[$doc:meta])* pub enum $name:ident {
        $($(#[$meta:meta])* $variant:ident = $label:literal,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$meta])* #[cfg_attr(feature = "serde", serde(rename = $label))] $variant,)*
        }

        impl $name {
            /// Every position, in order.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in a rack file.
            pub fn label(self) -> &'static str {
                match self {
                    $(Self::$variant => $label,)*
                }
            }
        }

        impl core::fmt::Display for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.pad(self.label())
            }
        }

        impl core::str::FromStr for $name {
            type Err = dsp_core::config::ConfigError;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let is_meant = |position: &&Self| dsp_core::name::same(position.label(), text);
                Self::ALL.iter().find(is_meant).copied().ok_or_else(|| {
                    let labels = [$($label),*].join(", ");
                    Self::Err::new("", alloc::format!("`{text}` is not one of {labels}"))
                })
            }
        }
    };
}

labelled! {
    /// The slot's filter. Each falls by 12 dB an octave, or 6 on both sides of a band.
    pub enum FilterType {
        /// A low-pass with a gain of 1 / RES at the cutoff.
        #[default]
        LowPass = "lp",
        /// A high-pass with a gain of 1 / RES at the cutoff.
        HighPass = "hp",
        /// A band-pass with a peak of 0 dB, and a width of RES times the cutoff.
        BandPass = "bp",
        /// A notch of that width.
        Notch = "notch",
        /// A Butterworth low-pass, which RES does not touch.
        PlainLowPass = "lp2",
        /// No filter.
        Off = "off",
    }
}

dsp_core::choices!(FilterType {
    LowPass = "lp",
    HighPass = "hp",
    BandPass = "bp",
    Notch = "notch",
    PlainLowPass = "lp2",
    Off = "off",
});

labelled! {
    /// What triggers a slot.
    pub enum EnvSource {
        /// Nothing: the slot drones.
        Off = "off",
        /// The rack's clock.
        #[default]
        Clock = "clk",
        /// MIDI notes. Releasing a key damps its note, unless the sustain pedal is down.
        Midi = "midi",
    }
}

/// A change to a slot. A number is clamped to its range, and NaN is ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Setting {
    /// A slider, in real units. [`Param::value_at`](crate::generator::Param::value_at) maps a
    /// position to those. ATK and DEC count from the next note.
    Control(Control, f32),
    /// The filter.
    Filter(FilterType),
    /// The source of triggers. A change releases the notes that sound.
    Env(EnvSource),
    /// The clock rate.
    Clock(ClockRate),
    /// How far a mono generator sways between the sides, from 0 to 1.
    Spread(f32),
    /// The fader, from -96 to 24.
    GainDb(f32),
    /// From -1 (left) to 1 (right).
    Pan(f32),
    /// Whether the slot is silenced. It keeps playing unheard.
    Mute(bool),
    /// The send to the rack's echo, from 0 to 1.
    Echo(f32),
    /// The send to the rack's reverb, from 0 to 1.
    Reverb(f32),
    /// The level at which a held MIDI key stays after the decay, from 0 to 1. It counts from the
    /// next note.
    Sustain(f32),
    /// How long a note takes to slide from the pitch of the last, from 0 to 10.
    GlideS(f32),
    /// Semitones, from -48 to 48.
    Transpose(f32),
}
