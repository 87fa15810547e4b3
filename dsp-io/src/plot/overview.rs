//! Gathers the waveform and spectrogram of a sound as it passes.

use super::{
    Axis, Figure, HeatMap, Panel, Series, axis,
    series::Shape,
    spectrogram::{ROWS, Spectrogram},
};
use crate::offline::{Blocks, EndlessSource};
use dsp_core::{SampleRate, StereoSource, math, units::gain_to_db};
use std::fmt;

/// Columns across a sound of the expected length. At twice as many, neighbours merge.
const COLUMNS: u64 = 1400;
/// A column's length in frames has no more significant bits, so that it halves into whole hops.
const COLUMN_BITS: u32 = 5;
/// Where columns start when the length is unknown.
const FIRST_COLUMN_FRAMES: u64 = 128;
const DYNAMIC_RANGE_DB: f32 = 80.0;

/// The extremes and energy of both channels over one column.
#[derive(Clone, Copy, Debug)]
struct Level {
    min: f32,
    max: f32,
    energy: f32,
}

impl Level {
    const EMPTY: Self = Self { min: f32::INFINITY, max: f32::NEG_INFINITY, energy: 0.0 };

    fn of(sample: f32) -> Self {
        let x = math::sanitize(sample);
        Self { min: x, max: x, energy: 0.5 * x * x }
    }

    fn merge(self, other: Self) -> Self {
        let energy = self.energy + other.energy;
        Self { min: self.min.min(other.min), max: self.max.max(other.max), energy }
    }
}

/// The waveform and log-frequency spectrogram of a sound, fed block by block.
///
/// It holds under 20 MB however long the sound is.
pub struct Overview {
    rate: SampleRate,
    frames: u64,
    column_frames: u64,
    levels: Vec<Level>,
    spectrogram: Spectrogram,
}

impl Overview {
    /// The spectrogram's place among the panels of [`figure`](Self::figure). Its y axis is in Hz.
    pub const SPECTROGRAM: usize = 1;

    /// Starts empty. Any length may follow, but `expected_frames` suits the windows to it.
    pub fn new(rate: SampleRate, expected_frames: Option<u64>) -> Self {
        // A header may state any length.
        let expected_frames = expected_frames.filter(|&frames| frames <= rate.frames(86_400.0));
        let column = expected_frames.map_or(FIRST_COLUMN_FRAMES, |n| (n / COLUMNS).max(1));
        let spare_bits = (column.ilog2() + 1).saturating_sub(COLUMN_BITS);
        let column_frames = column >> spare_bits << spare_bits;
        let spectrogram = Spectrogram::new(rate, expected_frames, column_frames);
        Self { rate, frames: 0, column_frames, levels: Vec::new(), spectrogram }
    }

    /// Renders a source of known length, with its latency trimmed.
    pub fn of(source: &mut (impl StereoSource + ?Sized)) -> Result<Self, EndlessSource> {
        let mut blocks = Blocks::stereo(source)?;
        let mut overview = Self::new(blocks.sample_rate(), Some(blocks.remaining_frames()));
        while let Some([left, right]) = blocks.next_block() {
            overview.push(left, right);
        }
        Ok(overview)
    }

    /// Takes the next frames; for mono, give the same slice twice. The shorter slice counts.
    pub fn push(&mut self, mut left: &[f32], mut right: &[f32]) {
        while !left.is_empty() && !right.is_empty() {
            if self.frames == 2 * COLUMNS * self.column_frames {
                self.levels = self.levels.chunks(2).map(|pair| pair[0].merge(pair[1])).collect();
                self.spectrogram.halve();
                self.column_frames *= 2;
            }
            let room = self.column_frames - self.frames % self.column_frames;
            let frames = room.min(left.len().min(right.len()) as u64) as usize;
            let channels = [&left[..frames], &right[..frames]];
            let column = (self.frames / self.column_frames) as usize;
            self.levels.resize(column + 1, Level::EMPTY);
            for samples in channels {
                let level = &mut self.levels[column];
                *level = samples.iter().fold(*level, |level, &x| level.merge(Level::of(x)));
            }
            self.spectrogram.push(channels, self.column_frames);
            self.frames += frames as u64;
            (left, right) = (&left[frames..], &right[frames..]);
        }
    }

    /// The waveform over the spectrogram on an axis of seconds, with the length, rate and peak
    /// as the subtitle.
    pub fn figure(self, title: impl Into<String>) -> Figure {
        let length_s = self.rate.seconds(self.frames);
        let peak = self.levels.iter().fold(0.0, |peak, level| level.max.max(-level.min).max(peak));
        let level = match peak {
            0.0 => "silent".into(),
            _ => format!("peak {:.1} dBFS", gain_to_db(peak)).replace('-', "−"),
        };
        let mut figure = Figure::new(title, Axis::time().with_range(0.0..length_s));
        figure.set_subtitle(format!("{length_s:.2} s · {} kHz · {level}", self.rate.hz() / 1e3));
        figure.add_panel(self.waveform(peak)).add_panel(self.spectrogram());
        figure
    }

    fn column_s(&self, column: usize) -> f64 {
        self.rate.seconds(column as u64 * self.column_frames)
    }

    fn waveform(&self, peak: f32) -> Panel {
        let columns = |extent: &dyn Fn(Level) -> [f32; 2]| {
            let corners = self.levels.iter().enumerate().flat_map(|(column, &level)| {
                let [low, high] = extent(level).map(f64::from);
                [(self.column_s(column), low), (self.column_s(column + 1), high)]
            });
            Series::new(Shape::Columns, corners).with_color(0)
        };
        let rms = |level: Level| {
            let rms = (level.energy / self.column_frames as f32).sqrt();
            [-rms, rms].map(|x| x.clamp(level.min, level.max))
        };
        let top = if peak > 1.0 || peak == 0.0 {
            peak.max(1.0).into()
        } else {
            axis::round_up(peak.into())
        };
        Panel::new(Axis::linear("amplitude").with_range(-1.05 * top..1.05 * top))
            .with(columns(&|level| [level.min, level.max]).with_opacity(0.5).with_label("peak"))
            .with(columns(&rms).with_label("RMS"))
    }

    fn spectrogram(self) -> Panel {
        let (columns, band_hz) = (self.levels.len(), self.spectrogram.band_hz.clone());
        let time_s = 0.0..self.column_s(columns);
        let levels_db = self.spectrogram.finish(columns, self.column_frames);
        let loudest_db = levels_db.iter().copied().fold(-DYNAMIC_RANGE_DB, f32::max);
        let top_db = 5.0 * (loudest_db / 5.0).ceil();
        let heat_map = HeatMap::new(time_s, band_hz.clone(), levels_db.chunks(ROWS))
            .with_scale(top_db - DYNAMIC_RANGE_DB..top_db)
            .with_label("level (dBFS)");
        Panel::new(Axis::frequency().with_range(band_hz))
            .with_height_px(ROWS as u32)
            .with_heat_map(heat_map)
    }
}

impl fmt::Debug for Overview {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Overview").field("frames", &self.frames).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::{RATE, assert_near, peak_heap_bytes, sine};

    fn levels_db(rate: SampleRate, samples: &[f32], expected_frames: Option<u64>) -> Vec<f32> {
        let mut overview = Overview::new(rate, expected_frames);
        samples.chunks(1000).for_each(|block| overview.push(block, block));
        overview.spectrogram.finish(overview.levels.len(), overview.column_frames)
    }

    fn strongest(values: impl Iterator<Item = f32>) -> (usize, f32) {
        values.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
    }

    #[test]
    fn a_sine_shows_at_its_frequency_and_level() {
        let rate = SampleRate::new(8_000).unwrap();
        for (hz, expected_frames) in [(60.0, Some(32_000)), (440.0, None), (3000.0, Some(9000))] {
            let levels = levels_db(rate, &sine(rate, hz, 0.1, 4.0), expected_frames);
            let middle = levels.chunks(ROWS).nth(levels.len() / ROWS / 2).unwrap();
            let (row, db) = strongest(middle.iter().copied());
            assert_near(20.0 * 200_f64.powf((row as f64 + 0.5) / ROWS as f64), hz, 0.04 * hz);
            assert_near(db, -20.0, 1.5);
        }
    }

    #[test]
    fn a_click_shows_at_its_time_in_every_row() {
        let mut samples = vec![0.0; 48_000];
        samples[12_000] = 1.0;
        let levels = levels_db(RATE, &samples, Some(48_000));
        for row in [0, ROWS / 2, ROWS - 1] {
            let (column, _) = strongest(levels.chunks(ROWS).map(|column| column[row]));
            assert_near(column as f64 / (levels.len() / ROWS) as f64, 0.25, 0.002);
        }
    }

    #[test]
    fn memory_is_bounded_far_past_the_expected_length() {
        let rate = SampleRate::new(8_000).unwrap();
        let second = sine(rate, 440.0, 0.5, 1.0);
        let bytes = peak_heap_bytes(|| {
            let mut overview = Overview::new(rate, Some(200_000));
            (0..300).for_each(|_| overview.push(&second, &second));
        });
        assert!(bytes < 20_000_000, "{bytes}");
    }
}
