//! The key, by correlation with the profiles of Albrecht and Shanahan (2013).

use super::{Chroma, Priors, from_root};
use crate::series::{best, correlation};
use dsp_core::music::{Key, Mode, PitchClass};

/// The percentage of the time that each pitch class sounds in a corpus of scores, from the tonic up.
const MAJOR: [f32; 12] = [23.8, 0.6, 11.1, 0.6, 13.7, 9.4, 1.6, 21.4, 0.9, 8.0, 0.8, 8.1];
const MINOR: [f32; 12] = [22.0, 0.6, 10.4, 12.3, 1.9, 10.3, 1.2, 21.4, 6.2, 2.2, 6.1, 5.2];
/// The bass counts this much beside all the notes. It dwells on the tonic, so a key also gains this
/// much correlation by having all of it there; the profiles alone hardly tell tonic from dominant.
const BASS_WEIGHT: f32 = 0.3;
const LEAST_CORRELATION: f32 = 0.5;

/// The key and its correlation, unless no key fits.
pub(crate) fn find_key(chroma: &Chroma, priors: Priors) -> Option<(Key, f32)> {
    let classes: [f32; 12] =
        std::array::from_fn(|i| chroma.notes[i] + BASS_WEIGHT * chroma.bass[i]);
    let strongest = classes.iter().copied().fold(0.0, f32::max);
    if strongest >= (1.0 - priors.least_variety) * classes.iter().sum::<f32>() {
        return None;
    }
    let keys = (0..12).flat_map(|tonic| [(tonic, Mode::Major), (tonic, Mode::Minor)]);
    let fit = |(tonic, mode)| {
        correlation(&from_root(&classes, tonic), if mode == Mode::Major { &MAJOR } else { &MINOR })
    };
    let bass = chroma.bass.iter().sum::<f32>().max(f32::MIN_POSITIVE);
    let score = |(tonic, mode)| {
        let lean = if mode == Mode::Minor { priors.minor_gain } else { 0.0 };
        fit((tonic, mode)) + BASS_WEIGHT * chroma.bass[tonic] / bass + lean
    };
    let ((tonic, mode), _) = best(keys, score)?;
    let fit = fit((tonic, mode));
    (fit >= LEAST_CORRELATION).then_some((Key { tonic: PitchClass::new(tonic as i32), mode }, fit))
}
