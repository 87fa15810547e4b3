//! The third promise: the same sound at every rate.

use super::profile::{Band, Profile};
use super::script::Audio;
use super::suite::{BLOCK, Suite, Verdict, require};
use crate::{prelude::*, testing::RATE};
use std::vec::Vec;

/// The band that two rates share ends at this share of the lower: 20 kHz at 48 kHz.
const SHARED: f64 = 0.42;
const LEVEL_DB: f64 = 0.75;
const CENTROID: f64 = 0.08;
/// As a share of the render.
const MEAN_TIME: f64 = 0.02;
/// Random sound may differ by this many times those three.
const RANDOM_SLACK: f64 = 3.0;
const BAND_DB: f64 = 2.0;
/// A band that is this share of the power (-40 dB) hardly counts.
const FAINT: f64 = 1e-4;
const CENTS: f64 = 4.0;

impl Suite {
    pub(super) fn is_rate_independent(&self) -> Vec<Verdict> {
        let probed = |rate| self.profile(rate, &|frames| Audio::probe(rate, frames));
        let (reference, mut verdicts) = (probed(RATE), Vec::new());
        for hz in [self.lowest_rate_hz, 44_100, SampleRate::MAX.get()] {
            let rate = SampleRate::new(hz).expect("the rate is supported");
            let (profile, lower_hz) = (probed(rate), f64::from(hz.min(RATE.get())));
            let comparison = Comparison {
                rate_hz: hz,
                lower_hz,
                is_random: self.is_random,
                has_noise: self.has_noise,
            };
            verdicts.push(comparison.same_outline(&profile, &reference, self.lowest_rate_hz));
            // A reverb's modes pull at a tone while it builds up.
            if !(self.is_effect && self.is_random) {
                verdicts.push(comparison.same_pitch(&profile, &reference));
            }
            if self.is_effect {
                let seconds = 0.8 * f64::from(self.seconds);
                let [swept, reference] = [rate, RATE].map(|rate| {
                    self.profile(rate, &|frames| {
                        Audio::sweep(rate, frames, seconds, SHARED * lower_hz)
                    })
                });
                verdicts.push(comparison.same_bands(&swept, &reference));
            } else {
                verdicts.push(comparison.same_bands(&profile, &reference));
            }
        }
        verdicts
    }

    fn profile(&self, rate: SampleRate, input: &dyn Fn(usize) -> Audio) -> Profile {
        let mut subject = (self.build)(rate);
        assert_eq!(subject.sample_rate(), rate);
        let latency = subject.latency_frames();
        let frames = rate.frames(self.seconds) as usize + latency;
        let input = if self.is_effect { input(frames) } else { Audio::silence(frames) };
        let audio = self.play(&mut subject, input, &self.started(), BLOCK);
        Profile::new(rate, audio.0.each_ref().map(|channel| &channel[latency..]))
    }
}

/// Holds the sound at one rate against that at 48 kHz.
struct Comparison {
    rate_hz: u32,
    /// The lower of the two rates.
    lower_hz: f64,
    is_random: bool,
    has_noise: bool,
}

impl Comparison {
    /// Level, centroid and mean time, in the band that is well within every rate.
    fn same_outline(&self, got: &Profile, expected: &Profile, lowest_rate_hz: u32) -> Verdict {
        let slack = if self.is_random { RANDOM_SLACK } else { 1.0 };
        let [got, expected] = [got, expected].map(|profile| {
            let Band { power, centroid_hz, mean_time } =
                profile.band(|hz| f64::from(hz < 0.25 * f64::from(lowest_rate_hz)));
            // Two bins more, for an envelope, whose centroid is next to nothing.
            [10.0 * power.log10(), centroid_hz + 2.0 * profile.bin_hz, mean_time]
        });
        require!(
            (got[0] - expected[0]).abs() < LEVEL_DB * slack
                && (got[1] / expected[1] - 1.0).abs() < CENTROID * slack
                && (got[2] - expected[2]).abs() < MEAN_TIME * slack,
            "level, centroid and time are {got:.3?} at {} Hz, and {expected:.3?} at 48 kHz",
            self.rate_hz
        );
        Ok(())
    }

    /// Most of the strongest tones are where they were.
    fn same_pitch(&self, got: &Profile, expected: &Profile) -> Verdict {
        let mut shifts = expected.shifts_cents(got, 0.25 * self.lower_hz, self.is_random);
        shifts.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
        let cents = shifts.get(shifts.len().saturating_sub(1) / 2).copied().unwrap_or(0.0);
        require!(cents.abs() < CENTS, "the pitch is {cents:.1} cents off at {} Hz", self.rate_hz);
        Ok(())
    }

    /// The level in overlapping bands half an octave apart, from the top of the shared band down.
    fn same_bands(&self, got: &Profile, expected: &Profile) -> Verdict {
        let top_hz = SHARED * self.lower_hz;
        let floor = FAINT * expected.band(|hz| f64::from(hz < top_hz)).power;
        let centres = (1..).map(|band| top_hz * 0.5_f64.powf(0.5 * f64::from(band)));
        for centre_hz in centres.take_while(|&hz| hz > 30.0) {
            let triangle = |hz: f64| (1.0 - 2.0 * (hz / centre_hz).log2().abs()).max(0.0);
            let [band, reference] = [got, expected].map(|profile| profile.band(triangle));
            let error_db = 10.0 * ((band.power + floor) / (reference.power + floor)).log10();
            // Towards Nyquist the bilinear transform bends a slope of 12 dB an octave by this.
            let angle = core::f64::consts::PI * centre_hz / self.lower_hz;
            let warp_db = 40.0 * (angle.tan() / angle).log10();
            // Noise is known only as well as its bandwidth times its duration allows.
            let bins = 0.5 * centre_hz / got.bin_hz * (2.0 * reference.mean_time).clamp(0.01, 1.0);
            let chance_db = if self.has_noise { 24.0 / bins.sqrt() } else { 0.0 };
            require!(
                error_db.abs() < BAND_DB + warp_db + chance_db,
                "the band around {centre_hz:.0} Hz is {error_db:.1} dB off at {} Hz",
                self.rate_hz
            );
        }
        Ok(())
    }
}
