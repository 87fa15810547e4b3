//! The tempo, in three steps. Periods and lags are in frames.
//!
//! 1. **The family.** Music repeats after a half beat, a beat, two, four, eight and so on. Every
//!    family of lags an octave apart is scored over the same range, with no preference for any
//!    tempo, so a dotted or triplet figure cannot win by lying near 120 BPM.
//! 2. **The octave.** The beat is the member at which the loud events come, with a snare on every
//!    other one. Failing clear signs, it is the one nearest the tempo that listeners prefer
//!    (Parncutt, 1994).
//! 3. **The exact value**, from ever longer lags.

use super::autocorrelation::Autocorrelation;
use super::{SNARE_GROUPS, amplitude_rise};
use crate::features::{FRAMES_A_SECOND, Frame, GROUPS};
use crate::series::{best, column_means};
use realfft::RealFftPlanner;
use std::ops::RangeInclusive;

const FRAMES_A_MINUTE: f64 = 60.0 * FRAMES_A_SECOND;
const BPM: RangeInclusive<f64> = 50.0..=220.0;
const LEAST_SECONDS: f64 = 5.0;
/// The lags that score a family. Their weight fades over an octave at each end.
const FAMILY_LAGS: RangeInclusive<f64> = 20.0..=1_600.0;
const FAMILIES: u32 = 1_200;
/// Flux is compressed by a square root above this, so that no one crash decides.
const FLUX_KNEE: f32 = 0.25;
/// Noise scores under 3 over the square root of its length in frames.
const LEAST_SIGNIFICANCE: f32 = 4.0;
const LEAST_CONFIDENCE: f32 = 0.08;

/// With drums the preferred octave is 88 to 175 BPM, from hip-hop to drum and bass. Without, music
/// is counted more slowly.
const PREFERRED_WITH_DRUMS_BPM: f64 = 124.0;
const PREFERRED_WITHOUT_DRUMS_BPM: f64 = 100.0;
/// The share of power above 5 kHz over which music goes from having no drums to having them.
const CYMBALS_DB: RangeInclusive<f32> = -32.0..=-22.0;
/// Little music is counted faster than this.
const FAST_BPM: f64 = 180.0;
/// A snare on every other beat counts this much beside a loud event on every beat.
const BACKBEAT_WEIGHT: f32 = 0.5;

pub(super) struct Estimate {
    pub(super) period: f64,
    /// The mean autocorrelation over the family, from 0 to 1.
    pub(super) confidence: f32,
}

/// `None` if the piece is too short, or repeats no more than noise does.
pub(super) fn estimate(frames: &[Frame], body: &[f32]) -> Option<Estimate> {
    if (frames.len() as f64) < LEAST_SECONDS * FRAMES_A_SECOND {
        return None;
    }
    let planner = &mut RealFftPlanner::new();
    let curve = |group: usize| frames.iter().map(|f| (f.flux[group] + FLUX_KNEE).sqrt()).collect();
    let flux = Autocorrelation::new(planner, (0..GROUPS).map(curve), frames.len());
    let shortest = |family| FAMILY_LAGS.start() * (f64::from(family) / f64::from(FAMILIES)).exp2();
    let (lag, confidence) = best((0..FAMILIES).map(shortest), |lag| family_score(&flux, lag))?;
    if confidence < LEAST_CONFIDENCE.max(LEAST_SIGNIFICANCE / (frames.len() as f32).sqrt()) {
        return None;
    }
    let body = Autocorrelation::new(planner, [body.to_vec()], frames.len());
    let snare = Autocorrelation::new(planner, [amplitude_rise(frames, SNARE_GROUPS)], frames.len());
    let drums = drum_presence(frames);
    let beat_score = |period: f64| {
        // What recurs in the body as well is the click of a kick, and no snare.
        let backbeat = (pulse(&snare, 2.0 * period) - pulse(&body, 2.0 * period)).max(0.0);
        pulse(&body, period) + BACKBEAT_WEIGHT * drums * backbeat - unlikeliness(period, drums)
    };
    let beats = octaves(lag).take_while(|period| FRAMES_A_MINUTE / period >= *BPM.start());
    let beats = beats.filter(|period| BPM.contains(&(FRAMES_A_MINUTE / period)));
    let (period, _) = best(beats, beat_score)?;
    Some(Estimate { period: refine(&flux, period), confidence: confidence.min(1.0) })
}

fn octaves(lag: f64) -> impl Iterator<Item = f64> {
    std::iter::successors(Some(lag), |lag| Some(2.0 * lag))
}

fn family_score(flux: &Autocorrelation, shortest: f64) -> f32 {
    let longest = FAMILY_LAGS.end().min(flux.max_lag());
    let (mut sum, mut weights) = (0.0, 0.0);
    for lag in octaves(shortest).take_while(|&lag| lag < longest) {
        let weight = (lag / FAMILY_LAGS.start()).min(longest / lag).log2().min(1.0) as f32;
        sum += weight * flux.at(lag);
        weights += weight;
    }
    sum / weights
}

/// From 0 for music without cymbals to 1 for music with them.
fn drum_presence(frames: &[Frame]) -> f32 {
    let mean = Frame { power: column_means(frames.iter().map(|f| f.power)), ..Frame::default() };
    let treble_db = 10.0 * (mean.group_power(GROUPS - 1) / mean.total_power()).log10();
    ((treble_db - CYMBALS_DB.start()) / (CYMBALS_DB.end() - CYMBALS_DB.start())).clamp(0.0, 1.0)
}

/// Half the square of the distance from the preferred tempo in octaves, and more if it is fast.
fn unlikeliness(period: f64, drums: f32) -> f32 {
    let bpm = FRAMES_A_MINUTE / period;
    let ratio = PREFERRED_WITH_DRUMS_BPM / PREFERRED_WITHOUT_DRUMS_BPM;
    let preferred_bpm = PREFERRED_WITHOUT_DRUMS_BPM * ratio.powf(drums.into());
    let hurried = (bpm / FAST_BPM).log2().max(0.0);
    (0.5 * (bpm / preferred_bpm).log2().powi(2) + 4.0 * hurried * hurried) as f32
}

/// How clearly events recur after `period` but not after half of it. The square mutes weak signs.
fn pulse(events: &Autocorrelation, period: f64) -> f32 {
    (events.at(period) - events.at(period / 2.0).max(0.0)).clamp(0.0, 1.0).powi(2)
}

/// Lines the multiples of `period` up with the peaks of `flux`, over twice the span each time.
fn refine(flux: &Autocorrelation, period: f64) -> f64 {
    /// How far the furthest multiple may move in one round, and in how many steps each way.
    const REACH: f64 = 2.0;
    const STEPS: i32 = 40;
    let spans = octaves(FAMILY_LAGS.end() / 2.0).take_while(|&span| span < flux.max_lag());
    spans.chain([flux.max_lag()]).fold(period, |period, span| {
        let multiples = (span / period) as u32;
        let step = REACH / f64::from(STEPS) / f64::from(multiples.max(1));
        let comb = |period: f64| (1..=multiples).map(|n| flux.at(f64::from(n) * period)).sum();
        let tried = (-STEPS..=STEPS).map(|i| period + f64::from(i) * step);
        best(tried, comb).map_or(period, |(period, _)| period)
    })
}
