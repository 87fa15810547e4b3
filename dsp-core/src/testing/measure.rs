//! Renders to vectors, and measures them in time.

use crate::prelude::*;
use core::f64::consts::TAU;
use std::{vec, vec::Vec};

/// The next `seconds` of a mono source.
pub fn render(source: &mut impl Source, seconds: f64) -> Vec<f32> {
    let mut out = vec![0.0; source.sample_rate().frames(seconds) as usize];
    source.render(&mut out);
    out
}

/// The next `seconds` of a stereo source, as left and right.
pub fn render_stereo(source: &mut impl StereoSource, seconds: f64) -> [Vec<f32>; 2] {
    let mut left = vec![0.0; source.sample_rate().frames(seconds) as usize];
    let mut right = left.clone();
    source.render(&mut left, &mut right);
    [left, right]
}

/// What `effect` makes of `input`.
pub fn process(effect: &mut impl Effect, input: &[f32]) -> Vec<f32> {
    let mut out = input.to_vec();
    effect.process(&mut out);
    out
}

/// A sine computed in `f64`, starting at phase 0.
pub fn sine(rate: SampleRate, hz: f64, amplitude: f64, seconds: f64) -> Vec<f32> {
    let sample = |frame| (amplitude * libm::sin(TAU * hz * rate.seconds(frame))) as f32;
    (0..rate.frames(seconds)).map(sample).collect()
}

/// A 1 followed by zeros, `frames` in all.
pub fn impulse(frames: usize) -> Vec<f32> {
    (0..frames).map(|frame| if frame == 0 { 1.0 } else { 0.0 }).collect()
}

/// The mean, which is the DC offset.
pub fn mean(samples: &[f32]) -> f32 {
    (samples.iter().map(|&x| f64::from(x)).sum::<f64>() / samples.len() as f64) as f32
}

/// The root of the mean square.
pub fn rms(samples: &[f32]) -> f32 {
    let energy: f64 = samples.iter().map(|&x| f64::from(x).powi(2)).sum();
    (energy / samples.len() as f64).sqrt() as f32
}

/// The largest step from one sample to the next, which is how a click shows.
pub fn max_step(samples: &[f32]) -> f32 {
    samples.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max)
}

/// The steady gain of `effect`, in decibels, for a quiet sine of a whole number of hertz.
pub fn gain_db_at(effect: &mut impl Effect, hz: u32) -> f32 {
    effect.reset();
    let input = sine(effect.sample_rate(), hz.into(), 0.01, 2.0);
    let settled = input.len() / 2;
    crate::units::gain_to_db(rms(&process(effect, &input)[settled..]) / rms(&input[settled..]))
}

/// A hash (FNV-1a) of the samples' bits.
pub fn fingerprint(samples: &[f32]) -> u64 {
    let bytes = samples.iter().flat_map(|x| x.to_le_bytes());
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

/// Runs `work`, and panics if it allocated or freed memory on this thread.
#[track_caller]
pub fn assert_no_alloc(work: impl FnOnce()) {
    let info = allocation_counter::measure(work);
    assert!(info.count_total == 0 && info.count_current == 0, "the heap was used: {info:?}");
}

/// Runs `work`, and returns the most heap that it held at once on this thread, in bytes.
pub fn peak_heap_bytes(work: impl FnOnce()) -> u64 {
    allocation_counter::measure(work).bytes_max
}

/// Panics unless `got` is within `tolerance` of `expected`.
#[track_caller]
pub fn assert_near(got: impl Into<f64>, expected: f64, tolerance: f64) {
    let got = got.into();
    assert!((got - expected).abs() <= tolerance, "{got} is not within {tolerance} of {expected}");
}
