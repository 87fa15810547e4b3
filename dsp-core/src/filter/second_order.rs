//! One sample of the trapezoidal state-variable filter.

use crate::math;

/// A response, apart from where it lies in frequency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shape {
    /// Moves the poles from the cutoff, as shelves need.
    pub detune: f32,
    /// 1 / Q.
    pub damping: f32,
    /// How much of the high-pass, band-pass and low-pass outputs to mix.
    pub mix: [f32; 3],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Coefficients {
    /// tan(π × cutoff / rate).
    pub tangent: f32,
    pub shape: Shape,
}

impl Coefficients {
    /// The integrators' gain, the damping and the mix.
    #[inline(always)]
    pub(super) fn to_array(self) -> [f32; 5] {
        let Shape { detune, damping, mix: [high, band, low] } = self.shape;
        [self.tangent * detune, damping, high, band, low]
    }

    #[inline(always)]
    pub(super) fn towards(self, other: Self, t: f32) -> Self {
        let (a, b, lerp) = (self.shape, other.shape, |a, b| math::lerp(a, b, t));
        let mix = [lerp(a.mix[0], b.mix[0]), lerp(a.mix[1], b.mix[1]), lerp(a.mix[2], b.mix[2])];
        let shape =
            Shape { detune: lerp(a.detune, b.detune), damping: lerp(a.damping, b.damping), mix };
        Self { tangent: lerp(self.tangent, other.tangent), shape }
    }
}

/// Ends a tail. The band state alone also dies away under DC, but must be left to go lower, since
/// it is what drains the other.
#[inline(always)]
pub(super) fn flush([band, low]: [f32; 2]) -> [f32; 2] {
    if low.abs() < math::TINY {
        [0.0; 2]
    } else {
        [if band.abs() < 1e-25 { 0.0 } else { band }, low]
    }
}

impl Shape {
    /// The output for a sample that took the state from `before` to `after`.
    #[inline(always)]
    pub(super) fn output(self, input: f32, before: [f32; 2], after: [f32; 2]) -> f32 {
        let (band, low) = (0.5 * (before[0] + after[0]), 0.5 * (before[1] + after[1]));
        self.mix[0] * (input - self.damping * band - low) + self.mix[1] * band + self.mix[2] * low
    }
}

/// How a sample moves the band and the low state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub leak: f32,
    pub cross: f32,
    pub feed: f32,
}

impl Step {
    /// At the cutoff whose tangent is `sin / cos`.
    #[inline(always)]
    pub(super) fn new(sin: f32, cos: f32, shape: Shape) -> Self {
        let sin = sin * shape.detune;
        let loss = sin + shape.damping * cos;
        let scale = 2.0 * sin / (cos * cos + sin * loss);
        Self { leak: scale * loss, cross: scale * cos, feed: scale * sin }
    }

    #[inline(always)]
    pub(super) fn next(self, [band, low]: [f32; 2], input: f32) -> [f32; 2] {
        let error = input - low;
        let next = [
            (band - self.leak * band) + self.cross * error,
            (low + self.cross * band) + self.feed * error,
        ];
        if next[0].abs() < math::TINY {
            core::hint::cold_path();
            return flush(next);
        }
        next
    }
}

/// A filter at rest, whose output needs only the state before a sample.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plain {
    pub step: Step,
    /// The shares of the input less the low state, of the band state, and of the low.
    pub to_output: [f32; 3],
}

impl Plain {
    #[inline(always)]
    pub(super) fn new(Coefficients { tangent, shape }: Coefficients) -> Self {
        let step = Step::new(tangent, 1.0, shape);
        let of = |input, state| shape.output(input, state, step.next(state, input));
        Self { step, to_output: [of(1.0, [0.0; 2]), of(0.0, [1.0, 0.0]), shape.mix[2]] }
    }
}
