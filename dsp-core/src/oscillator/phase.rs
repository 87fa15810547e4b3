//! Integer phase, whose whole range is one cycle. It wraps for free and never drifts.

use crate::SampleRate;
use crate::block::CHUNK;
use crate::math::{self, CYCLE};
use fearless_simd::{f32x16, i32x4, i32x16, prelude::*};

pub(super) const HALF_CYCLE: u32 = 1 << 31;
pub(super) const LANES: usize = 16;
/// The greatest step, just under half a cycle, so that its direction is never in doubt.
const MAX_STEP: f32 = 0.499 * CYCLE;

/// The 32-bit phase of `cycles`, wrapped. NaN gives 0.
pub(super) fn from_cycles(cycles: f32) -> u32 {
    (cycles * CYCLE) as i64 as u32
}

/// The upper half of a 64-bit phase, which is all that a waveform needs.
#[inline(always)]
pub(super) fn coarse(phase: u64) -> u32 {
    (phase >> 32) as u32
}

/// Fills `out` with `wave` at evenly spaced phases.
#[inline(always)]
pub(crate) fn fill_steady(out: &mut [f32], mut phase: u64, step: i64, wave: impl Fn(u32) -> f32) {
    for x in out {
        *x = wave(coarse(phase));
        phase = phase.wrapping_add_signed(step);
    }
}

/// Turns hertz into steps of phase.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    step_per_hz: f64,
    narrow: f32,
}

impl Tuning {
    pub(super) fn new(rate: SampleRate) -> Self {
        let step_per_hz = f64::from(CYCLE) / f64::from(rate.get());
        Self { step_per_hz, narrow: step_per_hz as f32 }
    }

    /// The step of a 32-bit phase for each hertz.
    #[inline(always)]
    pub(super) fn step_per_hz(self) -> f32 {
        self.narrow
    }

    /// As [`fine_step`](Self::fine_step), to 32 bits and without `f64`.
    #[inline(always)]
    pub(super) fn coarse_step(self, hz: f32) -> i64 {
        i64::from(math::clamp(hz * self.narrow, -MAX_STEP, MAX_STEP) as i32) << 32
    }

    /// The step of a 64-bit phase.
    #[inline(always)]
    pub(super) fn fine_step(self, hz: f32) -> i64 {
        let limit = f64::from(MAX_STEP);
        ((f64::from(hz) * self.step_per_hz).clamp(-limit, limit) * f64::from(CYCLE)) as i64
    }
}

/// A chunk of a moving pitch: each sample's step, and the phase after taking it.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Sweep {
    pub(super) phases: [i32; CHUNK],
    pub(super) steps: [i32; CHUNK],
}

impl Sweep {
    /// Advances `phase` through at most a chunk of `hz`. NaN holds it still.
    #[inline(always)]
    pub(super) fn new<S: Simd>(simd: S, phase: &mut u32, hz: &[f32], step_per_hz: f32) -> Self {
        let mut sweep = Self { phases: [0; CHUNK], steps: [0; CHUNK] };
        let mut padded;
        let hz = if let Some(whole) = hz.first_chunk() {
            whole
        } else {
            padded = [0.0; CHUNK];
            padded[..hz.len()].copy_from_slice(hz);
            &padded
        };
        let (zero, limit) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, MAX_STEP));
        let mut carry = i32x4::splat(simd, *phase as i32);
        for at in (0..CHUNK).step_by(LANES) {
            let step = f32x16::from_slice(simd, &hz[at..at + LANES]) * step_per_hz;
            let step: i32x16<S> = step.is_nan().select(zero, step).max(-limit).min(limit).to_int();
            step.store_slice(&mut sweep.steps[at..at + LANES]);
            // A running sum: within each four lanes by two doublings, and then from four to four.
            let nothing = i32x16::splat(simd, 0);
            let pairs = step + nothing.slide_within_blocks::<3>(step);
            let (low, high) = (pairs + nothing.slide_within_blocks::<2>(pairs)).split();
            let mut fours: [i32x4<S>; 4] =
                [low.split().0, low.split().1, high.split().0, high.split().1];
            for four in &mut fours {
                *four += carry;
                carry = i32x4::splat(simd, four[3]);
            }
            let [a, b, c, d] = fours;
            a.combine(b).combine(c.combine(d)).store_slice(&mut sweep.phases[at..at + LANES]);
        }
        *phase = carry[0] as u32;
        sweep
    }

    /// Each sample's phase before its step, and the step.
    #[inline(always)]
    pub(super) fn before(&self) -> impl Iterator<Item = (u32, i32)> {
        self.phases
            .iter()
            .zip(&self.steps)
            .map(|(phase, &step)| (phase.wrapping_sub(step) as u32, step))
    }
}

/// The narrowest pulse, as a share of the cycle.
pub(super) const MIN_WIDTH: f32 = 0.01;

/// A pulse width as a phase. NaN gives a square.
#[inline(always)]
pub(super) fn from_width(width: f32) -> u32 {
    const BITS: u32 = 22;
    let width = math::clamp_or(width, MIN_WIDTH..=1.0 - MIN_WIDTH, 0.5);
    (math::round_to_int(width * (1 << BITS) as f32) as u32) << (32 - BITS)
}
