//! The long-term spectrum: band levels, band shares and the centroid.

use super::{BandShares, MixBand, power_db};
use crate::stft::{Stft, quick_length};
use dsp_core::{SampleRate, math::sanitize};
use dsp_spectral::WindowShape;
use realfft::RealFftPlanner;
use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

/// Bins of 1.5 Hz put thirteen in the narrowest mixing band.
const WINDOW_S: f64 = 2.0 / 3.0;

/// How a sound's power is spread over frequency.
#[derive(Clone, Debug, PartialEq)]
pub struct Spectrum {
    /// Each bin's part of the mean square.
    power: Vec<f32>,
    bin_hz: f64,
}

impl Spectrum {
    /// One unwindowed FFT of all of `mono`, as `numpy.fft.rfft` gives it.
    ///
    /// It needs several times the memory of `mono`; a [`SpectrumMeter`] does not.
    pub fn of(rate: SampleRate, mono: &[f32]) -> Self {
        let mut samples: Vec<f32> = mono.iter().copied().map(sanitize).collect();
        samples.resize(mono.len().max(2), 0.0);
        let len = samples.len() as f32;
        let fft = RealFftPlanner::new().plan_fft_forward(samples.len());
        let mut bins = fft.make_output_vec();
        fft.process(&mut samples, &mut bins).expect("the FFT was planned for these buffers");
        let power = bins.iter().map(|bin| 2.0 * (bin / len).norm_sqr()).collect();
        Self { power, bin_hz: f64::from(rate.hz()) / f64::from(len) }
    }

    /// The RMS level of a band in dBFS, where a full-scale sine has -3.01. `None` if the band is
    /// silent or lies past the Nyquist frequency.
    pub fn level_db(&self, band_hz: Range<f32>) -> Option<f32> {
        power_db(self.band(band_hz).iter().map(|&power| f64::from(power)).sum())
    }

    /// The [`level_db`](Self::level_db) of each of [`MixBand::ALL`].
    pub fn band_levels_db(&self) -> [Option<f32>; 8] {
        MixBand::ALL.map(|band| self.level_db(band.range_hz()))
    }

    /// A band's part of the summed magnitude. `None` for silence.
    pub fn share(&self, band_hz: Range<f32>) -> Option<f32> {
        self.over_total(magnitudes(self.band(band_hz)).sum())
    }

    /// The [`share`](Self::share) of the sub, low, mid and high bands.
    pub fn band_shares(&self) -> Option<BandShares> {
        Some(BandShares {
            sub: self.share(20.0..80.0)?,
            low: self.share(80.0..300.0)?,
            mid: self.share(300.0..2e3)?,
            high: self.share(2e3..22e3)?,
        })
    }

    /// The mean frequency, weighted by magnitude. `None` for silence.
    pub fn centroid_hz(&self) -> Option<f32> {
        let moments = magnitudes(&self.power).enumerate().map(|(bin, x)| bin as f64 * x);
        self.over_total(self.bin_hz * moments.sum::<f64>())
    }

    fn over_total(&self, value: f64) -> Option<f32> {
        let total: f64 = magnitudes(&self.power).sum();
        (total > 0.0).then(|| (value / total) as f32)
    }

    fn band(&self, band_hz: Range<f32>) -> &[f32] {
        let bin = |hz| ((f64::from(hz) / self.bin_hz).ceil() as usize).min(self.power.len());
        self.power.get(bin(band_hz.start)..bin(band_hz.end)).unwrap_or_default()
    }
}

fn magnitudes(power: &[f32]) -> impl Iterator<Item = f64> {
    power.iter().map(|power| power.sqrt().into())
}

/// Averages the power spectrum of a stream over windows of 2/3 s (Welch's method).
///
/// Its levels equal those of [`Spectrum::of`]. Its shares and centroid are close for most music,
/// but give more weight to steady tones and exact repeats, which one long FFT gathers into fewer
/// bins.
#[derive(Clone, Debug)]
pub struct SpectrumMeter {
    stft: Stft,
    summed_power: Vec<f64>,
    frames: u64,
}

impl SpectrumMeter {
    /// A meter that has heard nothing.
    pub fn new(rate: SampleRate) -> Self {
        Self::at_any_rate(rate.get())
    }

    pub(super) fn at_any_rate(rate_hz: u32) -> Self {
        // Vorbis's window. Its squares sum to 1 at half overlap, so every sample counts the same.
        let shape = |t: f64| (FRAC_PI_2 * WindowShape::Hann.at(t)).sin();
        let len = quick_length(WINDOW_S * f64::from(rate_hz));
        let stft = Stft::new(rate_hz.into(), len, len as f64 / 2.0, shape);
        Self { summed_power: vec![0.0; stft.bins()], stft, frames: 0 }
    }

    /// Takes the next samples.
    pub fn push(&mut self, mono: &[f32]) {
        self.frames += mono.len() as u64;
        self.stft.push(mono, &mut |power| accumulate(&mut self.summed_power, power));
    }

    /// The spectrum of all that has been pushed.
    pub fn spectrum(&self) -> Spectrum {
        let Self { mut stft, mut summed_power, frames } = self.clone();
        stft.flush(&mut |power| accumulate(&mut summed_power, power));
        let hops = frames.max(1) as f64 / (stft.bins() - 1) as f64;
        let power = summed_power.iter().map(|sum| (sum / hops) as f32).collect();
        Spectrum { power, bin_hz: stft.bin_hz() }
    }
}

/// A window spoilt by NaN or infinity is left out.
fn accumulate(sums: &mut [f64], power: &[f32]) {
    dsp_core::simd::vectorize(
        #[inline(always)]
        || {
            for (sum, &power) in sums.iter_mut().zip(power) {
                *sum += f64::from(if power.is_finite() { power } else { 0.0 });
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::Seed;
    use dsp_core::testing::{RATE, assert_near, sine};

    fn both(samples: &[f32]) -> [Spectrum; 2] {
        let mut meter = SpectrumMeter::new(RATE);
        samples.chunks(1_000).for_each(|block| meter.push(block));
        [Spectrum::of(RATE, samples), meter.spectrum()]
    }

    #[test]
    fn shares_and_the_centroid_weigh_magnitude_not_power() {
        let [low, high] = [(60.0, 0.6), (3_000.0, 0.2)].map(|(hz, a)| sine(RATE, hz, a, 2.0));
        let mix: Vec<f32> = low.iter().zip(&high).map(|(a, b)| a + b).collect();
        let spectrum = Spectrum::of(RATE, &mix);
        let shares = spectrum.band_shares().unwrap();
        assert_near(shares.sub, 0.75, 1e-3);
        assert_near(shares.high, 0.25, 1e-3);
        assert_near(spectrum.centroid_hz().unwrap(), 0.75 * 60.0 + 0.25 * 3_000.0, 5.0);
    }

    #[test]
    fn a_sine_has_its_rms_level_in_its_own_band_alone() {
        for spectrum in both(&sine(RATE, 60.0, 0.5, 3.0)) {
            let levels = spectrum.band_levels_db();
            assert_near(levels[MixBand::Sub as usize].unwrap(), -9.03, 0.02);
            assert!(levels[MixBand::Low as usize].is_none_or(|db| db < -40.0));
        }
    }

    #[test]
    fn white_noise_is_shared_by_bandwidth() {
        let mut rng = Seed(1).rng();
        let noise: Vec<f32> = (0..200_001).map(|_| 0.1 * rng.normal()).collect();
        for spectrum in both(&noise) {
            assert_near(spectrum.band_shares().unwrap().mid, 1_700.0 / 24_000.0, 0.002);
            assert_near(spectrum.centroid_hz().unwrap(), 12_000.0, 60.0);
            assert_near(spectrum.level_db(12e3..24e3).unwrap(), -23.01, 0.06);
        }
    }

    #[test]
    fn silence_and_nothing_have_no_spectrum() {
        for spectrum in both(&[]).into_iter().chain(both(&[0.0; 5_000])) {
            assert_eq!((spectrum.band_shares(), spectrum.centroid_hz()), (None, None));
            assert_eq!(spectrum.band_levels_db(), [None; 8]);
        }
    }
}
