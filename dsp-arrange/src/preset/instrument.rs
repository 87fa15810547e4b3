//! The instruments that a part can use, and the controls of each.

use dsp_synth::instrument as synth;

/// What plays a part: an instrument of [`dsp_synth::instrument`], or a transition's noise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Instrument {
    /// A layered club kick. It drives the sidechain.
    Kick,
    /// A long, pure kick. It drives the sidechain.
    Kick808,
    /// A kick heard only through a huge dark room.
    Rumble,
    /// A snare, or without its snap a tom.
    Snare,
    /// A clap.
    Clap,
    /// Closed and open hats, or without their metal a shaker.
    Hats,
    /// Struck metal.
    Metal,
    /// A squelching bass with accents and slides.
    Acid,
    /// A round bass or lead.
    Sh101,
    /// A sine, the lowest of the three bands of bass.
    Sub,
    /// The middle band of bass.
    RollingBass,
    /// The top band of bass.
    TopBass,
    /// A hard, hollow bass.
    FmBass,
    /// A sung vowel.
    VocalChop,
    /// A growling stereo bass for long notes.
    Reese,
    /// A swooping stereo lead.
    Hoover,
    /// A stereo supersaw pluck.
    Arp,
    /// Stereo chords, and the only instrument that plays several notes at once.
    Pad,
    /// Resonant noise that climbs through each note.
    Riser,
    /// Soft noise that swells through each note.
    Whoosh,
    /// A burst of noise played backwards, which peaks as each note ends.
    Impact,
    /// A burst of noise that dies away through each note.
    Crash,
}

impl Instrument {
    /// The General MIDI key of a drum or a transition's noise; `None` for a pitched instrument.
    pub const fn drum_key(self) -> Option<u8> {
        match self {
            Self::Rumble => Some(35),
            Self::Kick | Self::Kick808 => Some(36),
            Self::Snare => Some(38),
            Self::Clap => Some(39),
            Self::Hats => Some(42),
            Self::Crash => Some(49),
            Self::Impact => Some(52),
            Self::Whoosh => Some(55),
            Self::Metal => Some(56),
            Self::Riser => Some(57),
            _ => None,
        }
    }

    pub(crate) fn is_kick(self) -> bool {
        matches!(self, Self::Kick | Self::Kick808)
    }

    pub(crate) fn is_transition(self) -> bool {
        matches!(self, Self::Riser | Self::Whoosh | Self::Impact | Self::Crash)
    }
}

/// Declares [`Control`] from a table of its names and the widest range that any instrument takes.
macro_rules! controls {
    ($($(#[$doc:meta])* $control:ident, $name:literal, $min:literal..=$max:literal;)*) => {
        /// A setting of an instrument. Each is the instrument's own `set_*` method of that name,
        /// which may clamp it further.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
        #[non_exhaustive]
        pub enum Control {
            $($(#[$doc])* #[doc = concat!("From ", $min, " to ", $max, ".")] $control,)*
        }

        impl Control {
            pub(super) fn name(self) -> &'static str {
                match self {
                    $(Self::$control => $name,)*
                }
            }

            pub(super) fn range(self) -> core::ops::RangeInclusive<f32> {
                match self {
                    $(Self::$control => $min..=$max,)*
                }
            }
        }
    };
}

controls! {
    /// A drum's pitch. Without it, kicks and rumbles are tuned to the key.
    TuneHz, "tune_hz", 25.0..=3500.0;
    /// The filter's cutoff. For a pitched instrument, sections and the sweep move it from here.
    CutoffHz, "cutoff_hz", 50.0..=16000.0;
    /// The filter's resonance.
    Resonance, "resonance", 0.0..=1.0;
    /// How far each note opens the filter.
    EnvelopeOctaves, "envelope_octaves", 0.0..=5.0;
    /// The time in which a note swells.
    AttackS, "attack_s", 0.003..=8.0;
    /// The length of a hit, or of a note's filter sweep.
    DecayS, "decay_s", 0.02..=8.0;
    /// The length of an open hat.
    OpenDecayS, "open_decay_s", 0.1..=4.0;
    /// The time from the end of a note to silence.
    ReleaseS, "release_s", 0.01..=16.0;
    /// The instrument's own overdrive.
    Drive, "drive", 0.0..=1.0;
    /// How far apart the oscillators lie.
    DetuneCents, "detune_cents", 0.0..=100.0;
    /// A kick's click.
    Click, "click", 0.0..=1.0;
    /// A kick's gated reverb.
    Room, "room", 0.0..=1.0;
    /// A snare's wires.
    Snap, "snap", 0.0..=1.0;
    /// The hats' balance of noise and metal.
    Metal, "metal", 0.0..=1.0;
    /// How many partials struck metal has.
    Brightness, "brightness", 0.0..=1.0;
    /// The strength of the acid's accents.
    Accent, "accent", 0.0..=1.0;
    /// The acid's waveform, from a saw to a square.
    Square, "square", 0.0..=1.0;
    /// The level of the oscillator an octave down.
    Sub, "sub", 0.0..=1.0;
    /// The modulator's pitch over the note's.
    Ratio, "ratio", 0.5..=12.0;
    /// The depth of frequency modulation.
    Index, "index", 0.0..=16.0;
    /// The vowel, from "oo" to "ee".
    Vowel, "vowel", 0.0..=1.0;
    /// The depth of the hoover's swoop.
    BendSemitones, "bend_semitones", 0.0..=24.0;
}

/// An instrument that takes [`Control`]s.
pub(crate) trait Patch {
    /// Sets `control`, if the instrument has it.
    fn set(&mut self, control: Control, value: f32);
}

/// Joins each instrument's controls to its setters.
macro_rules! patches {
    ($($instrument:ident: $($control:ident $setter:ident),*;)*) => {
        impl Instrument {
            /// The controls that it has.
            pub const fn controls(self) -> &'static [Control] {
                match self {
                    $(Self::$instrument => &[$(Control::$control),*],)*
                    Self::Riser | Self::Whoosh | Self::Impact | Self::Crash => &[],
                }
            }
        }

        $(impl Patch for synth::$instrument {
            fn set(&mut self, control: Control, value: f32) {
                match control {
                    $(Control::$control => self.$setter(value),)*
                    _ => {}
                }
            }
        })*
    };
}

patches! {
    Kick: TuneHz set_tune_hz, DecayS set_decay_s, Drive set_drive, Click set_click, Room set_room;
    Kick808: TuneHz set_tune_hz, DecayS set_decay_s, Drive set_drive, Click set_click;
    Rumble: TuneHz set_tune_hz, CutoffHz set_cutoff_hz, DecayS set_decay_s, Drive set_drive;
    Snare: TuneHz set_tune_hz, DecayS set_decay_s, Snap set_snap;
    Clap: TuneHz set_tune_hz, DecayS set_decay_s;
    Hats: CutoffHz set_cutoff_hz, DecayS set_decay_s, OpenDecayS set_open_decay_s, Metal set_metal;
    Metal: TuneHz set_tune_hz, DecayS set_decay_s, Brightness set_brightness;
    Acid: CutoffHz set_cutoff_hz, Resonance set_resonance, EnvelopeOctaves set_envelope_octaves,
        DecayS set_decay_s, Drive set_drive, Accent set_accent, Square set_square;
    Sh101: CutoffHz set_cutoff_hz, Resonance set_resonance, EnvelopeOctaves set_envelope_octaves,
        DecayS set_decay_s, Sub set_sub;
    Sub: ReleaseS set_release_s, Drive set_drive;
    RollingBass: CutoffHz set_cutoff_hz, Resonance set_resonance,
        EnvelopeOctaves set_envelope_octaves, DecayS set_decay_s, Drive set_drive;
    TopBass: CutoffHz set_cutoff_hz, DecayS set_decay_s, Drive set_drive;
    FmBass: CutoffHz set_cutoff_hz, DecayS set_decay_s, Drive set_drive, Ratio set_ratio,
        Index set_index;
    VocalChop: CutoffHz set_cutoff_hz, ReleaseS set_release_s, Vowel set_vowel;
    Reese: CutoffHz set_cutoff_hz, AttackS set_attack_s, ReleaseS set_release_s, Drive set_drive,
        DetuneCents set_detune_cents;
    Hoover: CutoffHz set_cutoff_hz, DetuneCents set_detune_cents, BendSemitones set_bend_semitones;
    Arp: CutoffHz set_cutoff_hz, Resonance set_resonance, EnvelopeOctaves set_envelope_octaves,
        DecayS set_decay_s, ReleaseS set_release_s, DetuneCents set_detune_cents;
    Pad: CutoffHz set_cutoff_hz, AttackS set_attack_s, ReleaseS set_release_s,
        DetuneCents set_detune_cents;
}
