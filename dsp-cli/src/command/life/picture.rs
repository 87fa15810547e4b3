//! The plot of `dspkit life`.

use super::chronicle::{Chronicle, Moment};
use dspkit::io::plot::{Axis, Figure, HeatMap, Palette, Panel, Series};
use dspkit::life::{Ecosystem, Scenario};

/// The room above and below the agents, as a ratio of frequencies.
const MARGIN: f32 = 1.3;
const COLORS: usize = 10;

/// Each agent's pitch over the landscape, the state of the population, and the panels of `sound`.
pub(super) fn draw(
    title: &str,
    scenario: &Scenario,
    life: &Ecosystem,
    chronicle: &Chronicle,
    sound: &[Panel],
) -> Figure {
    let end_s = life.time_s();
    let mut figure = Figure::new(title, Axis::time().with_range(0.0..end_s));
    figure.set_subtitle(chronicle.summary());
    for scene in scenario.scenes() {
        figure.add_span(scene.time_s.clone(), &scene.name);
    }
    figure.add_panel(pitches(life, chronicle)).add_panel(population(&chronicle.moments));
    for panel in sound {
        figure.add_panel(panel.clone());
    }
    figure
}

fn pitches(life: &Ecosystem, chronicle: &Chronicle) -> Panel {
    let (min_hz, max_hz) = life.landscape().grid().range_hz().into_inner();
    let all_hz = chronicle.agents.iter().flat_map(|agent| &agent.stays).map(|stay| stay.2);
    let low_hz = all_hz.clone().reduce(f32::min).map_or(min_hz, |hz| hz / MARGIN);
    let high_hz = all_hz.reduce(f32::max).map_or(max_hz, |hz| hz * MARGIN);

    let columns = chronicle.moments.iter().map(|moment| moment.consonance.clone());
    let map = HeatMap::new(0.0..life.time_s(), min_hz..max_hz, columns);
    let map = map.with_scale(0.0..1.0).with_palette(Palette::Diverging).with_label("consonance");
    let mut panel = Panel::new(Axis::frequency().with_range(low_hz..high_hz))
        .with_title("pitch of each agent, coloured by group")
        .with_heat_map(map)
        .with_height_px(560);
    for color in 0..COLORS {
        let agents = chronicle.agents.iter().filter(|agent| agent.group % COLORS == color);
        let stays = agents.clone().flat_map(|agent| &agent.stays);
        let stays = Series::segments(stays.map(|&(from_s, to_s, hz)| [(from_s, hz), (to_s, hz)]));
        let hops = agents.flat_map(|agent| agent.stays.windows(2));
        let hops = Series::segments(hops.map(|w| [(w[0].1, w[0].2), (w[1].0, w[1].2)]));
        panel.add(hops.with_color(color).with_width_px(1.0).with_opacity(0.5));
        panel.add(stays.with_color(color).with_width_px(3.0));
    }
    panel
}

fn population(moments: &[Moment]) -> Panel {
    let line = |label: &str, value: fn(&Moment) -> f32| {
        Series::line(moments.iter().map(|moment| (moment.time_s, value(moment)))).with_label(label)
    };
    Panel::new(Axis::linear("").with_range(0.0..1.05))
        .with(line("consonance", |moment| moment.means[0]))
        .with(line("energy", |moment| moment.means[1]))
        .with(line("coherence", |moment| moment.means[2]))
        .with(line("mirror", |moment| moment.mirror_weight).dashed())
        .with_height_px(140)
}
