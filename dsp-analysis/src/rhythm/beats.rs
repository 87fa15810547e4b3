//! Where the beats fall, given their period. Times are in frames.

use crate::features::Frame;
use crate::series::{best, detrend, interpolate, mean, peak_offset, smooth};

/// The loud events count this many times as much as all the flux, since hats and bass notes often
/// fall between the beats.
const BODY_WEIGHT: f32 = 2.0;
/// Of two close events the second is heard as the beat (Povel and Okkerman, 1981), though the first
/// rises more.
const UPBEAT_WEIGHT: f32 = 0.4;
/// The cost of an interval, in deviations of the accents, is this times the square of the
/// logarithm of its ratio to the period.
const TIGHTNESS: f32 = 200.0;
/// Beats keep to a grid if so many of them, by weight, lie within so many frames of it.
const STEADY_SHARE: f32 = 0.75;
const STEADY_TOLERANCE: f64 = 2.5;

/// How much each frame sounds like a beat, with a mean of 0 and a deviation of 1.
pub(super) fn accents(frames: &[Frame], body: &[f32]) -> Vec<f32> {
    let standardised = |curve: &[f32]| {
        let curve = detrend(curve, curve.len());
        let deviation = mean(curve.iter().map(|x| x * x)).sqrt().max(f32::MIN_POSITIVE);
        curve.into_iter().map(move |x| x / deviation)
    };
    let flux: Vec<f32> = frames.iter().map(|frame| frame.flux.iter().sum()).collect();
    let both = standardised(&flux).zip(standardised(body)).map(|(a, b)| a + BODY_WEIGHT * b);
    standardised(&smooth(&both.collect::<Vec<_>>())).collect()
}

/// The first beat of the even grid that gathers the most accent.
pub(super) fn best_phase(accents: &[f32], period: f64) -> f64 {
    const STEP: f64 = 0.25;
    let beats = (accents.len() as f64 / period) as u32;
    let gathered = |phase: f64| -> f32 {
        (0..beats).map(|n| interpolate(accents, phase + f64::from(n) * period)).sum()
    };
    let score = |phase: f64| {
        let [triplet, sixteenth] =
            [3.0, 4.0].map(|parts| gathered((phase - period / parts).rem_euclid(period)));
        gathered(phase) + UPBEAT_WEIGHT * triplet.max(sixteenth).max(0.0)
    };
    let phases = (0..(period / STEP) as u32).map(|i| f64::from(i) * STEP);
    best(phases, score).map_or(0.0, |(phase, _)| phase)
}

/// The chain of accents that best keeps to the period, by dynamic programming (Ellis, 2007).
pub(super) fn track(accents: &[f32], period: f64) -> Vec<f64> {
    let [shortest, longest] = [0.75, 1.33].map(|ratio| (ratio * period).round() as usize);
    let cost = |interval: usize| TIGHTNESS * (interval as f64 / period).ln().powi(2) as f32;
    // From the longest interval to the shortest, as earlier frames come first.
    let costs: Vec<f32> = (shortest..=longest).rev().map(cost).collect();
    // Frames before the start score nothing, so a chain may begin anywhere.
    let mut scores = vec![0.0; longest + accents.len()];
    let best_link = |scores: &[f32], frame: usize| {
        let earlier = &scores[frame..][..costs.len()];
        best(0..costs.len(), |i| earlier[i] - costs[i]).unwrap_or_default()
    };
    for (frame, accent) in accents.iter().enumerate() {
        scores[longest + frame] = accent + best_link(&scores, frame).1;
    }
    let endings = accents.len().saturating_sub(period as usize)..accents.len();
    let last = best(endings, |frame| scores[longest + frame]).map(|(frame, _)| frame);
    let previous = |&frame: &usize| (frame + best_link(&scores, frame).0).checked_sub(longest);
    let refined = |frame: usize| {
        let around = [-1.0, 0.0, 1.0].map(|step| interpolate(accents, frame as f64 + step));
        frame as f64 + f64::from(peak_offset(around))
    };
    let mut beats: Vec<f64> = std::iter::successors(last, previous).map(refined).collect();
    beats.reverse();
    beats
}

/// Whether the strong ones of the `tracked` beats lie on the sixteenths or the triplets of an even
/// grid. Any of those will do, since tracking slips off the beat where the kick drops out.
pub(super) fn keep_to_grid(tracked: &[f64], accents: &[f32], phase: f64, period: f64) -> bool {
    // Tracking finds accents of one deviation even in noise.
    let weight = |beat: &f64| (interpolate(accents, *beat) - 1.0).max(0.0).powi(2);
    let total: f32 = tracked.iter().map(weight).sum();
    [period / 4.0, period / 3.0].into_iter().any(|step| {
        let is_on_grid = |beat: &&f64| {
            let steps = (**beat - phase) / step;
            (steps - steps.round()).abs() * step < STEADY_TOLERANCE
        };
        tracked.iter().filter(is_on_grid).map(weight).sum::<f32>() >= STEADY_SHARE * total
    })
}
