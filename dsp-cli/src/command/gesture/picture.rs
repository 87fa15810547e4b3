//! Draws a gesture's phases and curves on the picture of its sound.

use crate::command::particles::picture as particles;
use dspkit::gesture::{Phase, Plan, curve::Curve};
use dspkit::io::plot::{Axis, Figure, Overview, Panel, Series};

const POINTS: usize = 3000;

/// For a gesture that starts at `start_s` in `figure`.
pub(super) fn draw(figure: &mut Figure, plan: &Plan, start_s: f64) {
    let at = |time_s: f32| start_s + f64::from(time_s);
    for phase in Phase::ALL {
        let span_s = plan.phases().span_s(phase);
        figure.add_span(at(span_s.start)..at(span_s.end), phase.name());
    }
    if let Some(curves) = plan.curves() {
        let points = |curve: &Curve| -> Vec<_> { curve.points(plan.seconds(), POINTS).collect() };
        let line = |curve: &Curve, label: &str| {
            Series::line(points(curve).into_iter().map(|(t, y)| (at(t), y))).with_label(label)
        };
        let spectrogram = &mut figure.panels_mut()[Overview::SPECTROGRAM];
        for voice in &curves.voices {
            let (hz, gain) = (voice.hz.clone(), voice.gain.clone());
            let sounding = Curve::new(move |t| if gain.at(t) > 0.0 { hz.at(t) } else { f32::NAN });
            spectrogram.add(line(&sounding, "voices").with_color(0).with_width_px(1.2));
        }
        let mut shares = Panel::new(Axis::linear("share").with_range(-0.03..1.03))
            .with(line(&curves.envelope, "envelope"))
            .with(line(&curves.texture.noise_ratio, "noise"))
            .with(line(&curves.width, "width"));
        if points(&curves.texture.shimmer).iter().any(|&(_, gain)| gain < 1.0) {
            shares.add(line(&curves.texture.shimmer, "shimmer").with_color(5).with_opacity(0.5));
        }
        if let Some(filter) = &curves.filter {
            spectrogram.add(line(&filter.cutoff_hz, "cutoff").with_color(2).dashed());
            shares.add(
                line(&filter.morph, "filter type (0 low, 0.5 band, 1 high)").with_color(3).dashed(),
            );
        }
        figure.add_panel(shares);
        if let Some(filter) = &curves.filter {
            let q = Panel::new(Axis::linear("filter Q")).with(line(&filter.q, ""));
            figure.add_panel(q.with_height_px(90));
        }
    }
    if let Some(swarm) = plan.swarm() {
        let births = swarm.particles().iter().map(|p| (start_s + p.birth_s, p.grain.hz));
        let births = Series::points(births).with_label("births").with_width_px(4.0);
        figure.panels_mut()[Overview::SPECTROGRAM].add(births);
        figure.add_panel(particles::emission(swarm, start_s));
    }
}
