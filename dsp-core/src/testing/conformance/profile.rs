//! What a render holds at each frequency, in a form that can be compared between rates.

use crate::SampleRate;
use core::f64::consts::PI;
use rustfft::{FftPlannerScalar, num_complex::Complex};
use std::{vec, vec::Vec};

/// The render fades out over this share of its length, so that its end spreads no treble.
const FADE: f64 = 0.1;
const HIGHEST_HZ: f64 = 24_000.0;
/// How many of the strongest tones are followed.
const TONES: usize = 7;
/// A tone has this many times the power of the middle one of the bins around it. Noise does not.
const PROMINENCE: f64 = 100.0;
const AROUND: usize = 12;

/// Spectra of both channels together. Renders of one duration have the same bins.
pub(super) struct Profile {
    pub(super) bin_hz: f64,
    /// The power in each bin, with every moment counted alike.
    power: Vec<f64>,
    /// That times the mean time, as a share of the render.
    moment: Vec<f64>,
    /// The power under a Hann window, in which tones stand clear of each other.
    tones: Vec<f64>,
}

pub(super) struct Band {
    pub(super) power: f64,
    pub(super) centroid_hz: f64,
    /// As a share of the render.
    pub(super) mean_time: f64,
}

impl Profile {
    pub(super) fn new(rate: SampleRate, [left, right]: [&[f32]; 2]) -> Self {
        let len = left.len();
        let fft = FftPlannerScalar::new().plan_fft_forward(len);
        // One transform takes both channels, and a bin and its mirror image hold their powers.
        let transform = |weight: &dyn Fn(f64) -> f64| {
            let frames = left.iter().zip(right).enumerate();
            let mut bins: Vec<Complex<f64>> = frames
                .map(|(i, (&l, &r))| {
                    Complex::new(f64::from(l), f64::from(r)) * weight(i as f64 / len as f64)
                })
                .collect();
            fft.process(&mut bins);
            bins
        };
        let fade =
            |t: f64| if t < 1.0 - FADE { 1.0 } else { (0.5 * PI * (1.0 - t) / FADE).sin().powi(2) };
        let (plain, timed) = (transform(&fade), transform(&|t| t * fade(t)));
        let windowed = transform(&|t| (PI * t).sin().powi(2));

        let bin_hz = 1.0 / rate.seconds(len as u64);
        let product = |a: &[Complex<f64>], b: &[Complex<f64>]| {
            let mut sums = vec![0.0; (len / 2).min((HIGHEST_HZ / bin_hz) as usize)];
            for (i, (a, b)) in a.iter().zip(b).enumerate() {
                if let Some(sum) = sums.get_mut(i.min(len - i)) {
                    *sum += (a * b.conj()).re / (len as f64).powi(2);
                }
            }
            sums
        };
        let (power, moment) = (product(&plain, &plain), product(&plain, &timed));
        Self { bin_hz, power, moment, tones: product(&windowed, &windowed) }
    }

    /// What lies under a `weight` for each frequency.
    pub(super) fn band(&self, weight: impl Fn(f64) -> f64) -> Band {
        let [mut power, mut hz_sum, mut moment] = [f64::MIN_POSITIVE, 0.0, 0.0];
        for bin in 0..self.power.len() {
            let hz = bin as f64 * self.bin_hz;
            let weight = weight(hz);
            power += weight * self.power[bin];
            hz_sum += weight * self.power[bin] * hz;
            moment += weight * self.moment[bin];
        }
        Band { power, centroid_hz: hz_sum / power, mean_time: moment / power }
    }

    /// How far each of the strongest tones under `top_hz` is from the nearest like it in `other`.
    /// It is empty for a sound without tones.
    pub(super) fn shifts_cents(&self, other: &Self, top_hz: f64, is_random: bool) -> Vec<f64> {
        let power = |bin: &usize| self.tones[*bin];
        let strongest = self.tones.iter().copied().fold(0.0, f64::max);
        let mut tones: Vec<usize> = (self.peaks())
            .filter(|bin| *bin as f64 * self.bin_hz < top_hz && power(bin) > 1e-3 * strongest)
            .filter(|&bin| self.is_tone(bin, is_random))
            .collect();
        tones.sort_by(|a, b| power(b).total_cmp(&power(a)));
        let shift = |bin: &usize| {
            let alike = other.peaks().filter(|&peak| other.tones[peak] > 0.1 * power(bin));
            let cents =
                alike.map(|peak| 1200.0 * (other.peak_hz(peak) / self.peak_hz(*bin)).log2());
            cents.min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(f64::INFINITY)
        };
        tones.iter().take(TONES).map(shift).collect()
    }

    fn peaks(&self) -> impl Iterator<Item = usize> {
        let is_peak = |x: &[f64]| x[1] > x[0] && x[1] >= x[2];
        // The first bins lie under the window's own spread of DC.
        (3..self.tones.len().saturating_sub(1)).filter(move |&bin| is_peak(&self.tones[bin - 1..]))
    }

    fn is_tone(&self, bin: usize, is_random: bool) -> bool {
        let mut around =
            self.tones[bin.saturating_sub(AROUND)..self.tones.len().min(bin + AROUND)].to_vec();
        around.sort_by(f64::total_cmp);
        // Noise pulls a peak about. It must be too faint to move this one by half of what counts.
        let least =
            if is_random { PROMINENCE.max((2000.0 / bin as f64).powi(2)) } else { PROMINENCE };
        self.tones[bin] > least * around[around.len() / 2]
    }

    /// Exact for a steady tone under a Hann window.
    fn peak_hz(&self, bin: usize) -> f64 {
        let [below, peak, above] = [bin - 1, bin, bin + 1].map(|bin| self.tones[bin].sqrt());
        (bin as f64 + 2.0 * (above - below) / (below + 2.0 * peak + above)) * self.bin_hz
    }
}
