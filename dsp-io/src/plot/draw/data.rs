//! Draws series and heat maps inside a panel.

use super::canvas::{Canvas, Color};
use crate::plot::{
    HeatMap, Series,
    axis::Scale,
    series::{Point, Shape},
};
use std::ops::Range;
use tiny_skia::{FillRule, LineCap, LineJoin, Path, PathBuilder, Stroke, StrokeDash, Transform};

const LINE_PX: f32 = 2.0;
const DOT_PX: f32 = 6.0;
const DASH_PX: [f32; 2] = [6.0, 7.0];
/// The dark edge that lifts a line off a heat map.
const HALO_PX: f32 = 2.5;
const AREA_OPACITY: f32 = 0.22;
/// Points are held within this many panels of the visible one, which the rasteriser can take.
const REACH: f64 = 8.0;

/// The inside of a panel, and the scales that place data on it.
pub(super) struct Area<'a> {
    pub(super) canvas: Canvas,
    pub(super) x: Scale<'a>,
    pub(super) y: Scale<'a>,
    pub(super) has_heat_map: bool,
}

impl Area<'_> {
    fn place(&self, (x, y): Point) -> Option<(f32, f32)> {
        let ((width, height), shares) = (self.canvas.size(), [self.x.share(x), self.y.share(y)]);
        let [right, up] = shares.map(|share| share.clamp(-REACH, REACH) as f32);
        let is_usable = x.is_finite() && y.is_finite() && !(right + up).is_nan();
        is_usable.then_some((right * width, (1.0 - up) * height))
    }

    fn pairs(&self, series: &Series) -> Vec<[(f32, f32); 2]> {
        let ends = |pair: &[Point]| Some([self.place(pair[0])?, self.place(pair[1])?]);
        series.points.chunks_exact(2).filter_map(ends).collect()
    }

    /// The stretches of a line between its gaps.
    fn runs(&self, series: &Series) -> Vec<Vec<(f32, f32)>> {
        let place = |p: Point| self.place(p).filter(|_| self.y.share(p.1).is_finite());
        let placed: Vec<_> = series.points.iter().map(|&point| place(point)).collect();
        placed.split(Option::is_none).map(|run| run.iter().flatten().copied().collect()).collect()
    }

    pub(super) fn heat_map(&mut self, map: &HeatMap) {
        let covered = |scale: Scale<'_>, extent: &Range<f64>, pixels: f32| -> Vec<_> {
            let (start, end) = (scale.share(extent.start), scale.share(extent.end));
            let share = |pixel: u32| (f64::from(pixel) / f64::from(pixels) - start) / (end - start);
            (0..pixels as u32).map(|pixel| share(pixel)..share(pixel + 1)).collect()
        };
        let (width, height) = self.canvas.size();
        let (columns, rows) = (covered(self.x, &map.x, width), covered(self.y, &map.y, height));
        let colors: [_; 256] = std::array::from_fn(|i| map.palette.color(i as f32 / 255.0));
        map.resample(&columns, &rows, |x, y, level| {
            let color = Color(colors[usize::from((level * 255.0 + 0.5) as u8)], 1.0);
            self.canvas.blend(x as i32, height as i32 - 1 - y as i32, color);
        });
    }

    pub(super) fn series(&mut self, series: &Series) {
        let color = color_of(series);
        match series.shape {
            Shape::Line | Shape::Area => {
                for run in self.runs(series) {
                    if series.shape == Shape::Area {
                        self.shade(&run, color.faded(AREA_OPACITY));
                    }
                    self.stroke(&run, series, LINE_PX);
                }
            }
            Shape::Points => {
                self.runs(series).concat().iter().for_each(|&p| self.stroke(&[p], series, DOT_PX));
            }
            Shape::Segments => {
                self.pairs(series).iter().for_each(|ends| self.stroke(ends, series, LINE_PX));
            }
            Shape::Bars => {
                for [(left, base), (right, top)] in self.pairs(series) {
                    let size = ((right - left - 1.0).max(1.0), (base - top).abs());
                    self.canvas.fill((left, top.min(base)), size, color.faded(0.85));
                }
            }
            Shape::Columns => self.columns(series, color),
        }
    }

    /// Fills each column of pixels over all the data that touches it, so that no peak is lost.
    fn columns(&mut self, series: &Series, color: Color) {
        let mut extents = vec![(f32::INFINITY, f32::NEG_INFINITY); self.canvas.size().0 as usize];
        for [(left, bottom), (right, top)] in self.pairs(series) {
            for extent in extents.iter_mut().take(right as usize + 1).skip(left as usize) {
                *extent = (extent.0.min(top), extent.1.max(bottom));
            }
        }
        for (x, (top, bottom)) in extents.into_iter().enumerate() {
            self.canvas.fill((x as f32, top - 0.5), (1.0, bottom - top + 1.0), color);
        }
    }

    fn shade(&mut self, run: &[(f32, f32)], color: Color) {
        let (Some(first), Some(last)) = (run.first(), run.last()) else { return };
        let base = (1.0 - self.y.share(0.0).clamp(0.0, 1.0)) as f32 * self.canvas.size().1;
        if let Some(path) = path(&[run, &[(last.0, base), (first.0, base)]].concat()) {
            let (paint, identity) = (color.paint(), Transform::identity());
            self.canvas.0.fill_path(&path, &paint, FillRule::Winding, identity, None);
        }
    }

    fn stroke(&mut self, points: &[(f32, f32)], series: &Series, default_px: f32) {
        let Some(path) = path(points) else { return };
        let width = series.width_px.unwrap_or(default_px);
        let halo = (width + HALO_PX, Color::PANEL.faded(0.6 * series.opacity));
        let halo = self.has_heat_map.then_some(halo);
        for (width, color) in halo.into_iter().chain([(width, color_of(series))]) {
            let stroke = Stroke {
                width,
                line_cap: LineCap::Round,
                line_join: LineJoin::Round,
                dash: StrokeDash::new(DASH_PX.into(), 0.0).filter(|_| series.is_dashed),
                ..Stroke::default()
            };
            self.canvas.0.stroke_path(&path, &color.paint(), &stroke, Transform::identity(), None);
        }
    }
}

pub(super) fn color_of(series: &Series) -> Color {
    Color::palette(series.color.unwrap_or(0)).faded(series.opacity)
}

/// A line through `points`. It starts with a step of no length, so that a lone point is a dot.
fn path(points: &[(f32, f32)]) -> Option<Path> {
    let (mut builder, &(x, y)) = (PathBuilder::new(), points.first()?);
    builder.move_to(x, y);
    points.iter().for_each(|&(x, y)| builder.line_to(x, y));
    builder.finish()
}
