//! Data drawn as lines, points, segments or bars.

use std::ops::Range;

pub(super) type Point = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Line,
    /// A line, filled down to zero.
    Area,
    Points,
    /// Each two points are the ends of a stroke.
    Segments,
    /// Each two points are opposite corners.
    Bars,
    /// Each two points are opposite corners of a solid column, with no gap to the next.
    Columns,
}

/// One set of `(x, y)` data and how it is drawn. Values that are not finite are left out.
#[derive(Clone, Debug)]
pub struct Series {
    pub(super) shape: Shape,
    pub(super) points: Vec<Point>,
    pub(super) label: String,
    pub(super) color: Option<usize>,
    pub(super) opacity: f32,
    pub(super) width_px: Option<f32>,
    pub(super) is_dashed: bool,
}

fn point((x, y): (impl Into<f64>, impl Into<f64>)) -> Point {
    (x.into(), y.into())
}

impl Series {
    pub(super) fn new(shape: Shape, points: impl Iterator<Item = Point>) -> Self {
        Self {
            shape,
            points: points.collect(),
            label: String::new(),
            color: None,
            opacity: 1.0,
            width_px: None,
            is_dashed: false,
        }
    }

    /// A line through `points`. A NaN makes a gap in it.
    pub fn line(points: impl IntoIterator<Item = (impl Into<f64>, impl Into<f64>)>) -> Self {
        Self::new(Shape::Line, points.into_iter().map(point))
    }

    /// A line, shaded down to zero.
    pub fn area(points: impl IntoIterator<Item = (impl Into<f64>, impl Into<f64>)>) -> Self {
        Self::new(Shape::Area, points.into_iter().map(point))
    }

    /// A dot at each of `points`.
    pub fn points(points: impl IntoIterator<Item = (impl Into<f64>, impl Into<f64>)>) -> Self {
        Self::new(Shape::Points, points.into_iter().map(point))
    }

    /// A stroke between each pair of ends: notes on a piano roll, or the lives of particles.
    pub fn segments(ends: impl IntoIterator<Item = [(impl Into<f64>, impl Into<f64>); 2]>) -> Self {
        Self::new(Shape::Segments, ends.into_iter().flatten().map(point))
    }

    /// A bar from zero for each range of x and its height.
    pub fn bars(bars: impl IntoIterator<Item = (Range<f64>, impl Into<f64>)>) -> Self {
        let corners = bars.into_iter().flat_map(|(x, y)| [(x.start, 0.0), (x.end, y.into())]);
        Self::new(Shape::Bars, corners)
    }

    /// Counts `values` in `bins` (1 to 1,000) of equal width.
    pub fn histogram(values: impl IntoIterator<Item = impl Into<f64>>, bins: usize) -> Self {
        let values: Vec<f64> =
            values.into_iter().map(Into::into).filter(|x| x.is_finite()).collect();
        let mut counts = vec![0.0; bins.clamp(1, 1000)];
        let low = values.iter().copied().fold(f64::INFINITY, f64::min);
        let high = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let width = if high > low { high - low } else { 1.0 } / counts.len() as f64;
        for x in values {
            let bin = (((x - low) / width) as usize).min(counts.len() - 1);
            counts[bin] += 1.0;
        }
        let edge = |bin: usize| low + bin as f64 * width;
        Self::bars(counts.into_iter().enumerate().map(|(bin, n)| (edge(bin)..edge(bin + 1), n)))
    }

    /// Lists this in its panel's legend. Series with the same label share an entry.
    #[must_use]
    pub fn with_label(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Takes colour `index` of the palette, which repeats after ten. The default is the place of
    /// the series in its panel, or the colour of an earlier one with the same label.
    #[must_use]
    pub fn with_color(self, index: usize) -> Self {
        Self { color: Some(index), ..self }
    }

    /// Sets the opacity, from 0 to 1.
    #[must_use]
    pub fn with_opacity(self, opacity: f32) -> Self {
        Self { opacity: dsp_core::math::clamp_or(opacity, 0.0..=1.0, 1.0), ..self }
    }

    /// Sets the width of a line or a dot, from 0.5 to 40 pixels.
    #[must_use]
    pub fn with_width_px(self, width_px: f32) -> Self {
        Self { width_px: Some(dsp_core::math::clamp_or(width_px, 0.5..=40.0, 2.0)), ..self }
    }

    /// Draws a line or segments in dashes.
    #[must_use]
    pub fn dashed(self) -> Self {
        Self { is_dashed: true, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_histogram_counts_every_finite_value_once() {
        let series = Series::histogram([0.0, 0.5, 1.0, 3.9, 4.0, f64::NAN], 2);
        assert_eq!(series.points, [(0.0, 0.0), (2.0, 3.0), (2.0, 0.0), (4.0, 2.0)]);
    }
}
