//! A feed-forward compressor.
//!
//! It has the quadratic knee and the smooth, decoupled peak detector in the log domain that
//! Giannoulis, Massberg and Reiss recommend ("Digital dynamic range compressor design", 2012).

use super::lag::{Lag, haste};
use super::{DB_PER_DOUBLING, keyed};
use crate::block::{self, CHUNK};
use crate::{Smoother, math, param_table, prelude::*, simd};
use core::ops::RangeInclusive;

const RATIO: RangeInclusive<f32> = 1.0..=f32::INFINITY;
const ATTACK_S: RangeInclusive<f32> = 0.0..=1.0;
const RELEASE_S: RangeInclusive<f32> = 0.001..=5.0;
/// The narrowest knee, which keeps a division safe.
const HARD_KNEE_DB: f32 = 1e-6;
/// A reduction below this has been released.
const RELEASED_DB: f32 = 1e-3;

/// Turns down what is louder than a threshold, with no latency.
///
/// [`new`](Self::new) makes a mono [`Effect`], and [`stereo`](Self::stereo) a [`StereoEffect`].
/// Both start with a knee of 6 dB, an attack of 5 ms, a release of 120 ms and no make-up.
///
/// ```
/// use dsp_core::{dynamics::Compressor, prelude::*};
///
/// let mut glue = Compressor::stereo(SampleRate::new(48_000)?, -18.0, 3.0).with_makeup_db(4.0);
/// glue.process(&mut [1.0; 4800], &mut [0.5; 4800]);
/// assert!((glue.gain_reduction_db() - 12.0).abs() < 0.01);
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Compressor<const CHANNELS: usize = 1> {
    ratio: f32,
    knee_db: f32,
    attack_s: f32,
    release_s: f32,
    gain: GainComputer,
}

/// A compressor whose louder channel sets the gain of both, so that the image holds still.
pub type StereoCompressor = Compressor<2>;

param_table! {
    impl[const CHANNELS: usize] Compressor<CHANNELS>, self, keys on[] Compressor;

    /// The peak level in the middle of the knee.
    threshold_db in -80.0..=24.0 = -18.0 => self.gain.threshold_db.target();
    /// How many decibels over the threshold become one.
    ratio in 1.0..=100.0 = 3.0, exp() => self.ratio;
    /// The width of the bend around the threshold.
    knee_db in 0.0..=48.0 = 6.0 => self.knee_db;
    /// The time in which the reduction makes 63% of a rise.
    attack_s in 0.00001..=1.0 = 0.005 => self.attack_s;
    /// The time in which the reduction makes 63% of a fall.
    release_s in 0.001..=5.0 = 0.12 => self.release_s;
    /// The gain after compression.
    makeup_db in -48.0..=48.0 = 0.0 => self.gain.makeup_db.target();
}

#[derive(Clone, Debug)]
struct GainComputer {
    rate: SampleRate,
    threshold_db: Smoother,
    /// The share of the excess that is removed: 1 - 1 / ratio.
    slope: Smoother,
    knee_db: Smoother,
    makeup_db: Smoother,
    /// The share of a rise that is made in a frame.
    attack: Smoother,
    release: f32,
    peak_db: Lag,
    reduction_db: Lag,
}

impl Compressor {
    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        keyed::apply_to_one(
            input,
            #[inline(always)]
            |level| self.gain.levels_to_gains(level),
        )
    }

    /// A mono compressor. The setters give the ranges.
    pub fn new(rate: SampleRate, threshold_db: f32, ratio: f32) -> Self {
        Self::build(rate, threshold_db, ratio)
    }

    /// Listens to `key` in place of the block, for as long as that lasts: a side chain.
    pub fn process_keyed(&mut self, block: &mut [f32], key: &[f32]) {
        self.gain.process(block, &mut [], [key, &[]]);
    }
}

impl StereoCompressor {
    /// Listens to the louder channel of `key` in place of the block, for as long as that lasts.
    pub fn process_keyed(&mut self, left: &mut [f32], right: &mut [f32], key: [&[f32]; 2]) {
        let (left, right) = block::same_length(left, right);
        self.gain.process(left, right, key);
    }

    /// A stereo compressor with linked channels. The setters give the ranges.
    pub fn stereo(rate: SampleRate, threshold_db: f32, ratio: f32) -> Self {
        Self::build(rate, threshold_db, ratio)
    }
}

impl<const CHANNELS: usize> Compressor<CHANNELS> {
    fn build(rate: SampleRate, threshold_db: f32, ratio: f32) -> Self {
        let (ratio, knee_db) = (math::clamp_or(ratio, RATIO, 1.0), 6.0);
        let gain = GainComputer {
            rate,
            threshold_db: Smoother::new(rate, threshold_db, -80.0..=24.0),
            slope: Smoother::new(rate, slope(ratio), 0.0..=1.0),
            knee_db: Smoother::new(rate, knee_db, HARD_KNEE_DB..=48.0),
            makeup_db: Smoother::new(rate, 0.0, -48.0..=48.0),
            attack: Smoother::new(rate, 1.0, 0.0..=1.0),
            release: 0.0,
            peak_db: Lag::default(),
            reduction_db: Lag::default(),
        };
        Self { ratio, knee_db, attack_s: 0.0, release_s: 0.0, gain }
            .with_attack_s(0.005)
            .with_release_s(0.12)
    }

    /// As [`set_knee_db`](Self::set_knee_db), at once.
    #[must_use]
    pub fn with_knee_db(mut self, knee_db: f32) -> Self {
        self.set_knee_db(knee_db);
        self.gain.knee_db.reset();
        self
    }

    /// As [`set_attack_s`](Self::set_attack_s), at once.
    #[must_use]
    pub fn with_attack_s(mut self, attack_s: f32) -> Self {
        self.set_attack_s(attack_s);
        self.gain.attack.reset();
        self
    }

    /// As [`set_release_s`](Self::set_release_s).
    #[must_use]
    pub fn with_release_s(mut self, release_s: f32) -> Self {
        self.set_release_s(release_s);
        self
    }

    /// As [`set_makeup_db`](Self::set_makeup_db), at once.
    #[must_use]
    pub fn with_makeup_db(mut self, makeup_db: f32) -> Self {
        self.gain.makeup_db.jump(makeup_db);
        self
    }

    /// Sets the peak level in the middle of the knee, clamped to -80..=24.
    pub fn set_threshold_db(&mut self, threshold_db: f32) {
        self.gain.threshold_db.set(threshold_db);
    }

    /// Sets how many decibels over the threshold become one, from 1 to infinity.
    pub fn set_ratio(&mut self, ratio: f32) {
        self.ratio = math::clamp_or(ratio, RATIO, self.ratio);
        self.gain.slope.set(slope(self.ratio));
    }

    /// Sets the width of the bend around the threshold, clamped to 0..=48.
    pub fn set_knee_db(&mut self, knee_db: f32) {
        self.knee_db = math::clamp_or(knee_db, 0.0..=48.0, self.knee_db);
        self.gain.knee_db.set(self.knee_db);
    }

    /// Sets the time in which the reduction makes 63% of a rise, clamped to 0..=1.
    pub fn set_attack_s(&mut self, attack_s: f32) {
        if !attack_s.is_nan() {
            self.attack_s = math::clamp_or(attack_s, ATTACK_S, 0.0);
            self.gain.attack.set(haste(self.gain.rate, self.attack_s));
        }
    }

    /// Sets the time in which the reduction makes 63% of a fall, clamped to 0.001..=5. The attack
    /// time adds to it.
    pub fn set_release_s(&mut self, release_s: f32) {
        if !release_s.is_nan() {
            self.release_s = math::clamp_or(release_s, RELEASE_S, 0.0);
            self.gain.release = haste(self.gain.rate, self.release_s);
        }
    }

    /// Sets the gain after compression, clamped to ±48.
    pub fn set_makeup_db(&mut self, makeup_db: f32) {
        self.gain.makeup_db.set(makeup_db);
    }

    /// By how much the signal is being turned down, before make-up: 0 or more.
    pub fn gain_reduction_db(&self) -> f32 {
        math::sanitize(self.gain.reduction_db.value())
    }
}

fn slope(ratio: f32) -> f32 {
    1.0 - 1.0 / ratio
}

impl GainComputer {
    #[inline(always)]
    fn levels_to_gains(&mut self, levels: &mut [f32]) {
        self.levels_to_reductions(levels);
        self.smooth(levels);
        let makeup_db = &mut [0.0; CHUNK][..levels.len()];
        self.makeup_db.fill(makeup_db);
        for (gain, makeup_db) in levels.iter_mut().zip(makeup_db) {
            *gain = math::exp2((*makeup_db - *gain) * (1.0 / DB_PER_DOUBLING));
        }
    }

    /// Compresses one channel, or two.
    fn process(&mut self, first: &mut [f32], second: &mut [f32], key: [&[f32]; 2]) {
        simd::vectorize(
            #[inline(always)]
            || {
                keyed::apply(
                    first,
                    second,
                    key,
                    #[inline(always)]
                    |gain| self.levels_to_gains(gain),
                );
            },
        );
    }

    #[inline(always)]
    fn levels_to_reductions(&mut self, levels: &mut [f32]) {
        let [mut threshold_db, mut knee_db] = [[0.0; CHUNK]; 2];
        self.threshold_db.fill(&mut threshold_db[..levels.len()]);
        self.knee_db.fill(&mut knee_db[..levels.len()]);
        for ((level, threshold_db), &knee_db) in levels.iter_mut().zip(&threshold_db).zip(&knee_db)
        {
            let past_knee_start =
                DB_PER_DOUBLING * math::log2(*level) - threshold_db + 0.5 * knee_db;
            let in_knee = math::clamp(past_knee_start, 0.0, knee_db);
            let past_knee = math::clamp(past_knee_start - knee_db, 0.0, f32::MAX);
            *level = in_knee * in_knee / (2.0 * knee_db + HARD_KNEE_DB) + past_knee;
        }
        self.slope.multiply(levels);
    }

    #[inline(always)]
    fn smooth(&mut self, reductions_db: &mut [f32]) {
        let Self { release, mut peak_db, mut reduction_db, .. } = *self;
        let attack = &mut [0.0; CHUNK][..reductions_db.len()];
        self.attack.fill(attack);
        for (x, attack) in reductions_db.iter_mut().zip(attack) {
            *x = reduction_db.follow(peak_db.hold_peak(*x, release), *attack);
        }
        (self.peak_db, self.reduction_db) = (peak_db, reduction_db);
    }
}

impl<const CHANNELS: usize> Processor for Compressor<CHANNELS> {
    fn sample_rate(&self) -> SampleRate {
        self.gain.rate
    }

    fn reset(&mut self) {
        let GainComputer { threshold_db, slope, knee_db, makeup_db, attack, .. } = &mut self.gain;
        [threshold_db, slope, knee_db, makeup_db, attack].into_iter().for_each(Smoother::reset);
        (self.gain.peak_db, self.gain.reduction_db) = Default::default();
    }

    fn is_idle(&self) -> bool {
        self.gain.peak_db.value().max(self.gain.reduction_db.value()) < RELEASED_DB
    }
}

impl Effect for Compressor {
    fn process(&mut self, block: &mut [f32]) {
        if let [sample] = block {
            return *sample = self.process_sample(*sample);
        }
        self.process_keyed(block, &[]);
    }
}

impl StereoEffect for StereoCompressor {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.process_keyed(left, right, [&[]; 2]);
    }
}
