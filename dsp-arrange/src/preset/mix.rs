//! What the parts share: the sidechain, the two sends and the master.

use alloc::vec::Vec;
use core::ops::RangeInclusive;
use dsp_core::config::{ConfigError, check_range};
use dsp_mix::{EffectCatalog, EffectConfig, Inserts};

/// Declares settings that a file may give in part, each with its default.
macro_rules! settings {
    ($(#[$doc:meta])* $name:ident {
        $($(#[$field_doc:meta])* $field:ident: $type:ty = $default:expr,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }
    };
}

settings! {
    /// The sidechain and the sends.
    Mix {
        /// The shape of the dip that each kick makes.
        ducking: Ducking = Ducking::default(),
        /// The echo.
        echo: EchoSend = EchoSend::default(),
        /// The reverb.
        reverb: ReverbSend = ReverbSend::default(),
        /// Raises or lowers all transition sounds, -60 to 12.
        transitions_db: f32 = 0.0,
    }
}

settings! {
    /// The dip that follows each note of a kick drum. Each [`Sound`](super::Sound) has its depths.
    Ducking {
        /// The time to the bottom, 0.001 to 0.1. Up to 5 ms is tight; 20 ms breathes.
        attack_s: f32 = 0.005,
        /// The time back up, 0.02 to 2.
        release_s: f32 = 0.32,
        /// Where the low band ends and the high band begins, 60 to 2000.
        crossover_hz: f32 = 300.0,
        /// The depth for the echo and reverb, 0 to 1.
        sends: f32 = 0.5,
    }
}

settings! {
    /// An echo in tempo. A little of it goes on to the reverb.
    EchoSend {
        /// The time between repeats, 0.125 to 4.
        beats: f32 = 0.75,
        /// The gain from one repeat to the next, 0 to 0.95.
        feedback: f32 = 0.45,
        /// How fast the repeats darken, 0 to 1.
        damping: f32 = 0.3,
        /// Whether the repeats alternate between the sides.
        ping_pong: bool = true,
        /// Up to 16 effects on its return.
        #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
        effects: Vec<EffectConfig> = Vec::new(),
    }
}

settings! {
    /// A reverb.
    ReverbSend {
        /// The time to fall by 60 dB, 0.1 to 20.
        decay_s: f32 = 2.5,
        /// How much sooner the treble dies, 0 to 1.
        damping: f32 = 0.45,
        /// The wait before it answers, 0 to 0.25.
        pre_delay_s: f32 = 0.02,
        /// Keeps what is below this out of it, 20 to 2000.
        low_cut_hz: f32 = 250.0,
        /// Up to 16 effects on its return.
        #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
        effects: Vec<EffectConfig> = Vec::new(),
    }
}

settings! {
    /// The master: high-pass, equaliser, width, 3:1 compressor, gain, soft clip and limiter.
    Master {
        /// Gains from -24 to 24 for the bands between 20, 40, 90, 200, 500, 2000, 5000, 12000 and
        /// 20000 Hz.
        eq_db: [f32; 8] = [0.0; 8],
        /// Scales the difference between the channels, 0 (mono) to 4. The sub is always mono.
        width: f32 = 1.0,
        /// The compressor's threshold, -60 to 12.
        threshold_db: f32 = -9.0,
        /// The gain into the soft clip and limiter, -60 to 36, which sets the loudness.
        gain_db: f32 = 6.0,
        /// The highest true peak in dBTP, -24 to 0.
        ceiling_db: f32 = -1.0,
        /// Up to 16 effects ahead of all the rest.
        #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
        effects: Vec<EffectConfig> = Vec::new(),
    }
}

impl Mix {
    pub(crate) fn validate(&self, catalog: &EffectCatalog) -> Result<(), ConfigError> {
        let Self { ducking, echo, reverb, transitions_db } = self;
        check_range("ducking.attack_s", ducking.attack_s, 0.001..=0.1)?;
        check_range("ducking.release_s", ducking.release_s, 0.02..=2.0)?;
        check_range("ducking.crossover_hz", ducking.crossover_hz, 60.0..=2000.0)?;
        check_range("ducking.sends", ducking.sends, 0.0..=1.0)?;
        check_range("echo.beats", echo.beats, 0.125..=4.0)?;
        check_range("echo.feedback", echo.feedback, 0.0..=0.95)?;
        check_range("echo.damping", echo.damping, 0.0..=1.0)?;
        check_range("reverb.decay_s", reverb.decay_s, 0.1..=20.0)?;
        check_range("reverb.damping", reverb.damping, 0.0..=1.0)?;
        check_range("reverb.pre_delay_s", reverb.pre_delay_s, 0.0..=0.25)?;
        check_range("reverb.low_cut_hz", reverb.low_cut_hz, 20.0..=2000.0)?;
        Inserts::validate(&echo.effects, catalog).map_err(|e| e.in_field("echo"))?;
        Inserts::validate(&reverb.effects, catalog).map_err(|e| e.in_field("reverb"))?;
        check_range("transitions_db", *transitions_db, -60.0..=12.0)
    }
}

impl Master {
    /// The range of [`gain_db`](Self::gain_db).
    pub const GAIN_DB: RangeInclusive<f32> = -60.0..=36.0;

    pub(crate) fn validate(&self, catalog: &EffectCatalog) -> Result<(), ConfigError> {
        for (band, &gain_db) in self.eq_db.iter().enumerate() {
            check_range("", gain_db, -24.0..=24.0).map_err(|e| e.in_item("eq_db", band))?;
        }
        Inserts::validate(&self.effects, catalog)?;
        check_range("width", self.width, 0.0..=4.0)?;
        check_range("threshold_db", self.threshold_db, -60.0..=12.0)?;
        check_range("gain_db", self.gain_db, Self::GAIN_DB)?;
        check_range("ceiling_db", self.ceiling_db, -24.0..=0.0)
    }
}
