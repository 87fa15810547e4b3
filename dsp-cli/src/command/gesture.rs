//! `dspkit gesture`: renders one archetype, alone or over music.

pub(crate) mod file;
pub(super) mod over;
mod picture;

use crate::{
    job::Job,
    kind::{BuiltIn, Choice, Kind, Shown},
    number,
    render::{self, RenderFlags},
};
use anyhow::{Context as _, Result};
use dspkit::gesture::{Archetype, Context, Phase, Plan, Registry, Timeline};
use dspkit::music::Key;
use over::OverFlags;
use serde::Serialize;
use std::{fmt, path::PathBuf};

pub(crate) const KIND: Kind = Kind {
    name: "gesture",
    plural: "gestures",
    usage: "gesture",
    extension: "json",
    signs: &file::SIGNS,
    built_ins: || {
        let registry = Registry::built_in();
        registry.iter().map(|(name, built_in)| BuiltIn::new(name, &built_in.description)).collect()
    },
    show: |name| Shown::config(&built_in(name)?),
    check: |path| file::load(path).map(|_| Vec::new()),
};

/// Which archetype, and in what mood.
#[derive(Debug, clap::Args)]
pub(super) struct Subject {
    /// A name from `dspkit list gestures`, or an archetype's file
    #[arg(value_name = "NAME|FILE")]
    archetype: PathBuf,
    /// Which archetype to take from a file of several
    #[arg(long)]
    name: Option<String>,
    /// How much is at stake, from 0 to 1
    #[arg(long, value_name = "X", default_value_t = 0.5)]
    #[arg(value_parser = number::within(0.0..=1.0_f32))]
    tension: f32,
    /// How disordered things are, from 0 to 1
    #[arg(long, value_name = "X", default_value_t = 0.5)]
    #[arg(value_parser = number::within(0.0..=1.0_f32))]
    entropy: f32,
    /// Keep the pitches to a key, such as Am or "F# major"
    #[arg(long)]
    key: Option<Key>,
}

impl Subject {
    /// The title, and the archetype.
    pub(super) fn load(&self, job: &mut Job) -> Result<(String, Archetype)> {
        let choice = KIND.choose(&self.archetype, job)?;
        let named = match &choice {
            Choice::BuiltIn(name) => vec![(name.clone(), built_in(name)?)],
            Choice::File(path) => KIND.read(path, file::load)?,
        };
        let archetype = file::pick(named, self.name.as_deref())
            .with_context(|| self.archetype.display().to_string())?;
        Ok((self.name.as_deref().map_or_else(|| choice.name(), str::to_lowercase), archetype))
    }

    pub(super) fn context(&self) -> Context {
        let context = Context::new(self.tension, self.entropy);
        self.key.map_or(context, |key| context.with_scale(key))
    }
}

fn built_in(name: &str) -> Result<Archetype> {
    Registry::built_in().get(name).cloned().context("there is no such gesture")
}

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    over: OverFlags,
    /// When the gesture starts in the music [default: 0]
    #[arg(long, value_name = "SECONDS", requires = "over", help_heading = over::HEADING)]
    #[arg(value_parser = number::within(0.0..=number::MAX_SECONDS))]
    at: Option<f64>,
    #[command(flatten)]
    render: RenderFlags,
}

#[derive(Debug, Serialize)]
struct Report {
    tension: f32,
    entropy: f32,
    phases: [PhaseSpan; 5],
    voices: usize,
    particles: usize,
}

#[derive(Debug, Serialize)]
struct PhaseSpan {
    name: Phase,
    start_s: f64,
    end_s: f64,
}

pub(crate) fn run(args: Args, job: &mut Job) -> Result<()> {
    let (name, archetype) = args.subject.load(job)?;
    let (rate, start_s) = (args.render.rate()?, args.at.unwrap_or(0.0));
    let mut plan = Plan::new(&archetype, args.subject.context(), args.render.seed())?;
    let mut rendered = match args.over.open(job, &args.render, &name)? {
        None => render::render(job, &args.render, &name, &mut plan.render(rate))?,
        Some(music) => {
            // A key that was asked for wins over what is heard.
            if let Some(guide) = music.guide()?.filter(|_| args.subject.key.is_none()) {
                plan.follow(&mut guide.starting_at_s(start_s));
            }
            let mut timeline = Timeline::new(rate);
            timeline.add(start_s, plan.render(rate))?;
            music.render(job, &args.render, &name, timeline, Timeline::render_over)?
        }
    };
    let report = Report::new(&plan, args.subject.context(), start_s);
    if let Some(figure) = &mut rendered.figure {
        figure.set_title(format!("{name}, tension {}, entropy {}", report.tension, report.entropy));
        picture::draw(figure, &plan, start_s);
    }
    rendered.finish(job, &report, &report)
}

/// Hides the rounding of a time that was an `f32`.
pub(super) fn to_microsecond(time_s: f64) -> f64 {
    (time_s * 1e6).round() / 1e6
}

impl Report {
    fn new(plan: &Plan, context: Context, start_s: f64) -> Self {
        let span = |name| {
            let span_s = plan.phases().span_s(name);
            let [start_s, end_s] =
                [span_s.start, span_s.end].map(|s| to_microsecond(start_s + f64::from(s)));
            PhaseSpan { name, start_s, end_s }
        };
        Self {
            tension: context.tension,
            entropy: context.entropy,
            phases: Phase::ALL.map(span),
            voices: plan.curves().map_or(0, |curves| curves.voices.len()),
            particles: plan.swarm().map_or(0, |swarm| swarm.particles().len()),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (what, count) in [("voices", self.voices), ("particles", self.particles)] {
            if count > 0 {
                writeln!(f, "{what:<12}{count}")?;
            }
        }
        for PhaseSpan { name, start_s, end_s } in &self.phases {
            writeln!(f, "{name:<12}{start_s:.2} to {end_s:.2} s")?;
        }
        Ok(())
    }
}
