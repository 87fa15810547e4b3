//! Tempo, and the frames on which beats fall.

use crate::{RangeError, SampleRate};

/// Beats a minute, from 20 to 300.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Tempo(f64);

impl Tempo {
    /// The slowest tempo.
    pub const MIN: Self = Self(20.0);
    /// The fastest tempo.
    pub const MAX: Self = Self(300.0);

    /// Checks that `bpm` lies from [`MIN`](Self::MIN) to [`MAX`](Self::MAX).
    pub fn new(bpm: f64) -> Result<Self, RangeError> {
        RangeError::check("bpm", bpm, Self::MIN.0..=Self::MAX.0).map(Self)
    }

    /// Beats a minute.
    pub const fn bpm(self) -> f64 {
        self.0
    }

    /// How long `beats` last.
    pub fn seconds(self, beats: f64) -> f64 {
        beats * 60.0 / self.0
    }

    /// How many beats pass in `seconds`.
    pub fn beats(self, seconds: f64) -> f64 {
        seconds * self.0 / 60.0
    }

    /// The frame nearest to `beat`. Count from time zero, not from the last beat, and nothing
    /// drifts.
    pub fn frame(self, rate: SampleRate, beat: f64) -> u64 {
        rate.frames(self.seconds(beat))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::RATE;

    #[test]
    fn an_hour_of_beats_ends_on_the_hour() {
        assert_eq!(Tempo::new(133.0).unwrap().frame(RATE, 133.0 * 60.0), 48_000 * 3_600);
    }

    #[test]
    fn impossible_tempos_are_refused() {
        assert!([0.0, 19.9, 300.1, f64::NAN].iter().all(|&bpm| Tempo::new(bpm).is_err()));
    }
}
