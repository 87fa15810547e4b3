//! A Hopf oscillator that learns the rate at which it is struck, after Large's models of pulse and
//! the adaptive oscillators of Righetti, Buchli and Ijspeert.

use core::{f32::consts::TAU, ops::RangeInclusive};
use dsp_core::math;

/// How far a second of full onset would push the state.
const DRIVE_PER_S: f32 = 6.0;
/// How late the middle of an onset's flux comes. Without allowing for it, agents who play on the
/// beat would drag the beat back.
const LAG_S: f32 = 0.035;
/// The change of rate, as a share of it, for each cycle by which onsets shift the phase.
const LEARNING: f32 = 0.1;
/// The time in which the rate drifts back to its rest.
const FORGETTING_S: f32 = 4.0;

/// One band of the [`Rhythms`](crate::Rhythms). Onsets ring it, and vitality keeps it going.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resonator {
    phase: f32,
    amplitude: f32,
    hz: f32,
    rest_hz: f32,
    mean_onset: f32,
}

impl Resonator {
    pub(super) fn new(hz: f32, vitality: f32) -> Self {
        Self { phase: 0.0, amplitude: libm::sqrtf(vitality), hz, rest_hz: hz, mean_onset: 0.0 }
    }

    /// From 0, which is the beat, up to 1.
    #[inline]
    pub fn phase(&self) -> f32 {
        self.phase
    }

    /// From 0 to 1. In silence it tends to the square root of the vitality.
    #[inline]
    pub fn amplitude(&self) -> f32 {
        self.amplitude
    }

    /// Its present rate.
    #[inline]
    pub fn hz(&self) -> f32 {
        self.hz
    }

    /// From 0 on the beat to the amplitude between beats.
    #[inline]
    pub(crate) fn dip(&self) -> f32 {
        self.amplitude * dip(self.phase)
    }

    pub(super) fn advance(
        &mut self,
        onset: f32,
        vitality: f32,
        rest_hz: f32,
        range_hz: RangeInclusive<f32>,
        step_s: f32,
    ) {
        self.mean_onset = math::sanitize(math::lerp(self.mean_onset, onset, 0.5 * step_s));
        let push = DRIVE_PER_S * (onset - self.mean_onset) * step_s;
        let angle = self.phase - LAG_S * self.hz;
        let shift = -push * math::sin_cycles(angle) / (TAU * self.amplitude.max(0.2));

        let damping = if vitality > 0.0 { 0.0 } else { 0.3 };
        let growth = self.hz * (vitality - damping - self.amplitude * self.amplitude);
        let amplitude = self.amplitude * (1.0 + growth * step_s) + push * math::cos_cycles(angle);
        // A trace of amplitude lets vitality start a resonator that has stopped.
        self.amplitude = math::sanitize(math::clamp(amplitude, 0.01 * vitality, 1.0));

        let learnt = self.hz * (1.0 + LEARNING * shift) * (rest_hz / self.rest_hz);
        let hz = math::lerp(learnt, rest_hz, step_s / FORGETTING_S);
        (self.hz, self.rest_hz) = (math::clamp_or(hz, range_hz, rest_hz), rest_hz);
        self.turn(self.hz * step_s + shift);
    }

    /// Pulls this towards `beats` beats for each one of `pulse`.
    pub(super) fn subdivide(&mut self, pulse: &Self, beats: f32, step_s: f32) {
        let pull = pulse.amplitude * math::sin_cycles(beats * pulse.phase - self.phase);
        self.turn(0.15 * self.hz * pull * step_s);
    }

    fn turn(&mut self, cycles: f32) {
        let phase = self.phase + cycles;
        self.phase = math::clamp(phase - libm::floorf(phase), 0.0, 1.0 - f32::EPSILON);
    }
}

/// From 0 on the beat to 1 halfway to the next.
#[inline]
pub(crate) fn dip(phase: f32) -> f32 {
    0.5 - 0.5 * math::cos_cycles(phase)
}
