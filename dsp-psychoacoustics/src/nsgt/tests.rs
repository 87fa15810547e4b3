use super::*;
use crate::{Partial, erb, peaks};
use core::f64::consts::TAU;
use dsp_core::{
    Seed,
    testing::{RATE, assert_near, sine},
    units,
};
use num_complex::Complex64;

fn default_nsgt() -> Nsgt {
    Nsgt::new(RATE, Grid::default(), &NsgtConfig::default()).unwrap()
}

fn noise(frames: usize) -> Vec<f32> {
    let mut rng = Seed(1).rng();
    (0..frames).map(|_| rng.uniform(-1.0..=1.0)).collect()
}

/// The windowed sum that defines a band, over the end of `samples`.
fn direct(samples: &[f32], cycles_per_frame: f64, frames: usize) -> Complex64 {
    let (mut sum, mut area) = (Complex64::ZERO, 0.0);
    for (age, &sample) in samples.iter().rev().take(frames).enumerate() {
        let x = TAU * (age as f64 + 0.5) / frames as f64;
        let window =
            0.35875 - 0.48829 * x.cos() + 0.14128 * (2.0 * x).cos() - 0.01168 * (3.0 * x).cos();
        sum += Complex64::cis(TAU * cycles_per_frame * age as f64) * window * f64::from(sample);
        area += window;
    }
    2.0 * sum / area
}

#[test]
fn it_is_within_86_db_of_the_direct_transform_at_any_rate_and_range() {
    let short = NsgtConfig { max_window_s: 0.01, max_q: 8.0, ..NsgtConfig::default() };
    for (hz, grid, config, stride) in [
        (48_000, Grid::default(), NsgtConfig::default(), 1),
        (8_000, Grid::audible(), NsgtConfig::default(), 3),
        (44_100, Grid::audible(), NsgtConfig::default(), 11),
        (192_000, Grid::audible(), NsgtConfig::default(), 29),
        (384_000, Grid::audible(), NsgtConfig::default(), 59),
        (22_050, Grid::new(20.0..=20_000.0, 12).unwrap(), short, 1),
    ] {
        let rate = SampleRate::new(hz).unwrap();
        let mut nsgt = Nsgt::new(rate, grid, &config).unwrap();
        let samples = noise(37 * nsgt.hop_frames());
        assert_eq!(nsgt.listen(&samples), 37);
        let (mut error, mut energy) = (0.0, 0.0);
        for (bin, &[re, im]) in nsgt.coefficients().iter().enumerate().step_by(stride) {
            if grid.hz(bin) >= rate.nyquist_hz() {
                assert_eq!([re, im], [0.0; 2]);
                continue;
            }
            let cycles_per_frame = f64::from(grid.hz(bin)) / f64::from(hz);
            let expected = direct(&samples, cycles_per_frame, nsgt.window_frames(bin));
            error += (Complex64::new(re.into(), im.into()) - expected).norm_sqr();
            energy += expected.norm_sqr();
        }
        let error_db = 10.0 * (error / energy).log10();
        assert!(error_db.round() <= -86.0, "{hz} Hz: {error_db} dB");
    }
}

#[test]
fn a_sines_peak_is_right_within_a_hundredth_of_a_decibel_and_a_third_of_a_cent() {
    for (rate, grid) in [(48_000, Grid::default()), (44_100, Grid::audible())] {
        let (rate, mut rng) = (SampleRate::new(rate).unwrap(), Seed(2).rng());
        let mut nsgt = Nsgt::new(rate, grid, &NsgtConfig::default()).unwrap();
        let last = (grid.bins() - 1) as f32;
        let (mut worst_db, mut worst_cents) = (0.0_f32, 0.0_f32);
        for position in (0..60).map(|_| rng.uniform(0.0..=last)).chain([0.0, last]) {
            let hz = grid.hz_at(position);
            nsgt.reset();
            nsgt.listen(&sine(rate, hz.into(), 0.25, 0.5));
            let found: Vec<Partial> = peaks(nsgt.power()).collect();
            assert_eq!(found.len(), 1, "{hz} Hz: {found:?}");
            worst_db = worst_db.max(units::gain_to_db(found[0].amplitude / 0.25).abs());
            worst_cents = worst_cents.max(units::ratio_to_cents(found[0].hz / hz).abs());
        }
        assert!(worst_db < 0.01 && worst_cents < 0.3, "{worst_db} dB, {worst_cents} cents");
    }
}

#[test]
fn forty_equal_sines_half_an_erb_apart_all_show_at_every_hop() {
    let tones: Vec<_> = (0..40).map(|n| erb::to_hz(erb::from_hz(300.0) + 0.5 * n as f32)).collect();
    let mut mix = vec![0.0; 48_000];
    for &hz in &tones {
        mix.iter_mut().zip(sine(RATE, hz.into(), 0.02, 1.0)).for_each(|(sum, x)| *sum += x);
    }
    let mut nsgt = default_nsgt();
    nsgt.listen(&mix[..24_000]);
    let hops = nsgt.listen_each(&mix[24_000..], |nsgt| {
        assert_eq!(peaks(nsgt.power()).count(), 40);
        for (peak, hz) in peaks(nsgt.power()).zip(&tones) {
            assert_near(units::ratio_to_cents(peak.hz / hz), 0.0, 2.0);
            assert_near(units::gain_to_db(peak.amplitude / 0.02), 0.0, 0.1);
        }
    });
    assert_eq!(hops, 47);
}

#[test]
fn power_decays_with_each_bands_time_constant() {
    let mut nsgt = default_nsgt();
    nsgt.listen(&noise(512 * 40));
    for (hz, time_s) in [(110.0, 0.02), (440.0, 0.005 + 0.015 * 200.0 / 440.0), (7040.0, 0.005_426)]
    {
        let bin = nsgt.grid().bin(hz).unwrap();
        let before = f64::from(nsgt.power()[bin]);
        nsgt.listen(&[0.1; 512]);
        let now = nsgt.coefficients()[bin].iter().map(|&part| f64::from(part).powi(2)).sum::<f64>();
        let expected = now + (before - now) * f64::exp(-512.0 / 48_000.0 / time_s);
        assert_near(f64::from(nsgt.power()[bin]) / expected, 1.0, 1e-3);
    }
}

#[test]
fn a_grid_wholly_above_nyquist_is_silent() {
    let grid = Grid::new(5000.0..=9000.0, 24).unwrap();
    let mut nsgt = Nsgt::new(SampleRate::MIN, grid, &NsgtConfig::default()).unwrap();
    assert_eq!(nsgt.listen(&noise(1000)), 11);
    assert_eq!(nsgt.power().max(), 0.0);
}
