//! The partials of a note, apart from its pitch.

use crate::Partial;
use alloc::vec::Vec;

/// A recipe of partials, as ratios to a note's frequency.
///
/// The default is ten harmonics at amplitudes 1, 1/2, 1/3 and so on.
#[derive(Clone, Debug, PartialEq)]
pub struct Timbre {
    /// The partials of a note at 1 Hz.
    unit: Vec<Partial>,
}

impl Default for Timbre {
    fn default() -> Self {
        Self::harmonic(10, 1.0)
    }
}

impl Timbre {
    /// Partials given as a frequency ratio and an amplitude each.
    pub fn new(partials: impl IntoIterator<Item = (f32, f32)>) -> Self {
        let partial = |(ratio, amplitude)| Partial::new(ratio, amplitude);
        Self { unit: partials.into_iter().map(partial).collect() }
    }

    /// One partial.
    pub fn sine() -> Self {
        Self::harmonic(1, 0.0)
    }

    /// `count` harmonics, of which number n has the amplitude n^-`rolloff`. A sawtooth's is 1.
    pub fn harmonic(count: u16, rolloff: f32) -> Self {
        Self::new((1..=count).map(|n| (n.into(), libm::powf(n.into(), -rolloff))))
    }

    /// Spreads the partials so that a ratio of 2 becomes `octave_ratio`.
    #[must_use]
    pub fn stretched(mut self, octave_ratio: f32) -> Self {
        let exponent = libm::log2f(octave_ratio);
        self.unit.iter_mut().for_each(|partial| partial.hz = libm::powf(partial.hz, exponent));
        self
    }

    /// The partials of a note at `hz`.
    pub fn note(&self, hz: f32) -> impl Iterator<Item = Partial> + Clone + '_ {
        self.unit.iter().map(move |partial| Partial::new(partial.hz * hz, partial.amplitude))
    }

    /// The partials of equally strong notes at `notes_hz`.
    pub fn chord<'a>(&'a self, notes_hz: &'a [f32]) -> impl Iterator<Item = Partial> + Clone + 'a {
        notes_hz.iter().flat_map(|&hz| self.note(hz))
    }
}
