//! Tempo, beats, downbeats, swing and onsets.

mod autocorrelation;
mod beats;
mod downbeats;
mod edges;
mod onsets;
mod tempo;

pub use onsets::OnsetBand;
pub(crate) use {downbeats::Metre, edges::swing, onsets::count_onsets};

use crate::features::{FRAMES_A_SECOND, Frame};
use std::ops::Range;

/// Below 2 kHz, where the kick and the snare outweigh the hats.
const BODY_GROUPS: Range<usize> = 0..3;
/// From 500 Hz to 5 kHz, where the snare outweighs the kick.
const SNARE_GROUPS: Range<usize> = 2..4;

/// The beat of a piece.
#[derive(Clone, Debug)]
pub(crate) struct Pulse {
    pub(crate) bpm: f64,
    pub(crate) confidence: f32,
    /// Whether the beats lie on one even grid.
    pub(crate) is_steady: bool,
    pub(crate) beats_s: Vec<f64>,
}

impl Pulse {
    /// Finds the beats within `sounding_s`, if the piece has a tempo.
    pub(crate) fn find(frames: &[Frame], treble: &[f32], sounding_s: &Range<f64>) -> Option<Self> {
        /// A beat may come this long before the sound is first noticed.
        const LEAD_S: f64 = 0.025;
        let body = amplitude_rise(frames, BODY_GROUPS);
        let tempo::Estimate { period, confidence } = tempo::estimate(frames, &body)?;
        let accents = beats::accents(frames, &body);
        let tracked = beats::track(&accents, period);
        let phase = beats::best_phase(&accents, period);
        let is_steady = beats::keep_to_grid(&tracked, &accents, phase, period);
        let (period_s, mut beats_s) = if is_steady {
            let [phase_s, period_s] = [phase, period].map(|frames| frames / FRAMES_A_SECOND);
            edges::sharpen_grid(treble, phase_s, period_s, sounding_s.end)
        } else {
            let beats_s: Vec<f64> = tracked.iter().map(|frame| frame / FRAMES_A_SECOND).collect();
            let offset_s = edges::offset_s(treble, &beats_s);
            (period / FRAMES_A_SECOND, beats_s.iter().map(|beat_s| beat_s + offset_s).collect())
        };
        beats_s.retain(|beat_s| (sounding_s.start - LEAD_S..sounding_s.end).contains(beat_s));
        beats_s.iter_mut().for_each(|beat_s| *beat_s = beat_s.max(0.0));
        (beats_s.len() > 1).then_some(Self { bpm: 60.0 / period_s, confidence, is_steady, beats_s })
    }
}

/// The rise in amplitude of some groups of bands. Unlike flux, it is ruled by the loudest events.
fn amplitude_rise(frames: &[Frame], groups: Range<usize>) -> Vec<f32> {
    let mut before = [0.0_f32; 3];
    let rise = |frame: &Frame| {
        let amplitude = groups.clone().map(|group| frame.group_power(group)).sum::<f32>().sqrt();
        let rise = (amplitude - before[0].max(before[1]).max(before[2])).max(0.0);
        before = [amplitude, before[0], before[1]];
        rise
    };
    frames.iter().map(rise).collect()
}
