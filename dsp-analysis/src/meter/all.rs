//! Every meter at once.

use super::levels::Sums;
use super::{LoudnessMeter, PIECE, Reading, SpectrumMeter, TruePeakMeter, shortest};
use crate::lanes::{dot, sum};
use dsp_core::{SampleRate, block, simd, stereo::SpeakerMask};

/// Measures peak, true peak, loudness, RMS, DC, stereo image and spectrum.
///
/// It allocates as it goes, so keep it off the audio thread.
#[derive(Clone, Debug)]
pub struct Meter {
    rate_hz: u32,
    /// `None` at a rate too low to hear.
    loudness: Option<LoudnessMeter>,
    true_peak: TruePeakMeter,
    spectrum: SpectrumMeter,
    frames: u64,
    non_finite_samples: u64,
    channel_sums: Vec<f64>,
    energy: f64,
    whole: Sums,
    /// Each section's first frame, rising, and its sums.
    sections: Vec<(u64, Sums)>,
    /// The piece at hand, without NaN or infinity.
    clean: Vec<Vec<f32>>,
    mono: Vec<f32>,
}

impl Meter {
    /// A meter of so many channels; of one if `channels` is 0.
    pub fn new(rate: SampleRate, channels: usize) -> Self {
        Self::at_any_rate(rate.get(), channels)
    }

    pub(crate) fn at_any_rate(rate_hz: u32, channels: usize) -> Self {
        let channels = channels.max(1);
        Self {
            rate_hz,
            loudness: LoudnessMeter::at_any_rate(rate_hz, channels),
            true_peak: TruePeakMeter::new(channels),
            spectrum: SpectrumMeter::at_any_rate(rate_hz),
            frames: 0,
            non_finite_samples: 0,
            channel_sums: vec![0.0; channels],
            energy: 0.0,
            whole: Sums::default(),
            sections: Vec::new(),
            clean: vec![Vec::new(); channels],
            mono: Vec::new(),
        }
    }

    /// Weighs the channels' loudness as [`LoudnessMeter::with_speakers`] does.
    #[must_use]
    pub fn with_speakers(self, speakers: SpeakerMask) -> Self {
        Self { loudness: self.loudness.map(|meter| meter.with_speakers(speakers)), ..self }
    }

    /// Also measures the sections that start at these times. Each runs to the next start, and the
    /// last to the end. They are reported in order of time.
    #[must_use]
    pub fn with_sections(mut self, starts_s: impl IntoIterator<Item = f64>) -> Self {
        let frame = |seconds: f64| (seconds * f64::from(self.rate_hz)).round() as u64;
        self.sections = starts_s.into_iter().map(|s| (frame(s), Sums::default())).collect();
        self.sections.sort_by_key(|(start, _)| *start);
        self
    }

    /// Takes the next block, a slice for each channel. The shortest counts, and a missing channel
    /// is silent.
    pub fn push(&mut self, channels: &[impl AsRef<[f32]>]) {
        self.push_with(channels, |_, _| ());
    }

    /// As [`push`](Self::push), showing `inspect` the mono mix and the sums of each piece.
    pub(crate) fn push_with(
        &mut self,
        channels: &[impl AsRef<[f32]>],
        mut inspect: impl FnMut(&[f32], Sums),
    ) {
        let (mut start, len) = (0, shortest(channels));
        while start < len {
            let next = self.sections.partition_point(|(start, _)| *start <= self.frames);
            let to_next = self.sections.get(next).map_or(u64::MAX, |next| next.0 - self.frames);
            let to_grid = PIECE as u64 - self.frames % PIECE as u64;
            let end = len.min(start + to_next.min(to_grid) as usize);
            for (index, clean) in self.clean.iter_mut().enumerate() {
                clean.clear();
                match channels.get(index) {
                    Some(channel) => clean.extend_from_slice(&channel.as_ref()[start..end]),
                    None => clean.resize(end - start, 0.0),
                }
            }
            let sums = self.measure_piece();
            if let Some(section) = next.checked_sub(1) {
                self.sections[section].1 += sums;
            }
            inspect(&self.mono, sums);
            start = end;
        }
    }

    fn measure_piece(&mut self) -> Sums {
        self.mono.clear();
        self.mono.resize(self.clean[0].len(), 0.0);
        let share = 1.0 / self.clean.len() as f32;
        simd::vectorize(
            #[inline(always)]
            || {
                for (samples, channel_sum) in self.clean.iter_mut().zip(&mut self.channel_sums) {
                    if is_spoilt(block::peak(samples)) {
                        let spoilt = samples.iter().filter(|&&x| is_spoilt(x));
                        self.non_finite_samples += spoilt.count() as u64;
                    }
                    block::sanitize(samples);
                    *channel_sum += f64::from(sum(samples));
                    self.energy += f64::from(dot(samples, samples));
                    block::add_scaled(&mut self.mono, samples, share);
                }
            },
        );
        if let Some(loudness) = &mut self.loudness {
            loudness.push(&self.clean);
        }
        self.true_peak.push(&self.clean);
        self.spectrum.push(&self.mono);
        self.frames += self.mono.len() as u64;
        let sums = Sums::of(&self.mono, &self.clean[0], self.clean.get(1).unwrap_or(&self.mono));
        self.whole += sums;
        sums
    }

    /// The figures for all that has been pushed. More may be pushed afterwards.
    pub fn reading(&self) -> Reading {
        let frames = self.frames.max(1) as f64;
        let furthest = self.channel_sums.iter().max_by(|a, b| a.abs().total_cmp(&b.abs()));
        let spectrum = self.spectrum.spectrum();
        let loudness = |figure: fn(&LoudnessMeter) -> _| self.loudness.as_ref().and_then(figure);
        Reading {
            frames: self.frames,
            peak: self.true_peak.sample_peak(),
            true_peak_db: self.true_peak.true_peak_db(),
            lufs: loudness(LoudnessMeter::lufs),
            max_momentary_lufs: loudness(LoudnessMeter::max_momentary_lufs),
            max_short_term_lufs: loudness(LoudnessMeter::max_short_term_lufs),
            loudness_range_lu: loudness(LoudnessMeter::loudness_range_lu),
            rms: (self.energy / (frames * self.clean.len() as f64)).sqrt() as f32,
            dc: furthest.map_or(0.0, |sum| (sum / frames) as f32),
            non_finite_samples: self.non_finite_samples,
            levels: self.whole.levels(),
            sections: self.sections.iter().map(|(_, sums)| sums.levels()).collect(),
            band_levels_db: spectrum.band_levels_db(),
            band_shares: spectrum.band_shares(),
            centroid_hz: spectrum.centroid_hz(),
        }
    }
}

/// Whether `x` is NaN, or so large that [`sanitize`] takes it for infinity.
fn is_spoilt(x: f32) -> bool {
    x.is_nan() || x.abs() > dsp_core::math::HUGE
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::meter::Fault;
    use dsp_core::Seed;
    use dsp_core::testing::{RATE, assert_near, sine};
    use ebur128::{EbuR128, Mode};

    fn read(channels: &[&[f32]]) -> Reading {
        let mut meter = Meter::new(RATE, channels.len());
        meter.push(channels);
        meter.reading()
    }

    #[test]
    fn the_live_meters_start_afresh_after_a_reset() {
        let fresh = (LoudnessMeter::new(SampleRate::MIN, 1), TruePeakMeter::new(1));
        let mut used = fresh.clone();
        let tone = dsp_core::testing::sine(SampleRate::MIN, 997.0, 0.5, 0.55);
        used.0.push(&[&tone]);
        used.1.push(&[&tone]);
        dsp_core::testing::assert_no_alloc(|| {
            used.0.reset();
            used.1.reset();
        });
        assert_eq!(format!("{used:?}"), format!("{fresh:?}"));
    }

    #[test]
    fn loudness_and_true_peak_agree_with_the_ebur128_crate() {
        let mut rng = Seed(2).rng();
        for (hz, channels) in
            [(8_000, 1), (44_100, 2), (48_000, 5), (48_000, 6), (192_000, 2), (384_000, 2)]
        {
            let mut meter = Meter::new(SampleRate::new(hz).unwrap(), channels);
            let mut peer = EbuR128::new(channels as u32, hz, Mode::I | Mode::TRUE_PEAK).unwrap();
            for _ in 0..12 {
                let (frames, gain) = (rng.below(hz), rng.unit().powi(3));
                let noise = |_| (0..frames).map(|_| gain * rng.uniform(-1.0..=1.0)).collect();
                let block: Vec<Vec<f32>> = (0..channels).map(noise).collect();
                meter.push(&block);
                let planes: Vec<&[f32]> = block.iter().map(Vec::as_slice).collect();
                peer.add_frames_planar_f32(&planes).unwrap();
            }
            let reading = meter.reading();
            assert_near(reading.lufs.unwrap(), peer.loudness_global().unwrap(), 0.01);
            // The peer oversamples less from 96 kHz up.
            if hz < 96_000 {
                let peaks = (0..channels as u32).map(|channel| peer.true_peak(channel).unwrap());
                let expected_db = 20.0 * peaks.fold(0.0, f64::max).log10();
                assert_near(reading.true_peak_db.unwrap(), expected_db, 0.01);
            }
        }
    }

    #[test]
    fn width_correlation_and_dc_have_their_closed_forms() {
        let (mid, side) = (sine(RATE, 100.0, 0.5, 1.0), sine(RATE, 330.0, 0.1, 1.0));
        let channel = |sign: f32, dc: f32| -> Vec<f32> {
            mid.iter().zip(&side).map(|(mid, side)| mid + sign * side + dc).collect()
        };
        let reading = read(&[&channel(1.0, 0.0), &channel(-1.0, 0.0)]);
        assert_near(reading.levels.width.unwrap(), 0.2, 1e-5);
        assert_near(reading.rms, 0.13_f64.sqrt(), 1e-5);
        let offset = read(&[&channel(1.0, 0.01), &channel(-1.0, -0.2)]);
        assert_near(offset.levels.correlation.unwrap(), 0.96 / 1.04, 1e-5);
        assert_near(offset.dc, -0.2, 1e-5);

        let (mono, one_sided) = (read(&[&mid]).levels, read(&[&mid, &[0.0; 48_000]]).levels);
        assert_eq!((mono.correlation, mono.width), (Some(1.0), Some(0.0)));
        assert_eq!((one_sided.correlation, one_sided.width), (None, Some(1.0)));
    }

    #[test]
    fn sections_are_split_on_their_frame_at_any_block_length() {
        let steps = [vec![0.9; 100], vec![0.4; 4_700], vec![0.2; 5_000]].concat();
        for len in [1, 37, 9_800] {
            let mut meter = Meter::new(RATE, 1).with_sections([0.1, 100.0 / 48e3, 60.0]);
            steps.chunks(len).for_each(|block| meter.push(&[block]));
            for (section, rms) in meter.reading().sections.iter().zip([0.4, 0.2, 0.0]) {
                assert_near(section.mono_rms, rms, 1e-6);
            }
        }
    }

    #[test]
    fn silence_has_no_figures_in_decibels() {
        for frames in [0, 48_000] {
            let reading = read(&[&vec![0.0; frames]]);
            let Reading { lufs, true_peak_db, centroid_hz, levels, .. } = reading;
            assert_eq!([lufs, true_peak_db, centroid_hz, levels.width], [None; 4]);
            assert_eq!([reading.peak, reading.rms, reading.dc], [0.0; 3]);
        }
    }

    #[test]
    fn the_integrity_check_catches_nan_clipping_and_silence() {
        let check = |samples: &[f32]| read(&[samples]).check_integrity();
        assert_eq!(check(&[0.5, -0.5]), Ok(()));
        assert_eq!(check(&[0.5, f32::NAN]), Err(Fault::NotFinite { samples: 1 }));
        assert_eq!(check(&[0.5, -1.0]), Err(Fault::Clipping { peak: 1.0 }));
        assert_eq!(check(&[0.031_25; 4]), Err(Fault::TooQuiet { rms: 0.031_25 }));
    }
}
