//! `dspkit particles`: describes the particles of a gesture, and renders them if asked.

pub(super) mod picture;

use super::gesture::{Subject, to_microsecond};
use crate::{
    job::{Content, Job},
    render::{self, RenderFlags},
};
use anyhow::{Result, bail};
use dspkit::gesture::{Plan, Registry};
use dspkit::io::plot::{Axis, Figure};
use dspkit::particles::{Particle, Statistics, Summary, Swarm};
use serde::Serialize;
use std::fmt;

/// The rows of the printed chart, and the width of its longest bar.
const ROWS: usize = 20;
const BAR_WIDTH: f64 = 24.0;
/// The printed timeline stops here. JSON has all of it.
const LISTED: usize = 12;

#[derive(Debug, clap::Args)]
#[command(mut_arg("output", |arg| arg.help("Render the particles to this WAV file too")))]
pub(crate) struct Args {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    render: RenderFlags,
}

#[derive(Debug, Serialize)]
struct Report<'a> {
    count: usize,
    expected_count: f32,
    seconds: f64,
    statistics: Option<Statistics>,
    /// The mean density in each equal part of the time.
    emission: Vec<f32>,
    /// The births in each.
    histogram: Vec<usize>,
    particles: &'a [Particle],
}

pub(crate) fn run(args: Args, job: &mut Job) -> Result<()> {
    let (name, archetype) = args.subject.load(job)?;
    let plan = Plan::new(&archetype, args.subject.context(), args.render.seed())?;
    let Some(swarm) = plan.swarm() else {
        let registry = Registry::built_in();
        let others = registry.iter().filter(|(_, archetype)| archetype.particle.is_some());
        let others = others.map(|(name, _)| name).collect::<Vec<_>>().join(", ");
        bail!("{name} has no `particle`; use `dspkit gesture` for it, or try {others}");
    };
    let report = Report::new(swarm);
    if args.render.asks_for_audio() {
        let mut gesture = plan.render(args.render.rate()?);
        let mut rendered = render::render(job, &args.render, &name, &mut gesture)?;
        rendered.figure.iter_mut().for_each(|figure| picture::draw(figure, swarm));
        return rendered.finish(job, &report, &report);
    }
    if let Some(path) = &args.render.plot {
        let file = job.create(path, Content::Png)?;
        let mut figure = Figure::new(name, Axis::time().with_range(0.0..swarm.seconds()));
        figure.set_subtitle(format!("{} particles in {:.2} s", report.count, report.seconds));
        picture::draw(&mut figure, swarm);
        job.finish(file, figure.to_png())?;
    }
    job.report(&report, &report)
}

impl<'a> Report<'a> {
    fn new(swarm: &'a Swarm) -> Self {
        const STEPS: usize = 50;
        let mean_density = |row: usize| {
            let progress = |step: usize| (step as f32 + 0.5) / (ROWS * STEPS) as f32;
            let steps = (row * STEPS..).take(STEPS).map(progress);
            steps.map(|at| swarm.config().emission.density(at)).sum::<f32>() / STEPS as f32
        };
        Self {
            count: swarm.particles().len(),
            expected_count: swarm.expected_count() as f32,
            seconds: to_microsecond(swarm.seconds()),
            statistics: swarm.statistics(),
            emission: (0..ROWS).map(mean_density).collect(),
            histogram: swarm.histogram(ROWS),
            particles: swarm.particles(),
        }
    }

    fn write_chart(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bar = |share: f64| "#".repeat((BAR_WIDTH * share).round() as usize);
        let densest = self.emission.iter().copied().fold(0.0, f32::max);
        let most = self.histogram.iter().copied().max().unwrap_or(0);
        writeln!(f, "\n{:>8}  {:<32}births", "from (s)", "emission curve")?;
        for (row, (density, &count)) in self.emission.iter().zip(&self.histogram).enumerate() {
            let from_s = self.seconds * row as f64 / ROWS as f64;
            let (curve, born) = (bar((density / densest).into()), bar(count as f64 / most as f64));
            let line = format!("{from_s:>8.2}  {density:.3} {curve:<26}{count:>6} {born}");
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }

    fn write_timeline(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "\nborn (s)  pitch (Hz)  velocity  lifetime (s)    pan")?;
        for Particle { birth_s, grain, .. } in self.particles.iter().take(LISTED) {
            write!(f, "{birth_s:>8.3}{:>12.1}{:>10.2}", grain.hz, grain.velocity)?;
            writeln!(f, "{:>14.2}{:>+7.2}", grain.lifetime_s, grain.pan)?;
        }
        if self.count > LISTED {
            writeln!(f, "and {} more, which --json lists", self.count - LISTED)?;
        }
        Ok(())
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { count, expected_count, seconds, .. } = self;
        let noun = if *count == 1 { "particle" } else { "particles" };
        writeln!(f, "{count} {noun} in {seconds:.2} s; the mean count is {expected_count:.1}")?;
        let Some(statistics) = self.statistics else { return Ok(()) };
        writeln!(f, "\n{:12}{:>10}{:>10}{:>10}{:>11}", "", "least", "mean", "most", "deviation")?;
        for (name, Summary { min, mean, max, deviation, .. }) in [
            ("pitch (Hz)", statistics.pitch_hz),
            ("velocity", statistics.velocity),
            ("lifetime (s)", statistics.lifetime_s),
        ] {
            writeln!(f, "{name:<12}{min:>10.2}{mean:>10.2}{max:>10.2}{deviation:>11.2}")?;
        }
        self.write_chart(f)?;
        self.write_timeline(f)
    }
}
