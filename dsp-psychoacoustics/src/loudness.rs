//! From a tone's power to how strong it seems.

use dsp_core::math;

/// The ear's compression, after Zwicker's specific loudness.
const INTENSITY_EXPONENT: f32 = 0.23;
/// Stevens's law: ten times the power is twice as loud.
const LOUDNESS_EXPONENT: f32 = 0.3;

/// The power gain of A-weighting (IEC 61672), which is 1 at 1 kHz.
#[inline(always)]
pub(crate) fn a_weighting(hz: f32) -> f32 {
    const TWO_DECIBELS: f32 = 1.584_893;
    let high_pass = |corner_hz: f32| hz * hz / (hz * hz + corner_hz * corner_hz);
    let double_poles = high_pass(20.6) * (1.0 - high_pass(12_194.0));
    TWO_DECIBELS * double_poles * double_poles * high_pass(107.7) * high_pass(737.9)
}

/// The subjective intensity of an A-weighted power.
#[inline(always)]
pub(crate) fn intensity(weighted_power: f32) -> f32 {
    raise(weighted_power, INTENSITY_EXPONENT)
}

/// The loudness of a power, whatever its frequency.
#[inline(always)]
pub(crate) fn loudness(power: f32) -> f32 {
    raise(power, LOUDNESS_EXPONENT)
}

/// `base` to the power `exponent`; 0 where either it or the result is next to nothing.
#[inline(always)]
pub(crate) fn raise(base: f32, exponent: f32) -> f32 {
    let raised = math::exp2(math::clamp(exponent * math::log2(base), -100.0, 100.0));
    if base > math::TINY && raised > math::TINY { raised } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::assert_near;

    #[test]
    fn a_weighting_follows_the_standards_table() {
        for (hz, db) in [(31.62, -39.4), (100.0, -19.1), (1e3, 0.0), (2512.0, 1.3), (1e4, -2.5)] {
            assert_near(10.0 * a_weighting(hz).log10(), db, 0.06);
        }
    }
}
