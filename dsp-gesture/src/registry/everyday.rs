//! Archetypes for what happens often: short and quiet, so that they do not tire.

use super::parts::*;
use crate::curve::{Chord, Filter, Harmony, NoiseType, Resolution, SweepRate, Width};
use crate::{Archetype, Phase};
use dsp_core::oscillator::Waveform;

/// The lowest modes of a free bar, as of a glockenspiel.
const BAR: [f32; 3] = [1.0, 2.756, 5.404];

pub(super) fn neutral() -> Archetype {
    Archetype { envelope: swell(30.0, 0.1), ..tone(0.6, -28.0, path(&[[0.0, 440.0]])) }
}

pub(super) fn all() -> [Entry; 13] {
    let (triangle, saw) = (Some(Waveform::Triangle), Some(Waveform::Saw));
    let closing = Some(Width::Swell { start: 1.0, peak: 0.1, end: 0.0 });
    let gather = |num_voices_base, cluster_semitone_spacing, resolve_interval_type| {
        Some(Harmony::ClusterToInterval {
            num_voices_base,
            num_voices_tension_scale: 1.0,
            cluster_semitone_spacing,
            resolve_interval_type,
            resolve_phase: Phase::Bloom,
        })
    };
    let plain_move = Archetype {
        harmony: stack(&BAR),
        filter: low_pass(&[[0.0, 2200.0], [0.3, 350.0]], 0.3),
        envelope: sudden([1.0, 0.0], 0.0, -8.0),
        texture: knock(0.35),
        ..tone(0.5, -30.0, path(&[[0.0, 330.0], [0.04, 293.66]]))
    };
    let interesting = Archetype {
        harmony: chord(Chord::Augmented, 3, Phase::Decay),
        envelope: swell(60.0, 0.55),
        texture: shimmer(noise(NoiseType::Pink, 0.0, 0.1), 9.0, 0.4),
        ..tone(1.2, -24.0, path(&[[0.1, 523.25], [0.3, 466.16], [0.55, 739.99]]))
    };
    let castling = Archetype {
        harmony: stack(&[1.0, 1.5, 2.0]),
        waveform: triangle,
        filter: low_pass(&[[0.0, 1400.0], [1.0, 300.0]], 0.3),
        texture: knock(0.3),
        ..tune(1.3, -23.0, 130.81, &[7.0, 0.0], 210.0)
    };
    let pawn_advance = Archetype {
        waveform: triangle,
        texture: knock(0.1),
        ..tune(0.6, -27.0, 392.0, &[0.0, 2.0], 110.0)
    };
    let center_control = Archetype {
        harmony: gather(4.0, 3.0, Resolution::Fifth),
        waveform: triangle,
        envelope: swell(300.0, 0.45),
        width: closing.clone(),
        ..tone(1.7, -25.0, path(&[[0.0, 261.63]]))
    };
    let piece_maneuver = Archetype {
        harmony: stack(&[1.0, 2.0]),
        envelope: swell(40.0, 0.65),
        ..tone(
            1.0,
            -26.0,
            path(&[
                [0.12, 440.0],
                [0.22, 587.33],
                [0.36, 587.33],
                [0.46, 392.0],
                [0.58, 392.0],
                [0.68, 493.88],
            ]),
        )
    };
    let development = Archetype {
        harmony: stack(&[1.0, 2.0, 3.0]),
        filter: low_pass(&[[0.0, 500.0], [0.4, 1000.0]], 0.2),
        ..tune(1.1, -26.0, 293.66, &[0.0, 4.0, 7.0], 140.0)
    };
    let rook_activation = Archetype {
        harmony: stack(&[1.0, 1.5]),
        waveform: saw,
        filter: Some(Filter::BandpassSweep {
            bp_center_start: 200.0,
            bp_center_end: 1600.0,
            bp_bandwidth: 700.0,
            sweep_rate_modulation: SweepRate::Linear,
            sweep_phase: Phase::Bloom,
        }),
        envelope: swell(150.0, 0.45),
        texture: noise(NoiseType::Pink, 0.1, 0.25),
        ..tone(1.2, -25.0, rise(82.41, 1.0))
    };
    let rooks_doubled = Archetype {
        harmony: stack(&[1.0, 1.006, 2.0, 2.012]),
        waveform: Some(Waveform::Pulse),
        filter: low_pass(&[[0.0, 700.0], [0.25, 1100.0], [1.0, 250.0]], 0.45),
        ..tune(1.4, -23.0, 98.0, &[0.0, 0.0], 320.0)
    };
    let queen_centralized = Archetype {
        harmony: chord(Chord::Major, 5, Phase::Impact),
        waveform: triangle,
        filter: low_pass(&[[0.0, 700.0], [0.4, 3000.0]], 0.3),
        envelope: swell(450.0, 0.25),
        texture: shimmer(noise(NoiseType::White, 0.02, 0.1), 5.0, 0.3),
        width: Some(Width::Swell { start: 0.3, peak: 1.0, end: 0.2 }),
        ..tone(2.2, -23.0, tremor(349.23, 2.5, 0.1))
    };
    let asymmetry = Archetype {
        harmony: stack(&[1.0, 1.87]),
        waveform: triangle,
        envelope: pulses(5.0, 110.0, 70.0),
        texture: shimmer(noise(NoiseType::Pink, 0.02, 0.15), 3.1, 0.8),
        width: Some(Width::Swell { start: 0.9, peak: 1.0, end: 0.9 }),
        ..tone(1.6, -25.0, tremor(311.13, 1.1, 1.5))
    };
    let time_milestone = Archetype {
        harmony: stack(&BAR),
        filter: low_pass(&[[0.0, 3500.0], [1.0, 900.0]], 0.0),
        ..tune(2.0, -26.0, 659.26, &[4.0, 0.0], 450.0)
    };
    let queens_traded = Archetype {
        harmony: gather(2.0, 9.5, Resolution::Octave),
        waveform: triangle,
        filter: low_pass(&[[0.0, 3000.0], [1.0, 350.0]], 0.3),
        envelope: sudden([10.0, 10.0], 0.35, -2.5),
        texture: knock(0.3),
        width: closing,
        ..tone(2.3, -22.0, fall(659.26, 1.0))
    };
    [
        ("MOVE", "a wooden tap", plain_move),
        ("INTERESTING", "a question: a dip, a lift and an augmented chord", interesting),
        ("CASTLING", "two low knocks, a fifth apart", castling),
        ("PAWN_ADVANCE", "a small step up", pawn_advance),
        ("CENTER_CONTROL", "a wide chord gathers on a fifth in the centre", center_control),
        ("PIECE_MANEUVER", "a whistle that winds through four notes", piece_maneuver),
        ("DEVELOPMENT", "three soft notes up a major triad", development),
        ("ROOK_ACTIVATION", "a low fifth slides up an octave", rook_activation),
        ("ROOKS_DOUBLED", "the same deep note twice, in octaves", rooks_doubled),
        ("QUEEN_CENTRALIZED", "a broad, shining major chord", queen_centralized),
        ("ASYMMETRY", "two far voices limp, five against three", asymmetry),
        ("TIME_MILESTONE", "a clock's two chimes", time_milestone),
        ("QUEENS_TRADED", "far voices fall together to a bare octave", queens_traded),
    ]
}
