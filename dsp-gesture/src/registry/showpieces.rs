//! The nine archetypes that the curve types and emission patterns were made for.

use super::parts::{Entry, chord, noise, pulses, shimmer, sudden, swell};
use crate::curve::{
    Chord, Filter, Harmony, NoiseType, PatternSeed, Pitch, Resolution, SweepRate, Transition,
};
use crate::{Archetype, Phase, PhaseRatios};
use alloc::vec;
use dsp_particles::ParticleConfig;

pub(super) fn all() -> [Entry; 9] {
    let particles =
        |config, seconds, levels| Archetype { particle: Some(config), ..base(seconds, levels) };
    [
        ("BLUNDER", "a cluster falls two to three octaves and chokes", blunder()),
        ("BRILLIANT", "a unison rises and opens into a major seventh", brilliant()),
        ("TIME_PRESSURE", "a tremor doubles in rate", time_pressure()),
        ("TACTICAL_SEQUENCE_CURVE", "an automaton plays gated fifths", tactical_sequence()),
        (
            "INACCURACY",
            "wind chimes in two gusts",
            particles(ParticleConfig::wind_chimes(), [4.5, 0.0, 0.0], (0.6, -20.0)),
        ),
        (
            "FIRST_EXCHANGE",
            "a metallic collision",
            particles(ParticleConfig::collision(), [1.4, 0.35, 0.0], (0.65, -18.0)),
        ),
        (
            "TACTICAL_SEQUENCE",
            "four flurries of clicks",
            particles(ParticleConfig::clicks(), [2.2, 0.5, 0.3], (0.6, -20.0)),
        ),
        (
            "SIGNIFICANT_SHIFT",
            "soft tones slowly gather",
            particles(ParticleConfig::drift(), [3.6, 0.3, 0.0], (0.5, -22.0)),
        ),
        (
            "FINAL_RESOLUTION",
            "a low haze dissolves",
            particles(ParticleConfig::dissolve(), [4.7, 0.5, 0.0], (0.35, -30.0)),
        ),
    ]
}

/// The duration with its tension and entropy scales, and the peak limit and RMS target.
fn base(seconds: [f32; 3], (peak_limit, rms_target): (f32, f32)) -> Archetype {
    let [duration_base, duration_tension_scale, duration_entropy_scale] = seconds;
    Archetype {
        duration_base,
        duration_tension_scale,
        duration_entropy_scale,
        peak_limit,
        rms_target,
        ..Archetype::default()
    }
}

fn blunder() -> Archetype {
    Archetype {
        phases: PhaseRatios::new([0.15, 0.05, 0.25, 0.35, 0.2]),
        pitch: Some(Pitch::ExponentialGliss {
            start_freq_base: 880.0,
            start_freq_entropy_scale: 440.0,
            octave_drop_base: 2.0,
            octave_drop_tension_scale: 1.0,
            gliss_phases: vec![Phase::Bloom, Phase::Decay],
        }),
        harmony: Some(Harmony::ClusterToInterval {
            num_voices_base: 3.0,
            num_voices_tension_scale: 2.0,
            cluster_semitone_spacing: 1.0,
            resolve_interval_type: Resolution::Muddy,
            resolve_phase: Phase::Decay,
        }),
        filter: Some(Filter::BandpassToLowpassChoke {
            bp_center_base: 1000.0,
            bp_center_tension_scale: 1000.0,
            bp_bandwidth: 800.0,
            lp_cutoff_base: 100.0,
            lp_cutoff_tension_scale: 100.0,
            lp_resonance_base: 0.7,
            lp_resonance_tension_scale: 0.25,
            morph_phase: Phase::Bloom,
        }),
        envelope: sudden([1.0, 4.0], 0.15, -4.0),
        texture: noise(NoiseType::Pink, 0.3, 0.4),
        ..base([2.5, 1.2, 0.0], (0.8, -18.0))
    }
}

fn brilliant() -> Archetype {
    Archetype {
        phases: PhaseRatios::new([0.2, 0.1, 0.4, 0.2, 0.1]),
        pitch: Some(Pitch::AscendingSpread {
            start_freq_base: 220.0,
            start_freq_entropy_scale: 110.0,
            octave_rise: 2.0,
            spread_phases: vec![Phase::Impact, Phase::Bloom],
        }),
        harmony: chord(Chord::MajorSeventh, 4, Phase::Bloom),
        filter: Some(Filter::LowpassToHighpassOpen {
            lp_cutoff_start: 300.0,
            hp_cutoff_end: 3000.0,
            resonance_base: 0.4,
            morph_phase: Phase::Bloom,
        }),
        envelope: swell(50.0, 0.5),
        texture: shimmer(noise(NoiseType::White, 0.1, 0.2), 6.0, 1.0),
        ..base([3.0, 0.8, -0.5], (0.85, -16.0))
    }
}

fn time_pressure() -> Archetype {
    Archetype {
        phases: PhaseRatios::new([0.1, 0.15, 0.3, 0.25, 0.2]),
        pitch: Some(Pitch::OscillatingTremor {
            center_freq_base: 440.0,
            center_freq_tension_scale: 220.0,
            tremor_rate_base_hz: 8.0,
            tremor_rate_tension_scale_hz: 8.0,
            tremor_depth_semitones: 2.0,
            acceleration_phase: Phase::Bloom,
        }),
        harmony: Some(Harmony::DenseCluster {
            num_voices: 5,
            semitone_spacing_min: 0.5,
            semitone_spacing_max: 1.5,
        }),
        filter: Some(Filter::BandpassSweep {
            bp_center_start: 500.0,
            bp_center_end: 2000.0,
            bp_bandwidth: 600.0,
            sweep_rate_modulation: SweepRate::Accelerating,
            sweep_phase: Phase::Bloom,
        }),
        envelope: sudden([2.0, 3.0], 0.2, -5.0),
        texture: noise(NoiseType::White, 0.5, 0.3),
        ..base([1.8, 0.5, 0.3], (0.75, -20.0))
    }
}

fn tactical_sequence() -> Archetype {
    Archetype {
        phases: PhaseRatios::new([0.12, 0.08, 0.35, 0.3, 0.15]),
        pitch: Some(Pitch::CellularSequence {
            cell_frequencies: vec![330.0, 440.0, 550.0, 660.0],
            cell_duration_ms: 80.0,
            transition_type: Transition::Stepped,
            pattern_seed: PatternSeed::GoldenRatio,
            rule: 30,
        }),
        harmony: Some(Harmony::HarmonicStack {
            num_voices: 3,
            interval_ratios: vec![1.0, 1.5, 2.0],
            phase_offset_enable: true,
        }),
        filter: Some(Filter::RhythmicGate {
            lp_cutoff_base: 800.0,
            lp_cutoff_pulse_mult: 3.0,
            pulse_rate_hz: 12.0,
            pulse_duty_cycle: 0.3,
        }),
        envelope: pulses(12.0, 60.0, 20.0),
        texture: noise(NoiseType::Pink, 0.05, 0.1),
        ..base([2.2, 0.6, 0.0], (0.8, -17.0))
    }
}
