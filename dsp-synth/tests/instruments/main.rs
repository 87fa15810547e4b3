//! The instruments, played and measured through their public API.

mod drums;
mod levels;
mod promises;
mod voices;

use core::ops::Range;
use dsp_core::testing::{RATE, Spectrum};
use dsp_core::{Seed, units};

const SEED: Seed = Seed(1);

/// The part of `samples` between two times.
fn during(samples: &[f32], seconds: Range<f64>) -> &[f32] {
    &samples[RATE.frames(seconds.start) as usize..RATE.frames(seconds.end) as usize]
}

fn rms_db(samples: &[f32]) -> f64 {
    units::gain_to_db(dsp_core::testing::rms(samples)).into()
}

/// The spectrum of a short sound, set in the middle of the window so that all of it counts.
fn whole_spectrum(samples: &[f32]) -> Spectrum {
    let silence = vec![0.0; 3 * samples.len()];
    Spectrum::new(RATE, &[&silence, samples, &silence].concat())
}

/// The share of a spectrum's power that lies in a band, in decibels.
fn share_db(spectrum: &Spectrum, band_hz: Range<f64>) -> f64 {
    spectrum.band_db(band_hz) - spectrum.band_db(0.0..24_000.0)
}

fn cents(hz: f64, reference_hz: f64) -> f64 {
    1200.0 * (hz / reference_hz).log2()
}

/// The mean pitch of a plain wave, from its first and last upward zero crossings.
fn crossing_hz(samples: &[f32]) -> f64 {
    let pairs = samples.windows(2).enumerate().filter(|(_, x)| x[0] < 0.0 && x[1] >= 0.0);
    let frames: Vec<f64> = pairs.map(|(i, x)| i as f64 + f64::from(x[0] / (x[0] - x[1]))).collect();
    f64::from(RATE.get()) * (frames.len() - 1) as f64 / (frames[frames.len() - 1] - frames[0])
}
