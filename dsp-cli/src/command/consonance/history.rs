//! The plot of a recording.

use super::picture::{PANEL_PX, SPECTRUM_RANGE_DB};
use anyhow::Result;
use dspkit::SampleRate;
use dspkit::io::plot::{Axis, Figure, HeatMap, Palette, Panel, Series};
use dspkit::psychoacoustics::{HearingConfig, Landscape, Listener, Score};

/// On reaching this many moments, a history drops every other one.
const MAX_MOMENTS: usize = 2048;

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

/// The highest of every few bins, since a peak thinner than a pixel would be averaged away.
fn crests(field: &[f32]) -> Vec<f32> {
    let bins_per_row = field.len().div_ceil(PANEL_PX as usize);
    field.chunks(bins_per_row).map(|bins| bins.iter().copied().fold(0.0, f32::max)).collect()
}
