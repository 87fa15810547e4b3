//! The voices around the pitch.

use super::{Canvas, Curve, Custom, pitch::check_items, progress};
use crate::Phase;
use alloc::{vec, vec::Vec};
use dsp_core::config::ConfigError;
use dsp_core::math;

const MAX_VOICES: u32 = 16;
/// With `phase_offset_enable`, each voice trails the one before by this much.
const LAG_S: f32 = 0.0012;

/// One oscillator of a gesture.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Voice {
    /// Its pitch.
    pub hz: Curve,
    /// Its amplitude. The squares of the built-in harmonies' gains sum to 1.
    pub gain: Curve,
}

/// How one pitch becomes up to 16 voices.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)
)]
#[non_exhaustive]
pub enum Harmony {
    /// A cluster whose voices converge on two notes.
    ClusterToInterval {
        /// From 2 to 16; fractions are dropped.
        num_voices_base: f32,
        /// Added at full tension.
        #[cfg_attr(feature = "serde", serde(default))]
        num_voices_tension_scale: f32,
        /// From one voice to the next, from 0.05 to 12.
        cluster_semitone_spacing: f32,
        /// The two notes.
        resolve_interval_type: Resolution,
        /// When they converge.
        resolve_phase: Phase,
    },
    /// A unison that fans out into a chord.
    UnisonToChord {
        /// The chord, which repeats in higher octaves if there are more voices than notes.
        chord_type: Chord,
        /// From 1 to 16.
        num_voices: u32,
        /// When it fans out.
        spread_phase: Phase,
    },
    /// A cluster with random gaps.
    DenseCluster {
        /// From 1 to 16.
        num_voices: u32,
        /// The narrowest gap, from 0.05.
        semitone_spacing_min: f32,
        /// The widest gap, up to 12.
        semitone_spacing_max: f32,
    },
    /// Fixed ratios of the pitch.
    HarmonicStack {
        /// How many of the ratios to use, at most.
        num_voices: u32,
        /// From 1/16 to 32.
        interval_ratios: Vec<f32>,
        /// Whether each voice trails the one before by 1.2 ms.
        #[cfg_attr(feature = "serde", serde(default))]
        phase_offset_enable: bool,
    },
    /// Voices of your own. Their `hz` is multiplied by the pitch, so give ratios.
    #[cfg_attr(feature = "serde", serde(skip))]
    Custom(Custom<Vec<Voice>>),
}

/// The interval that a cluster ends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Resolution {
    /// A tritone if the tension is over 0.5, and a minor second if not.
    Muddy,
    /// 1 semitone.
    MinorSecond,
    /// 3 semitones.
    MinorThird,
    /// 4 semitones.
    MajorThird,
    /// 6 semitones.
    Tritone,
    /// 7 semitones.
    Fifth,
    /// 12 semitones.
    Octave,
}

impl Resolution {
    fn semitones(self, tension: f32) -> f32 {
        match self {
            Self::Muddy if tension > 0.5 => 6.0,
            Self::Muddy | Self::MinorSecond => 1.0,
            Self::MinorThird => 3.0,
            Self::MajorThird => 4.0,
            Self::Tritone => 6.0,
            Self::Fifth => 7.0,
            Self::Octave => 12.0,
        }
    }
}

/// A chord in root position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Chord {
    /// 0, 4 and 7 semitones.
    Major,
    /// 0, 3 and 7.
    Minor,
    /// 0, 5 and 7.
    Suspended,
    /// 0, 4 and 8.
    Augmented,
    /// 0, 3, 6 and 9.
    Diminished,
    /// 0, 4, 7 and 11.
    MajorSeventh,
    /// 0, 3, 7 and 10.
    MinorSeventh,
    /// 0, 4, 7 and 10.
    DominantSeventh,
}

impl Chord {
    fn semitones(self, voice: u32) -> f32 {
        let notes: &[u32] = match self {
            Self::Major => &[0, 4, 7],
            Self::Minor => &[0, 3, 7],
            Self::Suspended => &[0, 5, 7],
            Self::Augmented => &[0, 4, 8],
            Self::Diminished => &[0, 3, 6, 9],
            Self::MajorSeventh => &[0, 4, 7, 11],
            Self::MinorSeventh => &[0, 3, 7, 10],
            Self::DominantSeventh => &[0, 4, 7, 10],
        };
        (notes[voice as usize % notes.len()] + 12 * (voice / notes.len() as u32)) as f32
    }
}

impl Voice {
    /// A voice from its two curves.
    pub fn new(hz: Curve, gain: Curve) -> Self {
        Self { hz, gain }
    }
}

impl Harmony {
    /// The voices that follow `pitch`.
    pub fn draw(&self, pitch: &Curve, canvas: &mut Canvas) -> Vec<Voice> {
        let Canvas { tension, phases, .. } = *canvas;
        let equal_power = |count: u32| Curve::constant(1.0 / libm::sqrtf(count as f32));
        let fixed = |ratio: f32, lag_s: f32| {
            let pitch = pitch.clone();
            Curve::new(move |t| ratio * pitch.at((t - lag_s).max(0.0)))
        };
        let moving = |[from, to]: [f32; 2], phase: Phase| {
            let (pitch, span) = (pitch.clone(), phases.span_s(phase));
            Curve::new(move |t| {
                let semitones = math::lerp(from, to, math::smoothstep(progress(&span, t)));
                pitch.at(t) * math::exp2(semitones * (1.0 / 12.0))
            })
        };
        match *self {
            Self::ClusterToInterval {
                num_voices_base,
                num_voices_tension_scale,
                cluster_semitone_spacing,
                resolve_interval_type,
                resolve_phase,
            } => {
                let count = (num_voices_base + tension * num_voices_tension_scale) as u32;
                let count = count.clamp(2, MAX_VOICES);
                let voice = |index: u32| {
                    let rank = index as f32 - (count / 2) as f32;
                    let upper = index > count / 2 || index == count - 1;
                    let to = if upper { resolve_interval_type.semitones(tension) } else { 0.0 };
                    // Voices on one note could cancel, so the inner ones hand over as they arrive.
                    let share = if index == 0 || index == count - 1 { 0.5 } else { 0.0 };
                    let span = phases.span_s(resolve_phase);
                    let gain = Curve::new(move |t| {
                        let arrived = math::smoothstep(2.0 * progress(&span, t) - 1.0);
                        libm::sqrtf(math::lerp(1.0 / count as f32, share, arrived))
                    });
                    Voice::new(moving([rank * cluster_semitone_spacing, to], resolve_phase), gain)
                };
                (0..count).map(voice).collect()
            }
            Self::UnisonToChord { chord_type, num_voices, spread_phase } => {
                let num_voices = num_voices.min(MAX_VOICES);
                let hz = |index| moving([0.0, chord_type.semitones(index)], spread_phase);
                (0..num_voices)
                    .map(|index| Voice::new(hz(index), equal_power(num_voices)))
                    .collect()
            }
            Self::DenseCluster { num_voices, semitone_spacing_min, semitone_spacing_max } => {
                let mut semitones = vec![0.0];
                for index in 1..num_voices.min(MAX_VOICES) as usize {
                    let gap = canvas.rng.uniform(semitone_spacing_min..=semitone_spacing_max);
                    semitones.push(semitones[index - 1] + gap);
                }
                let middle = semitones[semitones.len() / 2];
                let hz = |semitones: f32| fixed(math::exp2((semitones - middle) / 12.0), 0.0);
                semitones.into_iter().map(|s| Voice::new(hz(s), equal_power(num_voices))).collect()
            }
            Self::HarmonicStack { num_voices, ref interval_ratios, phase_offset_enable } => {
                let count = num_voices.min(interval_ratios.len() as u32);
                let lag_s = if phase_offset_enable { LAG_S } else { 0.0 };
                let voice = |(index, &ratio): (u32, &f32)| {
                    Voice::new(fixed(ratio, index as f32 * lag_s), equal_power(count))
                };
                (0..count).zip(interval_ratios).map(voice).collect()
            }
            Self::Custom(Custom(ref draw)) => {
                let on_pitch = |Voice { hz: ratio, gain }| {
                    let pitch = pitch.clone();
                    Voice::new(Curve::new(move |t| pitch.at(t) * ratio.at(t)), gain)
                };
                draw(canvas).into_iter().take(MAX_VOICES as usize).map(on_pitch).collect()
            }
        }
    }

    pub(crate) fn validate(&self) -> Result<(), ConfigError> {
        match self {
            Self::ClusterToInterval {
                num_voices_base,
                num_voices_tension_scale,
                cluster_semitone_spacing,
                ..
            } => {
                check!(num_voices_base + num_voices_tension_scale in 2.0..=MAX_VOICES as f32);
                check!(cluster_semitone_spacing in 0.05..=12.0);
            }
            Self::UnisonToChord { num_voices, .. } => check!(num_voices in 1..=MAX_VOICES),
            Self::DenseCluster { num_voices, semitone_spacing_min, semitone_spacing_max } => {
                check!(num_voices in 1..=MAX_VOICES, semitone_spacing_min in 0.05..=12.0);
                check!(semitone_spacing_max in *semitone_spacing_min..=12.0);
            }
            Self::HarmonicStack { num_voices, interval_ratios, .. } => {
                check!(num_voices in 1..=MAX_VOICES);
                check_items(
                    "interval_ratios",
                    interval_ratios,
                    MAX_VOICES as usize,
                    0.0625..=32.0,
                )?;
            }
            Self::Custom(_) => {}
        }
        Ok(())
    }
}
