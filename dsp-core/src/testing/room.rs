//! Measures the impulse response of a reverb.

use super::rms;
use crate::SampleRate;
use core::{f64::consts::PI, ops::Range};
use rustfft::{FftPlannerScalar, num_complex::Complex};
use std::vec::Vec;

/// The time to fall by 60 dB, as T30 of ISO 3382: a line fitted from -5 to -35 dB on Schroeder's
/// backward integral of the energy.
pub fn decay_time_s(rate: SampleRate, response: &[f32]) -> f64 {
    let energy = |x: &f32| f64::from(*x).powi(2);
    let total: f64 = response.iter().map(energy).sum();
    let mut left = total;
    let levels_db: Vec<f64> = response
        .iter()
        .map(|x| {
            left -= energy(x);
            10.0 * (left / total).log10()
        })
        .skip_while(|&db| db > -5.0)
        .take_while(|&db| db > -35.0)
        .collect();
    let count = levels_db.len() as f64;
    let moment: f64 =
        levels_db.iter().enumerate().map(|(i, db)| (i as f64 - (count - 1.0) / 2.0) * db).sum();
    let db_per_frame = 12.0 * moment / (count * (count * count - 1.0));
    -60.0 / (db_per_frame * f64::from(rate.get()))
}

/// Abel and Huang's normalised echo density in the 20 ms from `start_s`: near 0 for bare echoes,
/// and 1 for Gaussian noise.
pub fn echo_density(rate: SampleRate, response: &[f32], start_s: f64) -> f64 {
    const GAUSSIAN_SHARE_BEYOND_ONE_DEVIATION: f64 = 0.317_310_5;
    let window = &response[rate.frames(start_s) as usize..][..rate.frames(0.02) as usize];
    let deviation = rms(window);
    let beyond = window.iter().filter(|x| x.abs() > deviation).count();
    beyond as f64 / window.len() as f64 / GAUSSIAN_SHARE_BEYOND_ONE_DEVIATION
}

/// How much a tail rings: the mean square of its power spectrum over twice the squared mean, which
/// is 1 for Gaussian noise and grows as modes stand out. It looks at the part from -15 to -60 dB
/// with the decay undone.
pub fn spectral_peakiness(rate: SampleRate, response: &[f32], band_hz: Range<f64>) -> f64 {
    let decay_frames = rate.frames(decay_time_s(rate, response)) as usize;
    let tail = &response[decay_frames / 4..decay_frames.min(response.len())];
    let weight = |i: usize| {
        let hann = (PI * i as f64 / tail.len() as f64).sin().powi(2);
        hann * 1000_f64.powf(i as f64 / decay_frames as f64)
    };
    let mut bins: Vec<Complex<f64>> =
        tail.iter().enumerate().map(|(i, &x)| (weight(i) * f64::from(x)).into()).collect();
    bins.resize(tail.len().next_power_of_two(), 0.0.into());
    FftPlannerScalar::new().plan_fft_forward(bins.len()).process(&mut bins);
    let bin = |hz: f64| (hz * rate.seconds(bins.len() as u64)) as usize;
    let band = &bins[bin(band_hz.start)..bin(band_hz.end)];
    let moment = |n| band.iter().map(|x| x.norm_sqr().powi(n)).sum::<f64>() / band.len() as f64;
    moment(2) / (2.0 * moment(1).powi(2))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Seed;
    use crate::testing::{RATE, assert_near};

    #[test]
    fn decaying_noise_has_its_decay_time_full_density_and_no_ring() {
        let mut rng = Seed(1).rng();
        let noise: Vec<f32> =
            (0..96_000).map(|i| rng.normal() * 0.001_f32.powf(i as f32 / 72_000.0)).collect();
        assert_near(decay_time_s(RATE, &noise), 1.5, 0.015);
        assert_near(echo_density(RATE, &noise, 0.1), 1.0, 0.1);
        assert_near(spectral_peakiness(RATE, &noise, 200.0..4_000.0), 1.0, 0.1);
    }
}
