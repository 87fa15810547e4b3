//! The pitch that the sub-bass dwells on.

use crate::features::PitchFrame;
use crate::series::best;
use dsp_core::units::{hz_to_note, note_to_hz};

/// A sub-bass holds at least this part of the power below 2.4 kHz.
const LEAST_SHARE: f32 = 0.01;
/// The semitones about its pitch hold at least this part of it; noise spreads over two octaves.
const LEAST_FOCUS: f32 = 0.3;

/// The mean pitch about the semitone where the strongest peaks from 30 to 120 Hz gather.
pub(crate) fn sub_bass_hz(frames: &[PitchFrame]) -> Option<f32> {
    let peaks = frames.iter().filter(|frame| frame.sub_bass_power > 0.0);
    let notes: Vec<(f32, f32)> =
        peaks.map(|frame| (hz_to_note(frame.sub_bass_hz), frame.sub_bass_power)).collect();
    let near = |centre: f32| notes.iter().filter(move |(note, _)| (note - centre).abs() < 0.75);
    let half_semitones = (44..=94).map(|half| half as f32 / 2.0);
    let (centre, power) = best(half_semitones, |centre| near(centre).map(|peak| peak.1).sum())?;
    let least = f32::max(
        LEAST_SHARE * frames.iter().map(|frame| frame.power).sum::<f32>(),
        LEAST_FOCUS * notes.iter().map(|peak| peak.1).sum::<f32>(),
    );
    (power > least).then(|| note_to_hz(near(centre).map(|peak| peak.0 * peak.1 / power).sum()))
}
