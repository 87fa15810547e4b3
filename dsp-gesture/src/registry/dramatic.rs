//! Archetypes for the turning points: loud, and over a second long.

use super::parts::*;
use crate::curve::{
    Chord, Filter, Harmony, NoiseType, PatternSeed, Pitch, Resolution, SweepRate, Transition,
};
use crate::{Archetype, Phase};
use alloc::vec;
use dsp_core::oscillator::Waveform;
use dsp_particles::{Emission, ParticleConfig};

pub(super) fn all() -> [Entry; 10] {
    let saw = Some(Waveform::Saw);
    let mistake = Archetype {
        harmony: Some(Harmony::ClusterToInterval {
            num_voices_base: 2.0,
            num_voices_tension_scale: 1.0,
            cluster_semitone_spacing: 0.4,
            resolve_interval_type: Resolution::MinorThird,
            resolve_phase: Phase::Bloom,
        }),
        waveform: Some(Waveform::Triangle),
        filter: low_pass(&[[0.1, 2400.0], [1.0, 300.0]], 0.55),
        envelope: sudden([4.0, 8.0], 0.25, -3.0),
        ..tone(1.5, -20.0, fall(587.33, 0.75))
    };
    let game_changing = Archetype {
        harmony: chord(Chord::Suspended, 6, Phase::Bloom),
        waveform: saw,
        filter: low_pass(&[[0.0, 120.0], [0.55, 3000.0], [1.0, 400.0]], 0.6),
        envelope: swell(1100.0, 0.2),
        texture: noise(NoiseType::Pink, 0.1, 0.25),
        particle: Some(sparkle(0.5, [1300.0, 3500.0])),
        particle_level_db: Some(-9.0),
        ..tone(3.4, -18.0, rise(55.0, 1.0))
    };
    let critical_swing = Archetype {
        harmony: stack(&[1.0, 1.414, 2.0]),
        waveform: saw,
        filter: low_pass(&[[0.0, 500.0], [0.3, 2600.0], [0.8, 300.0]], 0.65),
        envelope: swell(250.0, 0.45),
        texture: noise(NoiseType::Pink, 0.1, 0.3),
        ..tone(2.0, -19.0, path(&[[0.05, 220.0], [0.3, 622.25], [0.75, 146.83]]))
    };
    let mate_sequence = Archetype {
        harmony: stack(&[0.5, 1.0, 1.5]),
        waveform: saw,
        filter: low_pass(&[[0.0, 1800.0], [1.0, 350.0]], 0.5),
        ..tune(2.6, -20.0, 329.63, &[0.0, -1.0, -3.0, -5.0, -8.0, -12.0], 260.0)
    };
    let checkmate = Archetype {
        harmony: stack(&[0.5, 1.0, 1.5, 2.0, 2.378, 3.0, 4.0]),
        waveform: saw,
        filter: low_pass(&[[0.0, 3500.0], [0.25, 700.0], [1.0, 130.0]], 0.4),
        envelope: sudden([3.0, 0.0], 0.12, -3.0),
        texture: knock(0.5),
        particle: Some(sparkle(0.0, [700.0, 2600.0])),
        particle_level_db: Some(-12.0),
        peak_limit: 0.88,
        ..tone(4.0, -18.0, path(&[[0.0, 138.59], [0.025, 110.0]]))
    };
    let king_attack = Archetype {
        harmony: stack(&[1.0, 1.414, 2.0]),
        waveform: saw,
        filter: Some(Filter::RhythmicGate {
            lp_cutoff_base: 600.0,
            lp_cutoff_pulse_mult: 5.0,
            pulse_rate_hz: 6.0,
            pulse_duty_cycle: 0.3,
        }),
        envelope: pulses(6.0, 70.0, 70.0),
        texture: noise(NoiseType::White, 0.1, 0.3),
        ..tone(1.6, -19.0, rise(146.83, 0.5))
    };
    let promotion = Archetype {
        harmony: stack(&[1.0, 2.0]),
        waveform: Some(Waveform::Triangle),
        particle: Some(sparkle(0.25, [2000.0, 4200.0])),
        particle_level_db: Some(-7.0),
        ..tune(2.2, -20.0, 261.63, &[0.0, 4.0, 7.0, 12.0, 16.0, 19.0, 24.0], 85.0)
    };
    let strong = Archetype {
        harmony: chord(Chord::Major, 4, Phase::PreShadow),
        waveform: saw,
        filter: low_pass(&[[0.0, 500.0], [0.12, 2200.0], [1.0, 600.0]], 0.35),
        envelope: swell(25.0, 0.3),
        ..tone(1.3, -20.0, path(&[[0.0, 196.0]]))
    };
    let deep_think = Archetype {
        harmony: chord(Chord::MinorSeventh, 4, Phase::Impact),
        waveform: Some(Waveform::Triangle),
        filter: low_pass(&[[0.0, 200.0], [0.5, 700.0], [1.0, 250.0]], 0.5),
        envelope: swell(1200.0, 0.2),
        texture: shimmer(noise(NoiseType::Brown, 0.05, 0.25), 1.5, 0.35),
        ..tone(3.6, -25.0, tremor(130.81, 0.7, 0.12))
    };
    let scramble = Pitch::CellularSequence {
        cell_frequencies: vec![880.0, 932.33, 1108.73, 1244.51, 1318.51, 1567.98],
        cell_duration_ms: 62.5,
        transition_type: Transition::Stepped,
        pattern_seed: PatternSeed::Random,
        rule: 30,
    };
    let time_scramble = Archetype {
        harmony: stack(&[1.0, 1.06]),
        waveform: Some(Waveform::Pulse),
        filter: Some(Filter::BandpassSweep {
            bp_center_start: 1000.0,
            bp_center_end: 2600.0,
            bp_bandwidth: 1500.0,
            sweep_rate_modulation: SweepRate::Accelerating,
            sweep_phase: Phase::Bloom,
        }),
        envelope: pulses(16.0, 25.0, 20.0),
        texture: noise(NoiseType::White, 0.15, 0.4),
        ..tone(1.7, -24.0, Some(scramble))
    };
    [
        ("MISTAKE", "a sour note sags to a minor third", mistake),
        ("GAME_CHANGING", "a deep swell opens into a suspended chord, and sparkles", game_changing),
        ("CRITICAL_SWING", "a tritone swings up and far down", critical_swing),
        ("MATE_SEQUENCE", "six heavy steps down an octave", mate_sequence),
        ("CHECKMATE", "a great minor chord is struck and darkens", checkmate),
        ("KING_ATTACK", "an alarm of rising stabs", king_attack),
        ("PROMOTION", "an arpeggio climbs two octaves, and sparkles", promotion),
        ("STRONG", "a firm, brassy major chord", strong),
        ("DEEP_THINK", "a low minor seventh breathes", deep_think),
        ("TIME_SCRAMBLE", "frantic high beeps", time_scramble),
    ]
}

/// A shower of small bells from `start`, a share of the gesture.
fn sparkle(start: f32, pitch_range_hz: [f32; 2]) -> ParticleConfig {
    let mut config = ParticleConfig::default();
    config.emission =
        Emission::Breakpoints { points: vec![[start, 0.0], [start, 0.6], [start + 0.4, 0.0]] };
    (config.pitch_range_hz, config.lifetime_range_s) = (pitch_range_hz, [0.3, 0.9]);
    (config.decay_rate_range, config.pan_range) = ([-5.0, -3.0], [-1.0, 1.0]);
    config
}
