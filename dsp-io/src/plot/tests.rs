//! Whole figures, read back from their PNG.

use super::*;
use dsp_core::{Seed, testing::RATE};
use tiny_skia::Pixmap;

fn picture(figure: &Figure) -> Pixmap {
    Pixmap::decode_png(&figure.to_png()).unwrap()
}

#[test]
fn a_point_and_a_heat_map_cell_land_where_the_axes_say() {
    let map = HeatMap::new(0..4, 100..10_000, [[0.0, 0.0], [0.0, 1.0]]);
    let panel = Panel::new(Axis::frequency()).with_heat_map(map).with(Series::points([(1, 1000)]));
    let picture = picture(Figure::new("", Axis::time()).add_panel(panel));
    // The panel is 1,390 by 200 pixels, with its corner at (100, 64).
    let rgb = |x: u32, y: u32| {
        let pixel = picture.pixel(100 + x, 64 + y).unwrap();
        [pixel.red(), pixel.green(), pixel.blue()]
    };
    assert_eq!(rgb(347, 100), [0x4c, 0xc9, 0xf0]);
    assert_eq!(rgb(700, 90), colorous::MAGMA.eval_continuous(1.0).as_array());
    for (x, y) in [(690, 90), (700, 110)] {
        assert_eq!(rgb(x, y), colorous::MAGMA.eval_continuous(0.0).as_array());
    }
}

#[test]
fn empty_and_broken_sounds_still_give_a_picture() {
    for samples in [&[][..], &[0.5], &[f32::NAN, f32::INFINITY, 1e30, 0.0]] {
        let mut overview = Overview::new(RATE, Some(samples.len() as u64));
        overview.push(samples, samples);
        assert_eq!(picture(&overview.figure("")).width(), 1600);
    }
}

#[test]
fn any_numbers_give_a_picture() {
    let odd = [0.0, -1.0, 1.0, 440.0, 1e-300, 1e300, -1e30, f64::NAN, f64::INFINITY];
    let mut rng = Seed(1).rng();
    for case in 0..24 {
        let mut any = || *rng.pick(&odd).unwrap();
        let axis = [Axis::time(), Axis::frequency(), Axis::linear("x")][case % 3].clone();
        let axis = if case % 2 == 0 { axis.with_range(any()..any()) } else { axis };
        let points: Vec<_> = (0..6).map(|_| (any(), any())).collect();
        let panel = Panel::new(axis.clone())
            .with_height_px(0)
            .with_heat_map(HeatMap::new(any()..any(), any()..any(), [[any() as f32; 3]]))
            .with(Series::area(points.clone()).dashed())
            .with(Series::points(points.clone()))
            .with(Series::segments([[points[0], points[1]]]))
            .with(Series::histogram(points.iter().map(|point| point.0), case));
        let mut figure = Figure::new("a very long title ".repeat(case), axis);
        figure.add_panel(panel).add_span(any()..any(), "span").add_marker(any(), "marker");
        assert_eq!(picture(&figure).width(), 1600);
    }
}

#[test]
fn an_absurd_stated_length_counts_as_unknown() {
    let png = |stated| {
        let mut overview = Overview::new(dsp_core::SampleRate::MIN, stated);
        overview.push(&[0.5; 800], &[0.5; 800]);
        overview.figure("").to_png()
    };
    assert!(png(Some(u64::MAX)) == png(None));
}
