//! The peak between samples, by fourfold oversampling (ITU-R BS.1770-4, annex 2).

use super::{PIECE, power_db};
use dsp_core::{block, math::sanitize, simd};
use std::f64::consts::PI;

const OVERSAMPLING: usize = 4;
const TAPS: usize = 12;
const HISTORY: usize = TAPS - 1;

/// Finds the highest level that a converter would reach. It never allocates after construction.
///
/// The filter looks 6 frames ahead, so between the last 6 frames pushed only the samples count.
#[derive(Clone, Debug)]
pub struct TruePeakMeter {
    /// A Hann-windowed sinc for each point between two samples.
    phases: [[f32; TAPS]; OVERSAMPLING - 1],
    /// The most that a phase can amplify.
    greatest_gain: f32,
    histories: Vec<[f32; HISTORY]>,
    sample_peak: f32,
    true_peak: f32,
}

impl TruePeakMeter {
    /// A meter of so many channels, at any rate.
    pub fn new(channels: usize) -> Self {
        let tap = |phase: usize, tap: usize| {
            let x =
                PI * (tap as f64 - (TAPS / 2) as f64 + (phase + 1) as f64 / OVERSAMPLING as f64);
            (x.sin() / x * (x / TAPS as f64).cos().powi(2)) as f32
        };
        let phases = std::array::from_fn(|phase| std::array::from_fn(|i| tap(phase, i)));
        let gain = |taps: &[f32; TAPS]| taps.iter().map(|tap| tap.abs()).sum();
        Self {
            greatest_gain: phases.iter().map(gain).fold(1.0, f32::max),
            phases,
            histories: vec![[0.0; HISTORY]; channels],
            sample_peak: 0.0,
            true_peak: 0.0,
        }
    }

    /// Forgets all that has been pushed.
    pub fn reset(&mut self) {
        self.histories.fill([0.0; HISTORY]);
        (self.sample_peak, self.true_peak) = (0.0, 0.0);
    }

    /// Takes the next block, a slice for each channel. NaN and infinity count as zero.
    pub fn push(&mut self, channels: &[impl AsRef<[f32]>]) {
        for (index, samples) in channels.iter().take(self.histories.len()).enumerate() {
            samples.as_ref().chunks(PIECE).for_each(|piece| self.push_piece(index, piece));
        }
    }

    fn push_piece(&mut self, channel: usize, piece: &[f32]) {
        let mut samples = [0.0; HISTORY + PIECE];
        let samples = &mut samples[..HISTORY + piece.len()];
        samples[..HISTORY].copy_from_slice(&self.histories[channel]);
        simd::vectorize(
            #[inline(always)]
            || {
                samples[HISTORY..].iter_mut().zip(piece).for_each(|(out, &x)| *out = sanitize(x));
                let peak = block::peak(samples);
                self.sample_peak = self.sample_peak.max(peak);
                if peak * self.greatest_gain > self.true_peak {
                    self.true_peak = self.true_peak.max(peak).max(between(samples, &self.phases));
                }
            },
        );
        self.histories[channel].copy_from_slice(&samples[piece.len()..]);
    }

    /// The largest magnitude of any sample so far.
    pub fn sample_peak(&self) -> f32 {
        self.sample_peak
    }

    /// The true peak so far, in dBTP. `None` for silence.
    pub fn true_peak_db(&self) -> Option<f32> {
        power_db(f64::from(self.true_peak).powi(2))
    }
}

/// The largest magnitude that any of the `phases` interpolates.
#[inline(always)]
fn between(samples: &[f32], phases: &[[f32; TAPS]; OVERSAMPLING - 1]) -> f32 {
    let mut peak_bits = 0;
    for taps in phases {
        for window in samples.array_windows::<TAPS>() {
            let value: f32 = window.iter().zip(taps.iter().rev()).map(|(x, tap)| x * tap).sum();
            peak_bits = value.abs().to_bits().max(peak_bits);
        }
    }
    f32::from_bits(peak_bits)
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::{assert_near, assert_no_alloc};

    /// Cases 15 to 19 of EBU Tech 3341, which allows +0.2 and -0.4 dB.
    #[test]
    fn sines_whose_samples_miss_the_crest_read_as_the_ebu_says() {
        for (period, degrees, amplitude) in [
            (4.0, 0.0, 0.5),
            (4.0, 45.0, 0.5),
            (6.0, 60.0, 0.5),
            (8.0, 67.5, 0.5),
            (4.0, 45.0, 1.41),
        ] {
            let sine =
                |i: f64| amplitude * (2.0 * PI * i / period + f64::to_radians(degrees)).sin();
            let faded = |i: f64| (sine(i) * (i / 480.0).min(1.0)) as f32;
            let samples: Vec<f32> = (0..2_000).map(f64::from).map(faded).collect();
            let mut meter = TruePeakMeter::new(1);
            assert_no_alloc(|| samples.chunks(7).for_each(|block| meter.push(&[block])));
            assert_near(meter.true_peak_db().unwrap(), 20.0 * f64::log10(amplitude) - 0.1, 0.3);
        }
    }
}
