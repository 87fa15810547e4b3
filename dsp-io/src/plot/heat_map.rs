//! A grid of values drawn as colours.

use std::ops::Range;

/// How values become colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Palette {
    /// Black through purple and orange to white, for levels.
    #[default]
    Magma,
    /// Purple through green to yellow.
    Viridis,
    /// Red below the middle of the scale, dark at it and blue above, for signed values.
    Diverging,
}

impl Palette {
    /// The colour at `share`, from 0 to 1.
    pub(super) fn color(self, share: f32) -> [u8; 3] {
        let gradient = match self {
            Self::Magma => colorous::MAGMA,
            Self::Viridis => colorous::VIRIDIS,
            Self::Diverging => {
                let end = if share < 0.5 { [235.0, 85.0, 70.0] } else { [70.0, 170.0, 240.0] };
                return end.map(|end| (16.0 + (end - 16.0) * (2.0 * share - 1.0).abs()) as u8);
            }
        };
        gradient.eval_continuous(share.into()).as_array()
    }
}

/// Columns of values that fill a rectangle of a panel.
///
/// The cells are evenly spaced as drawn, so on a logarithmic axis each row is the same interval.
#[derive(Clone, Debug)]
pub struct HeatMap {
    pub(super) x: Range<f64>,
    pub(super) y: Range<f64>,
    pub(super) label: String,
    pub(super) palette: Palette,
    scale: Option<Range<f32>>,
    rows: usize,
    values: Vec<f32>,
}

impl HeatMap {
    /// Spreads `columns` over `x` from left to right, and the values of each over `y` from the
    /// bottom up. The first column decides the number of rows. NaN draws as the scale's bottom.
    pub fn new(
        x: Range<impl Into<f64>>,
        y: Range<impl Into<f64>>,
        columns: impl IntoIterator<Item = impl AsRef<[f32]>>,
    ) -> Self {
        let (mut rows, mut values) = (None, Vec::new());
        for column in columns {
            let rows = *rows.get_or_insert(column.as_ref().len());
            values.extend(column.as_ref().iter().chain(std::iter::repeat(&f32::NAN)).take(rows));
        }
        Self {
            x: x.start.into()..x.end.into(),
            y: y.start.into()..y.end.into(),
            label: String::new(),
            palette: Palette::default(),
            scale: None,
            rows: rows.unwrap_or(0),
            values,
        }
    }

    /// Names the colour bar.
    #[must_use]
    pub fn with_label(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Sets the values at the two ends of the palette. The default is the least and the greatest.
    #[must_use]
    pub fn with_scale(self, scale: Range<f32>) -> Self {
        Self { scale: Some(scale), ..self }
    }

    /// Sets the colours.
    #[must_use]
    pub fn with_palette(self, palette: Palette) -> Self {
        Self { palette, ..self }
    }

    pub(super) fn scale(&self) -> Range<f32> {
        let finite = || self.values.iter().copied().filter(|x| x.is_finite());
        let scale = self.scale.clone().unwrap_or_else(|| {
            finite().fold(f32::INFINITY, f32::min)..finite().fold(f32::NEG_INFINITY, f32::max)
        });
        let is_usable = scale.start < scale.end && (scale.end - scale.start).is_finite();
        if is_usable { scale } else { 0.0..1.0 }
    }

    /// Calls `pixel` with each column and row index and the level there, from 0 to 1. The ranges
    /// give what each pixel covers, as shares of the map's width and height.
    pub(super) fn resample(
        &self,
        columns: &[Range<f64>],
        rows: &[Range<f64>],
        mut pixel: impl FnMut(usize, usize, f32),
    ) {
        let Some(width) = self.values.len().checked_div(self.rows) else { return };
        let Range { start, end } = self.scale();
        let level = |x: f32| dsp_core::math::clamp_or((x - start) / (end - start), 0.0..=1.0, 0.0);
        let row_weights: Vec<_> = rows.iter().map(|row| weights(row, self.rows)).collect();
        let mut blend = vec![0.0; self.rows];
        for (x, column) in columns.iter().enumerate() {
            let column_weights = weights(column, width);
            blend.fill(0.0);
            for &(cell, weight) in &column_weights {
                for (sum, &value) in blend.iter_mut().zip(&self.values[cell * self.rows..]) {
                    *sum += weight * level(value);
                }
            }
            for (y, weights) in row_weights.iter().enumerate() {
                if !column_weights.is_empty() && !weights.is_empty() {
                    pixel(x, y, weights.iter().map(|&(cell, weight)| weight * blend[cell]).sum());
                }
            }
        }
    }
}

/// The cells under a pixel, each with the part of the pixel that it fills.
fn weights(covered: &Range<f64>, cells: usize) -> Vec<(usize, f32)> {
    let [start, end] = [covered.start, covered.end].map(|x| x.clamp(0.0, 1.0) * cells as f64);
    let overlap = |cell: usize| end.min(cell as f64 + 1.0) - start.max(cell as f64);
    (start as usize..(end.ceil() as usize).min(cells))
        .filter(|_| start < end)
        .map(|cell| (cell, (overlap(cell) / (end - start)) as f32))
        .collect()
}
