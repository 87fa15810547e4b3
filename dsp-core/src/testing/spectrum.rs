//! Measures a signal in frequency.

use crate::SampleRate;
use core::{f64::consts::TAU, ops::Range};
use rustfft::{FftPlannerScalar, num_complex::Complex};
use std::vec::Vec;

/// The seven-term Blackman-Harris window, whose side lobes lie near -180 dB.
const WINDOW: [f64; 7] = [
    0.271_051_400_693_42,
    -0.433_297_939_234_48,
    0.218_122_999_543_11,
    -0.065_925_446_388_03,
    0.010_811_742_098_37,
    -0.000_776_584_825_22,
    0.000_013_887_217_35,
];
/// Half the width of that window's main lobe, in bins.
const LOBE: usize = 8;

/// A power spectrum in `f64` with 170 dB of range. Tones less than 16 bins apart merge.
///
/// The window all but ignores the first and last quarter, so put a short sound in the middle.
#[derive(Clone, Debug)]
pub struct Spectrum {
    /// The mean square in each bin.
    power: Vec<f64>,
    bin_hz: f64,
}

impl Spectrum {
    /// Analyses all of `samples` in one window.
    pub fn new(rate: SampleRate, samples: &[f32]) -> Self {
        let len = samples.len() as f64;
        let weight = |i: usize| -> f64 {
            let cos = (TAU * i as f64 / len).cos();
            // cos kx by Chebyshev's recurrence.
            let step = |(sum, this, last), a: &f64| (sum + a * this, 2.0 * cos * this - last, this);
            WINDOW.iter().fold((0.0, 1.0, cos), step).0
        };
        let window: Vec<f64> = (0..samples.len()).map(weight).collect();
        let scale = 2.0 / (len * window.iter().map(|w| w * w).sum::<f64>());
        let mut bins: Vec<Complex<f64>> =
            window.iter().zip(samples).map(|(w, &x)| (w * f64::from(x)).into()).collect();
        FftPlannerScalar::new().plan_fft_forward(bins.len()).process(&mut bins);
        let power = bins[..=bins.len() / 2].iter().map(|bin| bin.norm_sqr() * scale).collect();
        Self { power, bin_hz: f64::from(rate.get()) / len }
    }

    fn bins(&self, band_hz: Range<f64>) -> Range<usize> {
        let bin = |hz: f64| ((hz / self.bin_hz).ceil() as usize).min(self.power.len());
        bin(band_hz.start)..bin(band_hz.end)
    }

    fn lobe(&self, bin: usize) -> Range<usize> {
        bin.saturating_sub(LOBE).min(self.power.len())..(bin + LOBE + 1).min(self.power.len())
    }

    /// The level of some bins, where a full-scale sine is 0 dB.
    fn db(&self, bins: Range<usize>) -> f64 {
        10.0 * (2.0 * self.power[bins].iter().sum::<f64>()).log10()
    }

    fn centroid(&self, bins: Range<usize>) -> f64 {
        let moment: f64 = bins.clone().map(|bin| bin as f64 * self.power[bin]).sum();
        self.bin_hz * moment / self.power[bins].iter().sum::<f64>()
    }

    fn strongest(&self, bins: impl Iterator<Item = usize>) -> usize {
        bins.max_by(|&a, &b| self.power[a].total_cmp(&self.power[b])).expect("the band has bins")
    }

    /// The height of a bin, or if it is a peak, of the parabola through it and its neighbours.
    fn summit_db(&self, bin: usize) -> f64 {
        let db = |bin: usize| self.power.get(bin).map_or(f64::NAN, |power| 10.0 * power.log10());
        let (rise, fall) = (db(bin) - db(bin.wrapping_sub(1)), db(bin) - db(bin + 1));
        let is_peak = rise > 0.0 && fall > 0.0;
        db(bin) + if is_peak { (rise - fall).powi(2) / (8.0 * (rise + fall)) } else { 0.0 }
    }

    /// The level of the tone at `hz`, where a full-scale sine is 0 dB.
    pub fn tone_db(&self, hz: f64) -> f64 {
        self.db(self.lobe((hz / self.bin_hz).round() as usize))
    }

    /// The level of everything in a band, where a full-scale sine is 0 dB.
    pub fn band_db(&self, band_hz: Range<f64>) -> f64 {
        self.db(self.bins(band_hz))
    }

    /// The power-weighted mean frequency of a band.
    pub fn centroid_hz(&self, band_hz: Range<f64>) -> f64 {
        self.centroid(self.bins(band_hz))
    }

    /// The frequency of the strongest tone in a band, to a small fraction of a bin.
    pub fn peak_hz(&self, band_hz: Range<f64>) -> f64 {
        self.centroid(self.lobe(self.strongest(self.bins(band_hz))))
    }

    /// The strongest peak under `below_hz` that is no harmonic of any of `fundamentals_hz`, in
    /// decibels relative to the strongest of all.
    pub fn worst_alias_db(&self, fundamentals_hz: &[f64], below_hz: f64) -> f64 {
        let is_alias = |bin: &usize| {
            let hz = *bin as f64 * self.bin_hz;
            let clear_of = |f: &f64| (hz - (hz / f).round() * f).abs() > LOBE as f64 * self.bin_hz;
            fundamentals_hz.iter().all(clear_of)
        };
        let alias = self.strongest(self.bins(0.0..below_hz).filter(is_alias));
        self.summit_db(alias) - self.summit_db(self.strongest(0..self.power.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{RATE, assert_near, sine};

    #[test]
    fn it_reads_a_tone_and_a_spur_120_db_below() {
        let mut signal = sine(RATE, 1000.3, 0.5, 1.0);
        crate::block::add(&mut signal, &sine(RATE, 1500.3, 0.5e-6, 1.0));
        let spectrum = Spectrum::new(RATE, &signal);
        assert_near(spectrum.peak_hz(20.0..20_000.0), 1000.3, 1e-6);
        assert_near(spectrum.tone_db(1000.3), -6.0206, 1e-3);
        assert_near(spectrum.worst_alias_db(&[1000.3], 20_000.0), -120.0, 0.1);
    }
}
