//! The path of the filter: its cutoff, its resonance and its type.

use super::{AUDIBLE_HZ, Canvas, Curve, Custom, SHARE, SLOW_HZ, envelope::gate, progress};
use crate::Phase;
use alloc::vec::Vec;
use dsp_core::config::ConfigError;
use dsp_core::{filter::Svf, math};
use dsp_particles::breakpoints;

/// How long a rhythmic gate takes to open and to close.
const GATE_EDGE_S: f32 = 0.003;

/// The controls of a state-variable filter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FilterCurves {
    /// The cutoff or centre.
    pub cutoff_hz: Curve,
    /// The gain at the cutoff.
    pub q: Curve,
    /// The type: 0 is low-pass, 0.5 band-pass and 1 high-pass.
    pub morph: Curve,
}

impl FilterCurves {
    /// A low-pass with no resonance. Set the other fields for other filters.
    pub fn low_pass(cutoff_hz: Curve) -> Self {
        Self { cutoff_hz, q: Curve::constant(q_of(0.3)), morph: Curve::constant(Svf::LOW_PASS) }
    }
}

/// How a gesture is filtered. A resonance `r`, from 0 to 1, is a Q of 0.5 / (1 - r), up to 25.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)
)]
#[non_exhaustive]
pub enum Filter {
    /// A band-pass that turns into a low-pass over one phase, and closes from then to the end.
    BandpassToLowpassChoke {
        /// The centre at first.
        bp_center_base: f32,
        /// Added at full tension.
        #[cfg_attr(feature = "serde", serde(default))]
        bp_center_tension_scale: f32,
        /// The band's width in hertz.
        bp_bandwidth: f32,
        /// The cutoff at the end.
        lp_cutoff_base: f32,
        /// Added at full tension.
        #[cfg_attr(feature = "serde", serde(default))]
        lp_cutoff_tension_scale: f32,
        /// The resonance at the end.
        lp_resonance_base: f32,
        /// Added at full tension.
        #[cfg_attr(feature = "serde", serde(default))]
        lp_resonance_tension_scale: f32,
        /// When the type changes.
        morph_phase: Phase,
    },
    /// A low-pass that turns into a high-pass over one phase, and rises from then to the end.
    LowpassToHighpassOpen {
        /// The cutoff at first.
        lp_cutoff_start: f32,
        /// The cutoff at the end.
        hp_cutoff_end: f32,
        /// The resonance throughout.
        resonance_base: f32,
        /// When the type changes.
        morph_phase: Phase,
    },
    /// A band of fixed width that moves over one phase.
    BandpassSweep {
        /// The centre before.
        bp_center_start: f32,
        /// The centre after.
        bp_center_end: f32,
        /// The band's width in hertz.
        bp_bandwidth: f32,
        /// How its speed changes.
        #[cfg_attr(feature = "serde", serde(default))]
        sweep_rate_modulation: SweepRate,
        /// When it moves.
        sweep_phase: Phase,
    },
    /// A low-pass that opens in pulses.
    RhythmicGate {
        /// The cutoff between pulses.
        lp_cutoff_base: f32,
        /// How many times higher it is in a pulse, from 0.01 to 100.
        lp_cutoff_pulse_mult: f32,
        /// Pulses a second, up to 100.
        pulse_rate_hz: f32,
        /// The share of the time that it is open.
        pulse_duty_cycle: f32,
    },
    /// A low-pass that glides through points of your own.
    Breakpoints {
        /// Pairs of a share of the duration and a cutoff, in order.
        points: Vec<[f32; 2]>,
        /// Octaves added to the cutoff at full tension, within ±4.
        #[cfg_attr(feature = "serde", serde(default))]
        octaves_tension_scale: f32,
        /// The resonance throughout.
        #[cfg_attr(feature = "serde", serde(default))]
        resonance: f32,
    },
    /// A function of your own.
    #[cfg_attr(feature = "serde", serde(skip))]
    Custom(Custom<FilterCurves>),
}

/// How the speed of a sweep changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum SweepRate {
    /// The same hertz each second.
    #[default]
    Linear,
    /// Evenly up from rest.
    Accelerating,
    /// Evenly down to rest.
    Decelerating,
}

fn q_of(resonance: f32) -> f32 {
    0.5 / (1.0 - resonance).max(0.02)
}

impl Filter {
    /// The filter's controls.
    pub fn draw(&self, canvas: &mut Canvas) -> FilterCurves {
        let Canvas { tension, phases, .. } = *canvas;
        let onwards = |phase| phases.across_s(&[phase, Phase::Residue]);
        match *self {
            Self::BandpassToLowpassChoke {
                bp_center_base,
                bp_center_tension_scale,
                bp_bandwidth,
                lp_cutoff_base,
                lp_cutoff_tension_scale,
                lp_resonance_base,
                lp_resonance_tension_scale,
                morph_phase,
            } => {
                let start_hz = bp_center_base + tension * bp_center_tension_scale;
                let end_hz = lp_cutoff_base + tension * lp_cutoff_tension_scale;
                let end_q = q_of(lp_resonance_base + tension * lp_resonance_tension_scale);
                FilterCurves {
                    cutoff_hz: Curve::glide(start_hz, end_hz, onwards(morph_phase)),
                    q: Curve::glide(start_hz / bp_bandwidth, end_q, onwards(morph_phase)),
                    morph: Curve::line(Svf::BAND_PASS, Svf::LOW_PASS, phases.span_s(morph_phase)),
                }
            }
            Self::LowpassToHighpassOpen {
                lp_cutoff_start,
                hp_cutoff_end,
                resonance_base,
                morph_phase,
            } => FilterCurves {
                cutoff_hz: Curve::glide(lp_cutoff_start, hp_cutoff_end, onwards(morph_phase)),
                q: Curve::constant(q_of(resonance_base)),
                morph: Curve::line(Svf::LOW_PASS, Svf::HIGH_PASS, phases.span_s(morph_phase)),
            },
            Self::BandpassSweep {
                bp_center_start,
                bp_center_end,
                bp_bandwidth,
                sweep_rate_modulation,
                sweep_phase,
            } => {
                let span = phases.span_s(sweep_phase);
                let centre = Curve::new(move |t| {
                    let x = progress(&span, t);
                    let x = match sweep_rate_modulation {
                        SweepRate::Linear => x,
                        SweepRate::Accelerating => x * x,
                        SweepRate::Decelerating => x * (2.0 - x),
                    };
                    math::lerp(bp_center_start, bp_center_end, x)
                });
                FilterCurves {
                    cutoff_hz: centre.clone(),
                    q: Curve::new(move |t| centre.at(t) / bp_bandwidth),
                    morph: Curve::constant(Svf::BAND_PASS),
                }
            }
            Self::RhythmicGate {
                lp_cutoff_base,
                lp_cutoff_pulse_mult,
                pulse_rate_hz,
                pulse_duty_cycle,
            } => {
                let open = gate(
                    pulse_rate_hz,
                    [GATE_EDGE_S, pulse_duty_cycle / pulse_rate_hz, GATE_EDGE_S],
                );
                let octaves = libm::log2f(lp_cutoff_pulse_mult);
                FilterCurves::low_pass(Curve::new(move |t| {
                    lp_cutoff_base * math::exp2(octaves * open(t))
                }))
            }
            Self::Breakpoints { ref points, octaves_tension_scale, resonance } => {
                let ratio = libm::exp2f(tension * octaves_tension_scale);
                let points: Vec<_> = points.iter().map(|&[x, hz]| [x, ratio * hz]).collect();
                let low_pass = FilterCurves::low_pass(Curve::through_hz(&points, phases.seconds()));
                FilterCurves { q: Curve::constant(q_of(resonance)), ..low_pass }
            }
            Self::Custom(Custom(ref draw)) => draw(canvas),
        }
    }

    pub(crate) fn validate(&self) -> Result<(), ConfigError> {
        match self {
            Self::BandpassToLowpassChoke {
                bp_center_base,
                bp_center_tension_scale,
                bp_bandwidth,
                lp_cutoff_base,
                lp_cutoff_tension_scale,
                lp_resonance_base,
                lp_resonance_tension_scale,
                ..
            } => {
                check!(bp_center_base + bp_center_tension_scale in AUDIBLE_HZ);
                check!(bp_bandwidth in AUDIBLE_HZ);
                check!(lp_cutoff_base + lp_cutoff_tension_scale in AUDIBLE_HZ);
                check!(lp_resonance_base + lp_resonance_tension_scale in SHARE);
            }
            Self::LowpassToHighpassOpen {
                lp_cutoff_start, hp_cutoff_end, resonance_base, ..
            } => {
                check!(lp_cutoff_start in AUDIBLE_HZ, hp_cutoff_end in AUDIBLE_HZ);
                check!(resonance_base in SHARE);
            }
            Self::BandpassSweep { bp_center_start, bp_center_end, bp_bandwidth, .. } => {
                check!(bp_center_start in AUDIBLE_HZ, bp_center_end in AUDIBLE_HZ);
                check!(bp_bandwidth in AUDIBLE_HZ);
            }
            Self::RhythmicGate {
                lp_cutoff_base,
                lp_cutoff_pulse_mult,
                pulse_rate_hz,
                pulse_duty_cycle,
            } => {
                check!(lp_cutoff_base in AUDIBLE_HZ, lp_cutoff_pulse_mult in 0.01..=100.0);
                check!(pulse_rate_hz in SLOW_HZ, pulse_duty_cycle in SHARE);
            }
            Self::Breakpoints { points, octaves_tension_scale, resonance } => {
                breakpoints::check("points", points, AUDIBLE_HZ)?;
                check!(octaves_tension_scale in -4.0..=4.0, resonance in SHARE);
            }
            Self::Custom(_) => {}
        }
        Ok(())
    }
}
