//! The plots of `dspkit consonance`.

use anyhow::Result;
use dspkit::io::plot::{Axis, Figure, HeatMap, Palette, Panel, Series};
use dspkit::psychoacoustics::{HearingConfig, Landscape, Listener, Pitch, Score};
use dspkit::{SampleRate, music::Note, units::gain_to_db};

const SPECTRUM_RANGE_DB: f32 = 60.0;
/// On reaching this many moments, a history drops every other one.
const MAX_MOMENTS: usize = 2048;
const PANEL_PX: u32 = 240;

/// A chord's landscape over frequency, with the pitches that fit it.
pub(super) fn chord(notes: &[Note], landscape: &Landscape, fits: &[Pitch]) -> Figure {
    let (min_hz, max_hz) = landscape.grid().range_hz().into_inner();
    let names: Vec<_> = notes.iter().map(Note::to_string).collect();
    let mut figure = Figure::new(names.join(" "), Axis::frequency().with_range(min_hz..max_hz));
    for (note, name) in notes.iter().zip(names) {
        figure.add_marker(note.hz(), name);
    }

    let stems = landscape.partials().iter();
    let stems = stems.map(|p| [(p.hz, -SPECTRUM_RANGE_DB), (p.hz, gain_to_db(p.amplitude))]);
    let spectrum = Panel::new(Axis::linear("spectrum (dB)")).with(Series::segments(stems));
    figure.add_panel(spectrum.with_height_px(PANEL_PX));

    let panel = |name, series: Series| {
        Panel::new(Axis::linear(name).with_range(0.0..1.0)).with_height_px(PANEL_PX).with(series)
    };
    let fits = Series::points(fits.iter().map(|pitch| (pitch.hz, pitch.consonance)));
    let consonance = Series::line(landscape.consonance().points()).with_color(3);
    figure
        .add_panel(panel("roughness", Series::area(landscape.roughness().points()).with_color(1)))
        .add_panel(panel(
            "harmonicity",
            Series::area(landscape.harmonicity().points()).with_color(2),
        ))
        .add_panel(panel("consonance", consonance).with(fits.with_label("fits").with_color(0)));
    figure
}

/// The highest of every few bins, since a peak thinner than a pixel would be averaged away.
fn crests(field: &[f32]) -> Vec<f32> {
    let bins_per_row = field.len().div_ceil(PANEL_PX as usize);
    field.chunks(bins_per_row).map(|bins| bins.iter().copied().fold(0.0, f32::max)).collect()
}

/// Evenly spaced landscapes of a recording of any length, in bounded memory.
pub(super) struct History {
    listener: Listener,
    hops_per_moment: u64,
    moments: Vec<(Landscape, Option<Score>)>,
}

impl History {
    pub(super) fn new(rate: SampleRate, config: &HearingConfig) -> Result<Self> {
        Ok(Self { listener: Listener::new(rate, config)?, hops_per_moment: 1, moments: vec![] })
    }

    pub(super) fn hop_frames(&self) -> usize {
        self.listener.hop_frames()
    }

    /// Takes one hop of audio, and the score at its end.
    pub(super) fn listen(&mut self, hop: &[f32], score: Option<Score>) {
        self.listener.listen(hop);
        let landscape = self.listener.landscape();
        if landscape.hop().is_multiple_of(self.hops_per_moment) {
            self.moments.push((landscape.clone(), score));
        }
        if self.moments.len() == MAX_MOMENTS {
            self.hops_per_moment *= 2;
            self.moments.retain(|(kept, _)| kept.hop().is_multiple_of(self.hops_per_moment));
        }
    }

    pub(super) fn figure(&self, title: &str) -> Figure {
        let time_s = |landscape: &Landscape| {
            self.listener.sample_rate().seconds(landscape.hop() * self.hop_frames() as u64)
        };
        let landscapes = || self.moments.iter().map(|(landscape, _)| landscape);
        let end_s = landscapes().next_back().map_or(1.0, time_s);
        let (min_hz, max_hz) = self.listener.landscape().grid().range_hz().into_inner();
        let map = |values: fn(&Landscape) -> Vec<f32>| {
            HeatMap::new(0.0..end_s, min_hz..max_hz, landscapes().map(values)).with_scale(0.0..1.0)
        };

        let top_db = landscapes().map(|l| l.power().max()).fold(1e-6, f32::max).log10() * 10.0;
        let spectrum = map(|l| l.power().iter().map(|power| 10.0 * power.log10()).collect());
        let mut figure = Figure::new(title, Axis::time().with_range(0.0..end_s));
        for map in [
            spectrum.with_scale(top_db - SPECTRUM_RANGE_DB..top_db).with_label("spectrum (dB)"),
            map(|l| l.roughness().to_vec()).with_label("roughness"),
            map(|l| crests(&l.harmonicity()))
                .with_palette(Palette::Viridis)
                .with_label("harmonicity"),
            map(|l| crests(&l.consonance()))
                .with_palette(Palette::Diverging)
                .with_label("consonance"),
        ] {
            let panel = Panel::new(Axis::frequency().with_range(min_hz..max_hz));
            figure.add_panel(panel.with_heat_map(map).with_height_px(PANEL_PX));
        }

        let score = |score: &Option<Score>| score.map_or(f32::NAN, |score| score.consonance);
        let scores = Series::line(self.moments.iter().map(|(l, s)| (time_s(l), score(s))));
        figure
            .add_panel(Panel::new(Axis::linear("score")).with(scores).with_height_px(PANEL_PX / 2));
        figure
    }
}
