//! The responses of Robert Bristow-Johnson's *Audio EQ Cookbook*.

use super::{cutoff::section_effect, second_order::Shape, section::Section};
use crate::{SampleRate, choices, math, param_table, units};
use core::f32::consts::FRAC_1_SQRT_2;

/// What a [`Biquad`] does around its cutoff.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum BiquadShape {
    /// Falls by 12 dB an octave above it.
    LowPass,
    /// Falls by 12 dB an octave below it.
    HighPass,
    /// Passes a band, with a peak of 0 dB.
    BandPass,
    /// Passes a band, with a peak gain of Q and skirts that Q does not move.
    ResonantBandPass,
    /// Removes a band.
    Notch,
    /// Turns the phase, and leaves every level alone.
    AllPass,
    /// Boosts or cuts a band by the gain.
    Peak,
    /// Boosts or cuts everything below it by the gain.
    LowShelf,
    /// Boosts or cuts everything above it by the gain.
    HighShelf,
}

choices!(BiquadShape {
    LowPass = "low_pass",
    HighPass = "high_pass",
    BandPass = "band_pass",
    ResonantBandPass = "resonant_band_pass",
    Notch = "notch",
    AllPass = "all_pass",
    Peak = "peak",
    LowShelf = "low_shelf",
    HighShelf = "high_shelf",
});

/// A second-order filter or equaliser band.
///
/// ```
/// use dsp_core::{filter::Biquad, prelude::*};
///
/// let body = Biquad::peak(SampleRate::new(48_000)?, 160.0, 3.0).with_q(0.8);
/// assert!((body.response_db(160.0) - 3.0).abs() < 0.01);
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Biquad {
    shape: BiquadShape,
    q: f32,
    gain_db: f32,
    section: Section,
}

section_effect!(Biquad);

param_table! {
    impl Biquad, self;

    /// What it does around its cutoff.
    shape: BiquadShape = BiquadShape::LowPass => self.shape;
    /// The corner, or the centre of a band.
    cutoff_hz in 10.0..=22_000.0 = 1000.0 => self.section.cutoff_hz();
    /// How narrow the band is, or how resonant the corner.
    q in 0.05..=200.0 = FRAC_1_SQRT_2, exp() => self.q;
    /// The boost or cut of a peak or a shelf.
    gain_db in -48.0..=48.0 = 0.0 => self.gain_db;
}

fn design(shape: BiquadShape, q: f32, gain_db: f32) -> Shape {
    let (k, a) = (1.0 / q, units::db_to_gain(gain_db / 2.0));
    let (detune, damping, mix) = match shape {
        BiquadShape::LowPass => (1.0, k, [0.0, 0.0, 1.0]),
        BiquadShape::HighPass => (1.0, k, [1.0, 0.0, 0.0]),
        BiquadShape::BandPass => (1.0, k, [0.0, k, 0.0]),
        BiquadShape::ResonantBandPass => (1.0, k, [0.0, 1.0, 0.0]),
        BiquadShape::Notch => (1.0, k, [1.0, 0.0, 1.0]),
        BiquadShape::AllPass => (1.0, k, [1.0, -k, 1.0]),
        BiquadShape::Peak => (1.0, k / a, [1.0, k * a, 1.0]),
        BiquadShape::LowShelf => (1.0 / libm::sqrtf(a), k, [1.0, k * a, a * a]),
        BiquadShape::HighShelf => (libm::sqrtf(a), k, [a * a, k * a, 1.0]),
    };
    Shape { detune, damping, mix }
}

impl Biquad {
    /// A filter with a Q of 0.707 (Butterworth) and a gain of 0 dB. The cutoff is clamped from
    /// 0.1 Hz to 0.49 of the rate.
    pub fn new(rate: SampleRate, shape: BiquadShape, cutoff_hz: f32) -> Self {
        let (q, gain_db) = (FRAC_1_SQRT_2, 0.0);
        Self {
            shape,
            q,
            gain_db,
            section: Section::new(rate, cutoff_hz, design(shape, q, gain_db)),
        }
    }

    /// A Butterworth low-pass.
    pub fn low_pass(rate: SampleRate, cutoff_hz: f32) -> Self {
        Self::new(rate, BiquadShape::LowPass, cutoff_hz)
    }

    /// A Butterworth high-pass.
    pub fn high_pass(rate: SampleRate, cutoff_hz: f32) -> Self {
        Self::new(rate, BiquadShape::HighPass, cutoff_hz)
    }

    /// A band-pass with a peak of 0 dB.
    pub fn band_pass(rate: SampleRate, centre_hz: f32) -> Self {
        Self::new(rate, BiquadShape::BandPass, centre_hz)
    }

    /// A bell that boosts or cuts.
    pub fn peak(rate: SampleRate, centre_hz: f32, gain_db: f32) -> Self {
        Self::new(rate, BiquadShape::Peak, centre_hz).with_gain_db(gain_db)
    }

    /// Sets Q, clamped to 0.05..=200.
    #[must_use]
    pub fn with_q(mut self, q: f32) -> Self {
        self.set_q(q);
        self.section.reset();
        self
    }

    /// Sets the gain of a peak or shelf, clamped to ±48 dB.
    #[must_use]
    pub fn with_gain_db(mut self, gain_db: f32) -> Self {
        self.set_gain_db(gain_db);
        self.section.reset();
        self
    }

    /// Glides over 10 ms to a Q, clamped to 0.05..=200.
    pub fn set_q(&mut self, q: f32) {
        self.q = math::clamp_or(q, 0.05..=200.0, self.q);
        self.set_shape(self.shape);
    }

    /// Glides over 10 ms to a gain for a peak or shelf, clamped to ±48 dB.
    pub fn set_gain_db(&mut self, gain_db: f32) {
        self.gain_db = math::clamp_or(gain_db, -48.0..=48.0, self.gain_db);
        self.set_shape(self.shape);
    }

    /// Morphs over 10 ms into another shape.
    pub fn set_shape(&mut self, shape: BiquadShape) {
        self.shape = shape;
        self.section.set_shape(design(shape, self.q, self.gain_db));
    }
}

#[cfg(test)]
mod tests {
    use super::{BiquadShape::*, *};
    use crate::testing::{Conformance, RATE, assert_near, gain_db_at, process, render, rms};
    use crate::{Seed, block, oscillator::Noise};
    use std::vec::Vec;

    const SHAPES: [BiquadShape; 9] =
        [LowPass, HighPass, BandPass, ResonantBandPass, Notch, AllPass, Peak, LowShelf, HighShelf];

    /// The cookbook's own formulas, run as a direct form in `f64`.
    fn cookbook(shape: BiquadShape, cycles: f64, q: f64, gain_db: f64, input: &[f32]) -> Vec<f32> {
        let (sin, cos) = (core::f64::consts::TAU * cycles).sin_cos();
        let (alpha, a) = (sin / (2.0 * q), 10_f64.powf(gain_db / 40.0));
        let poles = [1.0 + alpha, -2.0 * cos, 1.0 - alpha];
        let shelf = |sign: f64| {
            let (up, down, c, s) = (a + 1.0, a - 1.0, sign * cos, 2.0 * a.sqrt() * alpha);
            let zeros = [up - down * c + s, sign * 2.0 * (down - up * c), up - down * c - s];
            (
                zeros.map(|b| a * b),
                [up + down * c + s, -sign * 2.0 * (down + up * c), up + down * c - s],
            )
        };
        let (b, a) = match shape {
            LowPass => ([0.5, 1.0, 0.5].map(|b| b * (1.0 - cos)), poles),
            HighPass => ([0.5, -1.0, 0.5].map(|b| b * (1.0 + cos)), poles),
            BandPass => ([alpha, 0.0, -alpha], poles),
            ResonantBandPass => ([q * alpha, 0.0, -q * alpha], poles),
            Notch => ([1.0, -2.0 * cos, 1.0], poles),
            AllPass => ([poles[2], poles[1], poles[0]], poles),
            Peak => (
                [1.0 + alpha * a, poles[1], 1.0 - alpha * a],
                [1.0 + alpha / a, poles[1], 1.0 - alpha / a],
            ),
            LowShelf => shelf(1.0),
            HighShelf => shelf(-1.0),
        };
        let [mut x1, mut x2, mut y1, mut y2] = [0.0; 4];
        let tick = |&x: &f32| {
            let y = (b[0] * f64::from(x) + b[1] * x1 + b[2] * x2 - a[1] * y1 - a[2] * y2) / a[0];
            [x1, x2, y1, y2] = [x.into(), x1, y, y1];
            y as f32
        };
        input.iter().map(tick).collect()
    }

    fn error_db(mut got: Vec<f32>, expected: &[f32]) -> f32 {
        block::add_scaled(&mut got, expected, -1.0);
        units::gain_to_db(rms(&got) / rms(expected))
    }

    #[test]
    fn it_keeps_the_promises() {
        Conformance::effect(|rate| Biquad::peak(rate, 400.0, 6.0))
            .control("cutoff", 100.0..=3000.0, Biquad::set_cutoff_hz)
            .control("q", 0.3..=8.0, Biquad::set_q)
            .control("gain", -18.0..=18.0, Biquad::set_gain_db)
            .event("shape", |filter| filter.set_shape(HighPass))
            .check();
    }

    #[test]
    fn every_shape_matches_the_cookbook_at_rest_and_with_a_cutoff_signal() {
        let noise = render(&mut Noise::white(RATE, Seed(1)), 0.1);
        let mut rng = Seed(2).rng();
        for shape in SHAPES.repeat(8) {
            let (hz, q, db) = (
                30.0 * rng.uniform(0.0..=9.0).exp2(),
                rng.uniform(0.3..=8.0),
                rng.uniform(-18.0..=18.0),
            );
            let expected = cookbook(shape, f64::from(hz) / 48e3, q.into(), db.into(), &noise);
            let mut filter = Biquad::new(RATE, shape, hz).with_q(q).with_gain_db(db);
            let mut modulated = noise.clone();
            filter.clone().process_modulated(&mut modulated, &[hz; 2001]);
            assert!(error_db(process(&mut filter, &noise), &expected) < -110.0, "{shape:?} {hz}");
            assert!(error_db(modulated, &expected) < -90.0, "{shape:?} {hz}");
        }
    }

    #[test]
    fn a_20_hz_low_pass_at_96_khz_is_within_120_db_of_f64() {
        let rate = SampleRate::new(96_000).unwrap();
        let noise = render(&mut Noise::white(rate, Seed(1)), 4.0);
        let expected = cookbook(LowPass, 20.0 / 96e3, 0.5_f64.sqrt(), 0.0, &noise);
        assert!(error_db(process(&mut Biquad::low_pass(rate, 20.0), &noise), &expected) < -129.5);
    }

    #[test]
    fn the_stated_response_is_the_measured_one() {
        assert_near(gain_db_at(&mut Biquad::low_pass(RATE, 1000.0), 1000), -3.0103, 0.001);
        for shape in SHAPES {
            let mut filter = Biquad::new(RATE, shape, 1000.0).with_q(2.0).with_gain_db(9.0);
            for hz in [100, 900, 15_000] {
                assert_near(
                    gain_db_at(&mut filter, hz),
                    filter.response_db(hz as f32).into(),
                    0.01,
                );
            }
        }
    }

    #[test]
    fn extreme_cutoffs_and_low_q_stay_bounded() {
        let noise = render(&mut Noise::white(RATE, Seed(1)), 1.0);
        for shape in [LowPass, HighPass] {
            for hz in [-5.0, 0.0, 0.05, 23_999.0, 1e6] {
                assert!(
                    block::peak(&process(&mut Biquad::new(RATE, shape, hz).with_q(0.1), &noise))
                        < 1.5
                );
            }
        }
    }
}
