//! One decaying tone, and the kernel that renders it.
//!
//! A decaying sine is a complex number that is multiplied by a constant on each sample. Here 16
//! successive samples sit in SIMD lanes. The other 48 of a chunk are fixed mixes of those lanes'
//! real and imaginary parts, so the recursion runs only once a chunk, and its rounding adds up 64
//! times more slowly.

use core::ops::RangeInclusive;
use dsp_core::block::CHUNK;
use dsp_core::{SampleRate, math};
use fearless_simd::{f32x16, prelude::*};

/// A tone that is struck and dies away.
///
/// Its amplitude is `velocity` × exp(`decay_rate` × age / `lifetime_s`), with an attack of 5 ms
/// and a release over the last 30 ms. In a short grain these shrink to a tenth and a half of it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Grain {
    /// The pitch. A grain that is not between 0 and Nyquist is left out.
    pub hz: f32,
    /// How long it lasts, up to 60.
    pub lifetime_s: f32,
    /// The amplitude at birth, from 0 to 1.
    pub velocity: f32,
    /// The exponent of the envelope at the end of life, from -50 to 0.
    pub decay_rate: f32,
    /// From -1 (left) to 1 (right), at equal power.
    pub pan: f32,
}

impl Grain {
    pub(crate) const MAX_LIFETIME_S: f32 = 60.0;
    pub(crate) const FASTEST_DECAY: f32 = -50.0;

    /// A grain in the centre, with a velocity of 0.5 and a decay rate of -3.
    pub fn new(hz: f32, lifetime_s: f32) -> Self {
        Self { hz, lifetime_s, velocity: 0.5, decay_rate: -3.0, pan: 0.0 }
    }

    /// Sets the amplitude at birth.
    #[must_use]
    pub fn with_velocity(self, velocity: f32) -> Self {
        Self { velocity, ..self }
    }

    /// Sets the exponent of the envelope at the end of life.
    #[must_use]
    pub fn with_decay_rate(self, decay_rate: f32) -> Self {
        Self { decay_rate, ..self }
    }

    /// Sets the place.
    #[must_use]
    pub fn with_pan(self, pan: f32) -> Self {
        Self { pan, ..self }
    }

    /// From a birth at `birth_s` until it has fallen to 1/e, or ended.
    pub(crate) fn loud_span_s(&self, birth_s: f64) -> RangeInclusive<f64> {
        birth_s..=birth_s + f64::from(self.lifetime_s / (-self.decay_rate).max(1.0))
    }
}

pub(crate) const LANES: usize = 16;
pub(crate) const ROWS: usize = CHUNK / LANES;
const ATTACK_S: f32 = 0.005;
const RELEASE_S: f32 = 0.03;
/// The shortest grain, which keeps the steepest decay within the range of a float over a chunk.
const MIN_FRAMES: f32 = 16.0;
/// No grain is quieter at birth, or falls faster in nepers a frame, so none turns subnormal.
const MIN_VELOCITY: f32 = 1e-6;
const STEEPEST_DECAY: f32 = -0.25;
/// Grains end when they have fallen this far, in nepers (-217 dB).
const FLOOR: f32 = -25.0;

/// A chunk of one channel.
pub(crate) type Rows<S> = [f32x16<S>; ROWS];

/// A grain in flight. It fills three cache lines.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(crate) struct Phasor {
    /// The first 16 samples of the next chunk, and their quadrature.
    real: [f32; LANES],
    imaginary: [f32; LANES],
    /// What turns them into those 16, 32, 48 and 64 samples later.
    turns: [[f32; 2]; ROWS],
    gains: [f32; 2],
    /// At the start of the next chunk; negative for a grain born inside it.
    age: i32,
    attack_end: i32,
    release_start: i32,
    end: i32,
    attack_slope: f32,
    release_slope: f32,
}

impl Phasor {
    /// Starts `grain` on frame `offset` of a chunk. Without `is_sine` it is the envelope alone.
    #[inline(always)]
    pub(crate) fn new(rate: SampleRate, grain: &Grain, offset: usize, is_sine: bool) -> Self {
        let lifetime_s = math::clamp(grain.lifetime_s, 0.0, Grain::MAX_LIFETIME_S);
        let life = (lifetime_s * rate.hz()).max(MIN_FRAMES);
        let decay = math::clamp_or(grain.decay_rate, Grain::FASTEST_DECAY..=0.0, 0.0) / life;
        let decay = decay.max(STEEPEST_DECAY);
        let velocity = math::clamp(grain.velocity, MIN_VELOCITY, 1.0);
        let (cycles, start) = match is_sine {
            true => (f64::from(grain.hz) / f64::from(rate.get()), -0.25),
            false => (0.0, 0.0),
        };
        // An integer phase wraps exactly, so high grains are as pure as low ones.
        let step = (cycles * f64::from(math::CYCLE)) as u32;
        let after = |frames: i32, start: f32, gain: f32| {
            let cycles = math::phase_to_cycles(step.wrapping_mul(frames as u32)) + start;
            let gain = gain * math::exp(decay * frames as f32);
            [gain * math::cos_cycles(cycles), gain * math::sin_cycles(cycles)]
        };
        let (age, mut real, mut imaginary) = (-(offset as i32), [0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            [real[lane], imaginary[lane]] = after(age + lane as i32, start, velocity);
        }
        let mut turns = [[0.0; 2]; ROWS];
        for (row, turn) in turns.iter_mut().enumerate() {
            *turn = after(((row + 1) * LANES) as i32, 0.0, 1.0);
        }
        let attack = (ATTACK_S * rate.hz()).min(0.1 * life);
        let end = if decay * life < FLOOR { FLOOR / decay } else { life };
        let release = (RELEASE_S * rate.hz()).min(0.5 * end);
        Self {
            real,
            imaginary,
            turns,
            gains: math::pan_gains(grain.pan),
            age,
            attack_end: attack as i32 + 1,
            release_start: (end - release) as i32 - 1,
            end: end as i32,
            attack_slope: 1.0 / attack,
            release_slope: 1.0 / release,
        }
    }

    /// The frames that it has left, from the start of the next chunk.
    #[inline(always)]
    pub(crate) fn remaining_frames(&self) -> i32 {
        self.end - self.age
    }

    /// Fades it out over `frames`, from wherever its release has got to.
    pub(crate) fn release(&mut self, frames: i32) {
        if self.remaining_frames() > frames {
            let level = (self.remaining_frames() as f32 * self.release_slope).min(1.0);
            (self.release_start, self.end) = (self.age, self.age + frames);
            self.release_slope = level / frames as f32;
        }
    }

    /// Renders the next chunk.
    #[inline(always)]
    pub(crate) fn advance<S: Simd>(&mut self, simd: S) -> Rows<S> {
        let real = f32x16::load_array_ref(simd, &self.real);
        let imaginary = f32x16::load_array_ref(simd, &self.imaginary);
        let mut rows = [real; ROWS];
        for (row, [cos, sin]) in rows[1..].iter_mut().zip(self.turns) {
            *row = real * cos - imaginary * sin;
        }
        let [cos, sin] = self.turns[ROWS - 1];
        (real * cos - imaginary * sin).store_array(&mut self.real);
        (real * sin + imaginary * cos).store_array(&mut self.imaginary);

        if self.age < self.attack_end || self.age + CHUNK as i32 > self.release_start {
            let lanes: [f32; LANES] = core::array::from_fn(|lane| lane as f32);
            let (zero, one) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0));
            let mut frame = f32x16::load_array(simd, lanes);
            for row in &mut rows {
                let rise = (frame + self.age as f32) * self.attack_slope;
                let fall = (-frame + self.remaining_frames() as f32) * self.release_slope;
                let edge = rise.min(fall).min(one).max(zero);
                *row *= edge * edge * (edge * -2.0 + 3.0);
                frame += LANES as f32;
            }
        }
        self.age += CHUNK as i32;
        rows
    }

    /// Adds `rows` to both channels, in this grain's place.
    #[inline(always)]
    pub(crate) fn pan<S: Simd>(&self, rows: Rows<S>, [left, right]: &mut [Rows<S>; 2]) {
        for row in 0..ROWS {
            left[row] += rows[row] * self.gains[0];
            right[row] += rows[row] * self.gains[1];
        }
    }
}
