//! A streaming spectrogram on a log-frequency grid.
//!
//! No one window suits ten octaves, so three run side by side, centred on the same instants: a
//! long one resolves bass notes, a short one keeps hats sharp, and the rows between blend them.

use dsp_core::SampleRate;
use dsp_spectral::WindowShape;
use realfft::{RealFftPlanner, RealToComplex, num_complex::Complex32};
use std::{f32::consts::TAU, ops::Range, sync::Arc};

pub(super) const ROWS: usize = 560;
const LOWEST_HZ: f32 = 20.0;
const HIGHEST_HZ: f32 = 20_000.0;
/// Where the longest window starts to give way; each halving takes over two octaves higher.
const BASS_HZ: f32 = 150.0;
const RESOLUTIONS: usize = 3;
/// The longest window is this share of the sound, within `WINDOW_S`.
const WINDOW_SHARE: f64 = 1.0 / 20.0;
const WINDOW_S: Range<f64> = 0.05..0.17;
/// In longer columns, beats interfere with the pixels and make false stripes.
const MOIRE_FROM_S: f64 = 0.09;
/// There, each column is averaged with those this near.
const BLUR_S: f64 = 0.9;

pub(super) struct Spectrogram {
    rate: SampleRate,
    pub(super) band_hz: Range<f32>,
    /// Power times frames, `ROWS` a column. A full-scale sine has a power of 1.
    energy: Vec<f32>,
    resolutions: Vec<Resolution>,
    /// The recent input, led by `lead_frames` of silence so that the first windows fit.
    history: [Vec<f32>; 2],
    lead_frames: usize,
    dropped_frames: u64,
}

impl Spectrogram {
    pub(super) fn new(rate: SampleRate, expected_frames: Option<u64>, column_frames: u64) -> Self {
        let length_s = expected_frames.map_or(f64::INFINITY, |frames| rate.seconds(frames));
        let window_s = (length_s * WINDOW_SHARE).clamp(WINDOW_S.start, WINDOW_S.end);
        let longest = (rate.frames(window_s) as usize).next_multiple_of(8);
        let band_hz = LOWEST_HZ..HIGHEST_HZ.min(rate.nyquist_hz());
        let resolution = |index| Resolution::new(rate, &band_hz, index, longest, column_frames);
        Self {
            resolutions: (0..RESOLUTIONS).map(resolution).collect(),
            rate,
            band_hz,
            energy: Vec::new(),
            history: [vec![0.0; longest / 2], vec![0.0; longest / 2]],
            lead_frames: longest / 2,
            dropped_frames: 0,
        }
    }

    pub(super) fn push(&mut self, channels: [&[f32]; 2], column_frames: u64) {
        for (history, samples) in self.history.iter_mut().zip(channels) {
            history.extend(samples.iter().map(|&x| dsp_core::math::sanitize(x)));
        }
        let mut needed_from = usize::MAX;
        for resolution in &mut self.resolutions {
            loop {
                let centre = resolution.position + resolution.hop / 2 + self.lead_frames as u64;
                let start = (centre - self.dropped_frames) as usize - resolution.window.len() / 2;
                let window = start..start + resolution.window.len();
                if window.end > self.history[0].len() {
                    needed_from = needed_from.min(start);
                    break;
                }
                let first_cell = (resolution.position / column_frames) as usize * ROWS;
                self.energy.resize(self.energy.len().max(first_cell + ROWS), 0.0);
                let channels = self.history.each_ref().map(|history| &history[window.clone()]);
                resolution.analyse(channels, &mut self.energy[first_cell..]);
                resolution.advance(column_frames);
            }
        }
        if needed_from >= 8 * self.lead_frames {
            self.history.iter_mut().for_each(|history| drop(history.drain(..needed_from)));
            self.dropped_frames += needed_from as u64;
        }
    }

    /// Merges neighbouring columns, for a column length that has doubled.
    pub(super) fn halve(&mut self) {
        let merge = |pair: &[f32]| -> [f32; ROWS] {
            std::array::from_fn(|row| pair[row] + pair.get(ROWS + row).unwrap_or(&0.0))
        };
        self.energy = self.energy.chunks(2 * ROWS).flat_map(merge).collect();
    }

    /// The first `columns`, in dB relative to a full-scale sine.
    pub(super) fn finish(mut self, columns: usize, column_frames: u64) -> Vec<f32> {
        let silence = vec![0.0; 2 * self.lead_frames];
        self.push([&silence, &silence], column_frames);
        self.energy.resize(columns * ROWS, 0.0);
        let column_s = self.rate.seconds(column_frames);
        if column_s > MOIRE_FROM_S {
            self.energy = blur(&self.energy, (BLUR_S / column_s).ceil().max(2.0) as usize);
        }
        self.energy.iter_mut().for_each(|x| *x = 10.0 * (*x / column_frames as f32).log10());
        self.energy
    }
}

/// Averages columns under a raised cosine that reaches zero `reach` columns away.
fn blur(cells: &[f32], reach: usize) -> Vec<f32> {
    let mut blurred = vec![0.0; cells.len()];
    for (centre, out) in blurred.chunks_mut(ROWS).enumerate() {
        let near = || {
            cells.chunks(ROWS).enumerate().take(centre + reach).skip(centre.saturating_sub(reach))
        };
        let weight = |i: usize| 1.0 + (0.5 * TAU * i.abs_diff(centre) as f32 / reach as f32).cos();
        let total: f32 = near().map(|(i, _)| weight(i)).sum();
        near().for_each(|(i, column)| dsp_core::block::add_scaled(out, column, weight(i) / total));
    }
    blurred
}

/// A row of the picture that one resolution adds to.
struct Row {
    index: usize,
    weight: f32,
    bins: Range<f32>,
}

/// One short-time Fourier transform.
struct Resolution {
    fft: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    rows: Vec<Row>,
    /// The next analysis stands for the frames from `position` to `position + hop`.
    position: u64,
    hop: u64,
    input: Vec<f32>,
    spectrum: Vec<Complex32>,
    scratch: Vec<Complex32>,
    power: Vec<f32>,
}

impl Resolution {
    fn new(rate: SampleRate, band: &Range<f32>, index: usize, longest: usize, column: u64) -> Self {
        let frames = longest >> index;
        // Padding gives the bass, where a bin spans many rows, enough points for a smooth curve.
        let size = frames.max(rate.frames(WINDOW_S.end) as usize >> index).next_power_of_two();
        let fft = RealFftPlanner::new().plan_fft_forward(size);
        // A Blackman window, scaled so that a full-scale sine peaks at 1.
        let blackman = |i| {
            let height = WindowShape::Blackman.at((i as f64 + 0.5) / frames as f64);
            height as f32 * 2.0 / (0.42 * frames as f32)
        };
        let hz = |row: f32| band.start * (band.end / band.start).powf(row / ROWS as f32);
        let bin = |row: f32| hz(row) * size as f32 / rate.hz();
        let rows = (0..ROWS).filter_map(|row| {
            let edge = row as f32;
            let best = ((hz(edge) / BASS_HZ).log2() / 2.0).clamp(0.0, (RESOLUTIONS - 1) as f32);
            let weight = 1.0 - (best - index as f32).abs();
            (weight > 0.0).then(|| Row { index: row, weight, bins: bin(edge)..bin(edge + 1.0) })
        });
        let rows: Vec<_> = rows.collect();
        let bins_used = rows.last().map_or(0, |row| row.bins.end as usize + 2);
        let mut hop = column;
        while hop > frames as u64 / 2 {
            hop /= 2;
        }
        Self {
            window: (0..frames).map(blackman).collect(),
            rows,
            position: 0,
            hop,
            input: fft.make_input_vec(),
            spectrum: fft.make_output_vec(),
            scratch: fft.make_scratch_vec(),
            power: vec![0.0; bins_used],
            fft,
        }
    }

    fn analyse(&mut self, channels: [&[f32]; 2], column: &mut [f32]) {
        self.power.fill(0.0);
        for samples in channels {
            for ((out, x), weight) in self.input.iter_mut().zip(samples).zip(&self.window) {
                *out = x * weight;
            }
            self.input[self.window.len()..].fill(0.0);
            self.fft
                .process_with_scratch(&mut self.input, &mut self.spectrum, &mut self.scratch)
                .expect("the plan made these buffers");
            for (power, bin) in self.power.iter_mut().zip(&self.spectrum) {
                *power += 0.5 * bin.norm_sqr();
            }
        }
        for Row { index, weight, bins } in &self.rows {
            // The strongest bin, so that a tone keeps its level however many bins a row spans.
            let centre = 0.5 * (bins.start + bins.end);
            let below = centre as usize;
            let (from, to) = (self.power[below], self.power[below + 1]);
            let between = dsp_core::math::lerp(from, to, centre - below as f32);
            let within = &self.power[bins.start as usize + 1..bins.end as usize + 1];
            let power = within.iter().copied().fold(between, f32::max);
            column[*index] += power * weight * self.hop as f32;
        }
    }

    /// Steps on, and lengthens the hop as far as the columns and half a window allow.
    fn advance(&mut self, column_frames: u64) {
        self.position += self.hop;
        let longer = 2 * self.hop;
        let fits = longer <= self.window.len() as u64 / 2 && column_frames.is_multiple_of(longer);
        if fits && self.position.is_multiple_of(longer) {
            self.hop = longer;
        }
    }
}
