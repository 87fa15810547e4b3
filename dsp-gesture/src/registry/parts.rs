//! The curves that the built-in archetypes share.

use crate::curve::{Chord, DecayCurve, Envelope, Filter, Harmony, NoiseType, Pitch, Texture};
use crate::{Archetype, Phase};
use alloc::vec;

/// A name, a description and an archetype.
pub(super) type Entry = (&'static str, &'static str, Archetype);

/// A tone at `rms_db` that gets a quarter longer with tension, and breathier with entropy.
pub(super) fn tone(seconds: f32, rms_db: f32, pitch: Option<Pitch>) -> Archetype {
    Archetype {
        duration_base: seconds,
        duration_tension_scale: seconds / 4.0,
        pitch,
        texture: noise(NoiseType::Pink, 0.0, 0.1),
        rms_target: rms_db,
        ..Archetype::default()
    }
}

/// As [`tone`], for a melody whose notes are each struck.
pub(super) fn tune(
    seconds: f32,
    rms_db: f32,
    root_hz: f32,
    semitones: &[f32],
    note_ms: f32,
) -> Archetype {
    let melody = Pitch::Melody { root_freq: root_hz, semitones: semitones.into(), note_ms };
    let num_strikes = semitones.len() as u32;
    Archetype {
        envelope: Some(Envelope::Struck {
            num_strikes,
            strike_ms: note_ms,
            decay_coefficient: -4.0,
        }),
        ..tone(seconds, rms_db, Some(melody))
    }
}

pub(super) fn path(points: &[[f32; 2]]) -> Option<Pitch> {
    Some(Pitch::Breakpoints { points: points.into() })
}

/// A fall that is half as deep again at full tension.
pub(super) fn fall(start_hz: f32, octaves: f32) -> Option<Pitch> {
    Some(Pitch::ExponentialGliss {
        start_freq_base: start_hz,
        start_freq_entropy_scale: 0.0,
        octave_drop_base: octaves,
        octave_drop_tension_scale: octaves / 2.0,
        gliss_phases: vec![Phase::Impact, Phase::Bloom],
    })
}

pub(super) fn rise(start_hz: f32, octaves: f32) -> Option<Pitch> {
    Some(Pitch::AscendingSpread {
        start_freq_base: start_hz,
        start_freq_entropy_scale: 0.0,
        octave_rise: octaves,
        spread_phases: vec![Phase::Impact, Phase::Bloom],
    })
}

/// A tremor that is twice as fast at full tension.
pub(super) fn tremor(centre_hz: f32, rate_hz: f32, semitones: f32) -> Option<Pitch> {
    Some(Pitch::OscillatingTremor {
        center_freq_base: centre_hz,
        center_freq_tension_scale: 0.0,
        tremor_rate_base_hz: rate_hz,
        tremor_rate_tension_scale_hz: rate_hz,
        tremor_depth_semitones: semitones,
        acceleration_phase: Phase::Bloom,
    })
}

pub(super) fn stack(ratios: &[f32]) -> Option<Harmony> {
    Some(Harmony::HarmonicStack {
        num_voices: ratios.len() as u32,
        interval_ratios: ratios.into(),
        phase_offset_enable: false,
    })
}

pub(super) fn chord(chord_type: Chord, num_voices: u32, spread_phase: Phase) -> Option<Harmony> {
    Some(Harmony::UnisonToChord { chord_type, num_voices, spread_phase })
}

/// A low-pass that is an octave brighter at full tension.
pub(super) fn low_pass(points: &[[f32; 2]], resonance: f32) -> Option<Filter> {
    Some(Filter::Breakpoints { points: points.into(), octaves_tension_scale: 1.0, resonance })
}

pub(super) fn sudden(attack_ms: [f32; 2], sustain: f32, coefficient: f32) -> Option<Envelope> {
    Some(Envelope::SuddenShortTail {
        attack_ms_base: attack_ms[0],
        attack_ms_entropy_scale: attack_ms[1],
        sustain_phase_ratio: sustain,
        decay_curve: DecayCurve::Exponential,
        decay_coefficient: coefficient,
    })
}

pub(super) fn swell(attack_ms: f32, sustain: f32) -> Option<Envelope> {
    Some(Envelope::GradualSustained {
        attack_ms,
        sustain_phase_ratio: sustain,
        decay_curve: DecayCurve::Linear,
        decay_coefficient: -4.0,
    })
}

pub(super) fn pulses(
    pulse_rate_hz: f32,
    gate_duration_ms: f32,
    release_ms: f32,
) -> Option<Envelope> {
    Some(Envelope::GatedPulse { attack_ms: 5.0, gate_duration_ms, release_ms, pulse_rate_hz })
}

pub(super) fn noise(noise_type: NoiseType, base: f32, entropy_scale: f32) -> Option<Texture> {
    Some(Texture {
        noise_type,
        noise_ratio_base: base,
        noise_ratio_entropy_scale: entropy_scale,
        ..Texture::default()
    })
}

/// Noise at the start alone, like the knock of a piece on a board.
pub(super) fn knock(base: f32) -> Option<Texture> {
    let noise_points = vec![[0.0, 1.0], [0.06, 0.05]];
    noise(NoiseType::Pink, base, 0.3).map(|texture| Texture { noise_points, ..texture })
}

pub(super) fn shimmer(texture: Option<Texture>, rate_hz: f32, depth: f32) -> Option<Texture> {
    texture.map(|texture| Texture {
        shimmer_enable: true,
        shimmer_rate_hz: rate_hz,
        shimmer_depth: depth,
        ..texture
    })
}
