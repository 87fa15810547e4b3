//! Draws the particles of a swarm.

use dspkit::io::plot::{Axis, Figure, Panel, Series};
use dspkit::particles::{Grain, Particle, Swarm};

const POINTS: u16 = 1500;
const BINS: usize = 40;

/// The emission curve over the births that it led to, for a swarm that starts at `start_s`.
pub(crate) fn emission(swarm: &Swarm, start_s: f64) -> Panel {
    let (config, bin_s) = (swarm.config(), swarm.seconds() / BINS as f64);
    let edge_s = |bin: usize| start_s + bin as f64 * bin_s;
    let bar = |(bin, count): (usize, usize)| (edge_s(bin)..edge_s(bin + 1), count as f64 / bin_s);
    let curve = (0..=POINTS).map(|point| f32::from(point) / f32::from(POINTS)).map(|progress| {
        let time_s = start_s + f64::from(progress) * swarm.seconds();
        (time_s, config.births_per_s(config.emission.density(progress)))
    });
    Panel::new(Axis::linear("births a second"))
        .with(
            Series::bars(swarm.histogram(BINS).into_iter().enumerate().map(bar)).with_label("born"),
        )
        .with(Series::line(curve).with_label("emission curve"))
}

/// Adds the timeline of lives, the emission, and a histogram of each value.
pub(super) fn draw(figure: &mut Figure, swarm: &Swarm) {
    let particles = swarm.particles();
    let life = |&Particle { birth_s, grain, .. }: &Particle| {
        let end_s = swarm.seconds().min(birth_s + f64::from(grain.lifetime_s));
        [(birth_s, grain.hz), (end_s, grain.hz)]
    };
    let timeline = Panel::new(Axis::frequency())
        .with(Series::segments(particles.iter().map(life)).with_opacity(0.4).with_label("life"))
        .with(Series::points(particles.iter().map(|p| life(p)[0])).with_label("birth"));
    figure.add_panel(timeline.with_height_px(300)).add_panel(emission(swarm, 0.0));

    let histogram = |label: &str, value: fn(&Grain) -> f32| {
        let values = particles.iter().map(|particle| value(&particle.grain));
        let panel = Panel::new(Axis::linear("count")).with_x_axis(Axis::linear(label));
        panel.with(Series::histogram(values, BINS)).with_height_px(90)
    };
    figure.add_panel(histogram("pitch (Hz)", |grain| grain.hz));
    figure.add_panel(histogram("velocity", |grain| grain.velocity));
    figure.add_panel(histogram("lifetime (s)", |grain| grain.lifetime_s));
}
