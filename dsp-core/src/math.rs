//! Fast functions for the audio path.
//!
//! Each is free of branches and library calls, so a loop over it vectorises inside
//! [`simd::vectorize`](crate::simd::vectorize), and gives the same bits on every machine.

use core::{f32::consts, ops::RangeInclusive};

/// Magnitudes below this (-300 dB) count as silence. Its square is still a normal float.
pub const TINY: f32 = 1e-15;
/// Magnitudes above this count as garbage.
pub const HUGE: f32 = 1e12;

/// The steps in one cycle of an integer phase, which is the whole range of a `u32`.
pub const CYCLE: f32 = 4_294_967_296.0;
pub(crate) const QUARTER_CYCLE: u32 = 1 << 30;

/// Adding this to a float below 2^22 rounds it, and leaves the integer in the low bits.
const ROUNDER: f32 = 12_582_912.0;

/// `x`, or 0 if it is NaN, above [`HUGE`] or below [`TINY`] in magnitude.
///
/// On an input it keeps garbage out of a recursion; on a state it ends a tail at exact zero,
/// before slow subnormal floats arise.
#[inline(always)]
pub fn sanitize(x: f32) -> f32 {
    let above_tiny = x.abs().to_bits().wrapping_sub(TINY.to_bits());
    if above_tiny <= HUGE.to_bits() - TINY.to_bits() { x } else { 0.0 }
}

/// `x` held within `min..=max`. NaN gives `min`, and nothing panics.
#[inline(always)]
pub fn clamp(x: f32, min: f32, max: f32) -> f32 {
    let x = if x > min { x } else { min };
    if x < max { x } else { max }
}

/// `x` held within `range`, or `fallback` if it is NaN: what a setter does with its argument.
#[inline(always)]
pub fn clamp_or(x: f32, range: RangeInclusive<f32>, fallback: f32) -> f32 {
    if x.is_nan() { fallback } else { clamp(x, *range.start(), *range.end()) }
}

/// `from` at `t` = 0, `to` at 1, and a straight line through them.
#[inline(always)]
pub fn lerp(from: f32, to: f32, t: f32) -> f32 {
    from + (to - from) * t
}

/// An S-curve from 0 at `t` ≤ 0 to 1 at `t` ≥ 1, level at both ends.
#[inline(always)]
pub fn smoothstep(t: f32) -> f32 {
    let t = clamp(t, 0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The nearest whole number, ties to even, for magnitudes below 2^22.
#[inline(always)]
pub fn round(x: f32) -> f32 {
    (x + ROUNDER) - ROUNDER
}

/// As [`round`], as an integer. Unlike `as i32`, it vectorises.
#[inline(always)]
pub fn round_to_int(x: f32) -> i32 {
    (x + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i32
}

/// 2^`x`, with a relative error below 3e-7. `x` is clamped to ±126.
#[inline(always)]
pub fn exp2(x: f32) -> f32 {
    let x = clamp(x, -126.0, 126.0);
    let f = x - round(x);
    // Minimax on ±0.5, exact at 0, in Estrin's scheme.
    let f2 = f * f;
    let tail = (0.240_222_42 + 0.055_507_34 * f) + f2 * (0.009_671_52 + 0.001_326_474_6 * f);
    let fraction = 1.0 + (0.693_146_94 * f + f2 * tail);
    fraction * f32::from_bits((round_to_int(x).wrapping_add(127) as u32) << 23)
}

/// e^`x`, by way of [`exp2`].
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    exp2(x * consts::LOG2_E)
}

/// The base-2 logarithm of the magnitude of `x`, within 3e-7 plus rounding. Zero gives -127.
#[inline(always)]
pub fn log2(x: f32) -> f32 {
    let bits = x.abs().to_bits() as i32;
    let exponent = (bits - consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa = f32::from_bits(bits.wrapping_sub(exponent << 23) as u32);
    // ln m = 2 atanh t, and |t| < 0.172 for m within half an octave of 1.
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    let t2 = t * t;
    let atanh = t * (1.0 + t2 * (1.0 / 3.0 + t2 * (1.0 / 5.0 + t2 * (1.0 / 7.0))));
    exponent as f32 + 2.0 * consts::LOG2_E * atanh
}

/// The hyperbolic tangent, within 1e-4 and never beyond ±1. NaN gives -1.
#[inline(always)]
pub fn tanh(x: f32) -> f32 {
    // Lambert's continued fraction, which reaches 1 just past 4.97.
    let x = clamp(x, -4.97, 4.97);
    let x2 = x * x;
    let numerator = x * (135_135.0 + x2 * (17_325.0 + x2 * (378.0 + x2)));
    numerator / (135_135.0 + x2 * (62_370.0 + x2 * (3_150.0 + x2 * 28.0)))
}

/// sin(2π `x`) for `x` within ±0.25. Minimax, with an error of 4e-9 before rounding.
#[expect(clippy::approx_constant, reason = "the fit is one float below 2π")]
#[inline(always)]
fn sin_quarter(x: f32) -> f32 {
    // Estrin's scheme has a shorter chain of dependent steps than Horner's.
    let x2 = x * x;
    let x4 = x2 * x2;
    let tail = (81.601_006 - 76.549_774 * x2) + 39.536_613 * x4;
    x * ((6.283_185 - 41.341_656 * x2) + x4 * tail)
}

/// The sine of an angle in cycles, within 3e-7 for magnitudes below 2^22.
#[inline(always)]
pub fn sin_cycles(cycles: f32) -> f32 {
    let x = cycles - round(cycles);
    sin_quarter(if x.abs() > 0.25 { 0.5_f32.copysign(x) - x } else { x })
}

/// The cosine of an angle in cycles, within 4e-7 for magnitudes below 2^22.
#[inline(always)]
pub fn cos_cycles(cycles: f32) -> f32 {
    sin_quarter(0.25 - (cycles - round(cycles)).abs())
}

/// The sine of an integer phase, whose whole range is one cycle. Within 3e-7.
#[inline(always)]
pub fn sin_phase(phase: u32) -> f32 {
    sin_quarter(fold(phase) * (0.25 / QUARTER_CYCLE as f32))
}

/// The triangle wave from -1 to 1 that has the peaks and zeros of [`sin_phase`].
#[inline(always)]
pub fn triangle_phase(phase: u32) -> f32 {
    fold(phase) * (1.0 / QUARTER_CYCLE as f32)
}

/// An integer phase in cycles, from -0.5 to 0.5.
#[inline(always)]
pub fn phase_to_cycles(phase: u32) -> f32 {
    phase as i32 as f32 * (1.0 / CYCLE)
}

/// The phase within a quarter of a cycle of zero that has the same sine.
#[inline(always)]
fn fold(phase: u32) -> f32 {
    let from_trough = (phase.wrapping_add(QUARTER_CYCLE) as i32).unsigned_abs();
    from_trough.wrapping_sub(QUARTER_CYCLE) as i32 as f32
}

/// tan(π `x`) for `x` from 0 to 0.49, as a numerator and a denominator, so that the caller can
/// merge the division with one of its own.
///
/// With `x` a frequency over the sample rate, it is the gain of a trapezoidal integrator tuned to
/// that frequency. The tuning error is below 0.02 cents.
#[inline(always)]
pub fn tan_pi_ratio(x: f32) -> (f32, f32) {
    // The [5/4] Padé approximant.
    let angle = consts::PI * x;
    let a2 = angle * angle;
    (angle * (945.0 + a2 * (a2 - 105.0)), 945.0 + a2 * (15.0 * a2 - 420.0))
}

/// Left and right gains of equal total power, for a position from -1 (left) to 1 (right).
/// NaN is the centre.
#[inline(always)]
pub fn pan_gains(position: f32) -> [f32; 2] {
    let position = clamp_or(position, -1.0..=1.0, 0.0);
    [sin_quarter(0.125 * (1.0 - position)), sin_quarter(0.125 * (1.0 + position))]
}

/// The modified Bessel function I₀, from the square of its argument.
pub(crate) const fn bessel_i0(x_squared: f64) -> f64 {
    let (mut sum, mut term, mut k) = (1.0, 1.0, 1.0);
    while term > 1e-10 * sum {
        term *= x_squared / (4.0 * k * k);
        sum += term;
        k += 1.0;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::f64::consts::{PI, TAU};

    fn worst(range: RangeInclusive<f32>, error: impl Fn(f32, f64) -> f64) -> f64 {
        let points = (0..=100_000).map(|i| lerp(*range.start(), *range.end(), i as f32 / 1e5));
        points.map(|x| error(x, x.into()).abs()).fold(0.0, f64::max)
    }

    #[test]
    fn each_approximation_keeps_its_stated_bound() {
        let wide = f64::from;
        assert!(worst(-100.0..=100.0, |x, w| wide(exp2(x)) / w.exp2() - 1.0) < 3e-7);
        assert!(worst(0.25..=4.0, |x, w| wide(log2(x)) - w.log2()) < 3e-7);
        assert!(worst(-9.0..=9.0, |x, w| wide(tanh(x)) - w.tanh()) < 1e-4);
        assert!(worst(4.9..=9.0, |x, _| wide(tanh(x))) <= 1.0);
        assert!(worst(-3.0..=3.0, |x, w| wide(sin_cycles(x)) - (TAU * w).sin()) < 3e-7);
        assert!(worst(-3.0..=3.0, |x, w| wide(cos_cycles(x)) - (TAU * w).cos()) < 4e-7);
        let cycle = 2_f64.powi(32);
        assert!(
            worst(0.0..=4.29e9, |x, w| wide(sin_phase(x as u32)) - (TAU * w / cycle).sin()) < 3e-7
        );
        let cents = |x, w: f64| {
            let (sin, cos) = tan_pi_ratio(x);
            1200.0 * (wide(sin / cos).atan() / (PI * w)).log2()
        };
        assert!(worst(1e-6..=0.49, cents) < 0.02);
    }

    #[test]
    fn sanitize_removes_garbage_and_keeps_audio() {
        let garbage = [f32::NAN, f32::INFINITY, -1e30, 1e-20, -0.0];
        assert_eq!(garbage.map(|x| sanitize(x).to_bits()), [0; 5]);
        assert_eq!([-0.5, 1e-9, 100.0].map(sanitize), [-0.5, 1e-9, 100.0]);
    }

    #[test]
    fn panning_keeps_the_power_and_empties_the_far_side() {
        let power = |x, _| f64::from(pan_gains(x).iter().map(|g| g * g).sum::<f32>() - 1.0);
        assert!(worst(-1.0..=1.0, power) < 1e-6);
        assert_eq!([pan_gains(-1.0)[1], pan_gains(1.0)[0]], [0.0, 0.0]);
    }
}
