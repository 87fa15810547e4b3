//! Reads between samples by a windowed sinc (Smith and Gossett, 1984) that is computed, not looked
//! up. So it needs no table, and its cutoff follows the speed on every sample.

use crate::math;
use core::{f32::consts::PI, ops::Range};
use fearless_simd::{f32x16, prelude::*};

/// Places are in frames times this.
pub(super) const ONE: i64 = 1 << 32;
pub(super) const LANES: usize = 16;
/// The zeros of the sinc on each side.
const ZEROS: f32 = 32.0;
/// A Kaiser window with a beta of 10.5, as a polynomial in the square of the place.
const WINDOW: [f32; 9] = [
    1.0,
    -4.993_318,
    11.282_753,
    -15.394_867,
    14.245_378,
    -9.410_261,
    4.417_699,
    -1.347_290_6,
    0.200_129_6,
];
/// The sine of π x over x (1 - x²), as a polynomial in x².
const SINE: [f32; 5] = [3.141_591_3, -2.026_083_7, 0.523_780_47, -0.074_459_374, 0.005_973_296];
const STEPS: [f32; LANES] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];
const SIGNS: [f32; LANES] =
    [-1., 1., -1., 1., -1., 1., -1., 1., -1., 1., -1., 1., -1., 1., -1., 1.];

/// The frames on each side that a read takes, if the next is `stride` frames on.
#[inline(always)]
pub(super) fn reach(stride: f32) -> usize {
    (math::round_to_int(ZEROS * if stride > 1.0 { stride } else { 1.0 }) as usize + 7) & !7
}

/// Both channels at `offset` (within ±0.5) from the frame `nearest`. Where the taps reach outside
/// `clear`, `beyond` gives 16 frames from an index on.
#[inline(always)]
pub(super) fn read<S: Simd>(
    simd: S,
    channels: [&[f32]; 2],
    clear: Range<i64>,
    (nearest, offset): (i64, f32),
    stride: f32,
    beyond: impl Fn(i64) -> [[f32; LANES]; 2],
) -> [f32; 2] {
    let reach = reach(stride) as i64;
    let (first, mut sum) = (nearest - reach, Sum::new(simd, offset, stride));
    if first >= clear.start && nearest + reach <= clear.end {
        let taps = first as usize..(nearest + reach) as usize;
        let (left, right) =
            (channels[0][taps.clone()].as_chunks().0, channels[1][taps].as_chunks().0);
        for (left, right) in left.iter().zip(right) {
            sum.add(simd, left, right);
        }
    } else {
        for first in (first..nearest + reach).step_by(LANES) {
            let [left, right] = beyond(first);
            sum.add(simd, &left, &right);
        }
    }
    [total(sum.sides[0]), total(sum.sides[1])]
}

struct Sum<S: Simd> {
    /// Of the next taps, from the nearest frame.
    indices: f32x16<S>,
    offset: f32,
    cutoff: f32,
    /// The sinc's numerator, which only changes its sign at a cutoff of 1.
    sines: f32x16<S>,
    sides: [f32x16<S>; 2],
}

impl<S: Simd> Sum<S> {
    #[inline(always)]
    fn new(simd: S, offset: f32, stride: f32) -> Self {
        // The middle tap divides by the offset.
        let offset = if offset.abs() < 1e-9 { 1e-9 } else { offset };
        Self {
            indices: f32x16::load_array(simd, STEPS) - reach(stride) as i32 as f32,
            offset,
            cutoff: if stride > 1.0 { 1.0 / stride } else { 1.0 },
            sines: f32x16::load_array(simd, SIGNS) * math::sin_cycles(0.5 * offset),
            sides: [f32x16::splat(simd, 0.0); 2],
        }
    }

    #[inline(always)]
    fn add(&mut self, simd: S, left: &[f32; LANES], right: &[f32; LANES]) {
        let distances = self.indices - self.offset;
        let zeros = distances * self.cutoff;
        let sines = if self.cutoff < 1.0 { sin_pi(zeros) } else { self.sines };
        let weights = sines * window(simd, zeros) / distances;
        self.sides[0] += weights * f32x16::load_array_ref(simd, left);
        self.sides[1] += weights * f32x16::load_array_ref(simd, right);
        self.indices += LANES as f32;
    }
}

/// The sine of π times `x`, to 2e-07.
#[inline(always)]
fn sin_pi<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    // Adding this much rounds a float to an even number.
    const EVEN: f32 = 25_165_824.0;
    let x = x - ((x + EVEN) - EVEN);
    let u = x * x;
    let [a, b, c, d, e] = SINE;
    (x - x * u) * ((u * b + a) + (u * u) * ((u * d + c) + (u * u) * e))
}

#[inline(always)]
fn window<S: Simd>(simd: S, zeros: f32x16<S>) -> f32x16<S> {
    let [a, b, c, d, e, f, g, h, i] = WINDOW;
    let u = zeros * zeros * (1.0 / (ZEROS * ZEROS));
    let (u2, u4) = (u * u, (u * u) * (u * u));
    let value = (u * b + a) + (u * d + c) * u2 + ((u * f + e) + (u * h + g) * u2 + u4 * i) * u4;
    u.simd_lt(1.0).select(value, f32x16::splat(simd, 0.0))
}

#[inline(always)]
fn total<S: Simd>(lanes: f32x16<S>) -> f32 {
    let (low, high) = lanes.split();
    let (low, high) = (low + high).split();
    let four = low + high;
    ((four[0] + four[2]) + (four[1] + four[3])) * (1.0 / PI)
}

/// Reads `channels` from `place` on, as a [`ClipPlayer`](super::ClipPlayer) does, and moves by
/// each of `speeds` in turn. Returns the place that it has reached.
///
/// A frame takes 32 on each side, times a speed above 1. What lies outside the slices is silent.
pub fn interpolate(
    channels: [&[f32]; 2],
    place: f64,
    speeds: &[f32],
    [left, right]: [&mut [f32]; 2],
) -> f64 {
    let at = |side: &[f32], index: i64| {
        usize::try_from(index).ok().and_then(|at| side.get(at)).map_or(0.0, |&x| x)
    };
    let beyond = |first: i64| {
        channels.map(|side| core::array::from_fn(|lane| at(side, first + lane as i64)))
    };
    let len = channels[0].len().min(channels[1].len()) as i64;
    let mut place = (place.clamp(-2e9, 2e9) * ONE as f64) as i64;
    crate::dispatch!(simd => {
        for ((left, right), &speed) in left.iter_mut().zip(right).zip(speeds) {
            let (speed, (nearest, offset)) = (math::clamp(speed, -256.0, 256.0), split(place));
            [*left, *right] = match offset == 0.0 && speed.abs() == 1.0 {
                true => [at(channels[0], nearest), at(channels[1], nearest)],
                false => read(simd, channels, 0..len, (nearest, offset), speed.abs(), beyond),
            };
            place = place.saturating_add((speed * ONE as f32) as i64);
        }
    });
    place as f64 / ONE as f64
}

/// The nearest frame, and how far from it `place` lies.
#[inline(always)]
pub(super) fn split(place: i64) -> (i64, f32) {
    ((place >> 32) + (place >> 31 & 1), place as i32 as f32 * (1.0 / ONE as f32))
}
