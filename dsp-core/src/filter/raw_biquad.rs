//! A biquad from the five coefficients that design tools give.

use super::{second_order::Shape, section::Section};
use crate::{RangeError, math, param_table, prelude::*};

/// How near to the edge of stability a table's value may bring the poles.
const EDGE: f64 = 1.0 - 1e-6;

/// The filter (b0 + b1 z⁻¹ + b2 z⁻²) / (1 + a1 z⁻¹ + a2 z⁻²), for coefficients made for its rate.
///
/// It runs as a state-variable filter, so it is exact with poles near 0 Hz, and glides from one
/// set of coefficients to another through stable filters only.
#[derive(Clone, Debug)]
pub struct RawBiquad {
    coefficients: [f64; 5],
    section: Section,
}

param_table! {
    impl RawBiquad, self;

    /// The gain of the input.
    b0 in -4.0..=4.0 = 1.0 => self.coefficients[0] as f32;
    /// The gain of the last input.
    b1 in -4.0..=4.0 = 0.0 => self.coefficients[1] as f32;
    /// The gain of the input before that.
    b2 in -4.0..=4.0 = 0.0 => self.coefficients[2] as f32;
    /// Minus the gain of the last output. It is held within ±(1 + a2), where the filter is stable.
    a1 in -2.0..=2.0 = 0.0 => self.coefficients[3] as f32;
    /// Minus the gain of the output before that.
    a2 in -1.0..=1.0 = 0.0 => self.coefficients[4] as f32;
}

macro_rules! setters {
    ($($set:ident $index:literal),*) => {$(
        /// Glides over 10 ms to one coefficient, clamped to its range in the table.
        pub fn $set(&mut self, value: f32) {
            if let Some(value) = Self::PARAMS[$index].nearest(value) {
                let [b0, b1, b2, a1, a2] = {
                    self.coefficients[$index] = value.into();
                    self.coefficients
                };
                let a2 = a2.clamp(-EDGE, EDGE);
                self.section.set_shape(shape([b0, b1, b2, a1.clamp(-EDGE * (1.0 + a2), EDGE * (1.0 + a2)), a2]));
            }
        }
    )*};
}

impl RawBiquad {
    /// A filter that changes nothing, until its coefficients are set.
    pub fn flat(rate: SampleRate) -> Self {
        let coefficients = [1.0, 0.0, 0.0, 0.0, 0.0];
        // At a quarter of the rate the tangent is 1, which leaves the tuning to the shape.
        Self { coefficients, section: Section::new(rate, rate.hz() / 4.0, shape(coefficients)) }
    }

    /// A filter of `[b0, b1, b2, a1, a2]`, with the errors of [`set_coefficients`](Self::set_coefficients).
    pub fn new(rate: SampleRate, coefficients: [f64; 5]) -> Result<Self, RangeError> {
        let mut filter = Self::flat(rate);
        filter.set_coefficients(coefficients)?;
        filter.reset();
        Ok(filter)
    }

    /// Glides over 10 ms to `[b0, b1, b2, a1, a2]`.
    ///
    /// # Errors
    /// If the filter would be unstable, or a coefficient is not finite.
    pub fn set_coefficients(&mut self, coefficients: [f64; 5]) -> Result<(), RangeError> {
        const STABLE: f64 = 1.0 - 1e-12;
        let ([b @ .., a1, a2], most) = (coefficients, f64::from(math::HUGE));
        b.into_iter()
            .try_for_each(|b| RangeError::check("a coefficient b", b, -most..=most).map(drop))?;
        RangeError::check("a stable filter's a2", a2, -STABLE..=STABLE)?;
        RangeError::check("a stable filter's a1", a1, -STABLE * (1.0 + a2)..=STABLE * (1.0 + a2))?;
        self.coefficients = coefficients;
        self.section.set_shape(shape(coefficients));
        Ok(())
    }

    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        self.section.process_sample(input)
    }

    setters!(set_b0 0, set_b1 1, set_b2 2, set_a1 3, set_a2 4);
}

/// Undoes the bilinear transform.
fn shape([b0, b1, b2, a1, a2]: [f64; 5]) -> Shape {
    let (at_zero, at_nyquist) = (1.0 + a1 + a2, 1.0 - a1 + a2);
    let middle = 0.5 * libm::sqrt(at_zero * at_nyquist);
    Shape {
        detune: libm::sqrt(at_zero / at_nyquist) as f32,
        damping: ((1.0 - a2) / middle) as f32,
        mix: [(b0 - b1 + b2) / at_nyquist, (b0 - b2) / middle, (b0 + b1 + b2) / at_zero]
            .map(|x| x as f32),
    }
}

impl Processor for RawBiquad {
    fn sample_rate(&self) -> SampleRate {
        self.section.rate()
    }

    fn reset(&mut self) {
        self.section.reset();
    }

    fn is_idle(&self) -> bool {
        self.section.is_idle()
    }
}

impl Effect for RawBiquad {
    #[inline]
    fn process(&mut self, block: &mut [f32]) {
        self.section.process(block);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn it_follows_its_difference_equation() {
        check_params(|| RawBiquad::flat(RATE));
        // The first two are the K-weighting of ITU-R BS.1770.
        for coefficients in [
            [
                1.535_124_859_586_97,
                -2.691_696_189_406_38,
                1.198_392_810_852_85,
                -1.690_659_293_182_41,
                0.732_480_774_215_85,
            ],
            [1.0, -2.0, 1.0, -1.990_047_454_833_98, 0.990_072_250_366_21],
            [0.3, 0.0, -0.7, 0.4, -0.5],
        ] {
            let ([b0, b1, b2, a1, a2], mut past) = (coefficients, [0.0; 2]);
            let out = process(&mut RawBiquad::new(RATE, coefficients).unwrap(), &impulse(2_000));
            for (n, got) in out.into_iter().enumerate() {
                let expected = [b0, b1, b2].get(n).unwrap_or(&0.0) - a1 * past[0] - a2 * past[1];
                assert_near(got, expected, 1e-6);
                past = [expected, past[0]];
            }
        }
    }

    #[test]
    fn an_unstable_filter_is_refused() {
        for (a1, a2) in [(0.0, 1.0), (-2.0, 0.9), (f64::NAN, 0.0)] {
            assert!(RawBiquad::new(RATE, [1.0, 0.0, 0.0, a1, a2]).is_err());
        }
    }
}
