//! Conversions between decibels, notes, cents and hertz.
//!
//! These are exact to `f32` rounding. For a conversion on every sample, use
//! [`math::exp2`](crate::math::exp2) and [`math::log2`](crate::math::log2), which vectorise.

const A4_HZ: f32 = 440.0;
const A4_NOTE: f32 = 69.0;

/// The linear gain of `db` decibels.
pub fn db_to_gain(db: f32) -> f32 {
    libm::exp10f(db / 20.0)
}

/// The level of a linear `gain` in decibels; minus infinity for 0.
pub fn gain_to_db(gain: f32) -> f32 {
    20.0 * libm::log10f(gain.abs())
}

/// The frequency of a MIDI note, which may be fractional. Note 69 is 440 Hz.
pub fn note_to_hz(note: f32) -> f32 {
    A4_HZ * semitones_to_ratio(note - A4_NOTE)
}

/// The fractional MIDI note of a positive frequency.
pub fn hz_to_note(hz: f32) -> f32 {
    A4_NOTE + ratio_to_cents(hz / A4_HZ) / 100.0
}

/// The frequency ratio of an interval in semitones.
pub fn semitones_to_ratio(semitones: f32) -> f32 {
    libm::exp2f(semitones / 12.0)
}

/// The frequency ratio of an interval in cents.
pub fn cents_to_ratio(cents: f32) -> f32 {
    libm::exp2f(cents / 1200.0)
}

/// The size of a positive frequency ratio in cents.
pub fn ratio_to_cents(ratio: f32) -> f32 {
    1200.0 * libm::log2f(ratio)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conversions_match_the_published_values() {
        for (got, expected) in [
            (db_to_gain(-6.0), 0.501_187),
            (gain_to_db(0.5), -6.020_6),
            (note_to_hz(60.0), 261.625_6),
            (hz_to_note(27.5), 21.0),
            (cents_to_ratio(700.0), 1.498_307),
            (ratio_to_cents(1.5), 701.955),
        ] {
            assert!((got / expected - 1.0).abs() < 2e-6, "{got} is not {expected}");
        }
    }
}
