//! `dspkit generator`: one generator, alone in a rack.

use crate::{
    clips::Clips,
    console,
    job::Job,
    kind::{BuiltIn, Choice, Kind, Shown},
    number,
    render::{RenderFlags, render},
};
use anyhow::{Context, Result};
use dspkit::{
    StereoSource,
    io::config::Document,
    music::{Note, Tempo},
    synth::generator::{Control, Metadata, Registry},
    synth::rack::{EnvSource, Rack, RackConfig, Remote, Setting, SlotConfig},
};
use serde_json::{Value, json};
use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

pub(crate) const KIND: Kind = Kind {
    name: "generator",
    plural: "generators",
    usage: "generator",
    extension: "json",
    signs: &["synthdef", "custom_params", "output_trim_db", "midi_retrig", "pitch_target"],
    built_ins: || {
        Registry::built_in().iter().map(|g| BuiltIn::new(&g.name, &g.description)).collect()
    },
    show: |name| Shown::config(&built_in(name)?),
    check,
};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A name from `dspkit list generators`, or a metadata file
    #[arg(value_name = "NAME|FILE")]
    generator: PathBuf,
    /// The pitch, in hertz or as a note such as F#2 [default: the generator's]
    #[arg(long, value_name = "X", value_parser = pitch)]
    hz: Option<f32>,
    /// The length
    #[arg(long, value_name = "X", default_value_t = 4.0, value_parser = number::seconds)]
    seconds: f64,
    /// The tempo of the clock
    #[arg(long, value_name = "X", default_value_t = 120.0)]
    #[arg(value_parser = number::within(Tempo::MIN.bpm()..=Tempo::MAX.bpm()))]
    bpm: f64,
    /// Set cut, res, atk, dec, filter, env, clock, steps, spread, sustain, file or any parameter
    /// of the instrument, in real units or by label: cut=800, filter=off, clock=/4
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    #[command(flatten)]
    flags: RenderFlags,
}

fn pitch(text: &str) -> Result<f32, &'static str> {
    let text = text.trim();
    let hz = text.parse().ok().or_else(|| text.parse().ok().map(Note::hz));
    hz.filter(|&hz| hz > 0.0 && hz.is_finite())
        .ok_or("use a frequency above 0, or a note such as F#2")
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("write KEY=VALUE, as in cut=800")?;
    Ok((key.trim().into(), value.into()))
}

pub(crate) fn run(args: Args, job: &mut Job) -> Result<()> {
    let (choice, clips) = (KIND.choose(&args.generator, job)?, Clips::beside(None));
    let mut registry = clips.catalog.clone();
    let name = match &choice {
        Choice::BuiltIn(name) => name.clone(),
        Choice::File(path) => KIND.read(path, |path| register(path, &mut registry))?,
    };
    let metadata = registry.get(&name).context("the generator is not registered")?;

    let mut slot = SlotConfig::new(&name);
    if let Some(hz) = args.hz {
        let (key, value) = match metadata.pitch_control(hz) {
            (Control::Custom(index), value) => (format!("p{}", index + 1), value),
            (_, hz) => ("frq".into(), hz),
        };
        slot.set_text(metadata, &key, &value.to_string()).with_context(|| format!("--hz {hz}"))?;
    }
    for (key, text) in &args.set {
        if dspkit::name::same(key, "file") {
            slot.file = Some(text.clone());
            registry.playing(&name, Some(text), &[]).context("--set")?;
            continue;
        }
        slot.set_param_text(&registry, key, text).with_context(|| format!("--set {key}={text}"))?;
    }
    clips.declare(job)?;
    let mut config = RackConfig::new([slot]);
    config.bpm = args.bpm;

    let (rack, remote) =
        Rack::with_remote(args.flags.rate()?, &config, &registry, args.flags.seed())?;
    if remote.settings(0).any(|setting| setting == Setting::Env(EnvSource::Midi)) {
        console::warn("env=midi is silent here; `dspkit rack --midi FILE` plays notes");
    }
    let rendered = render(job, &args.flags, &choice.name(), &mut rack.take(args.seconds))?;
    rendered.finish(job, &json!({ "generator": name, "settings": settings(&remote, metadata) }), "")
}

/// What was played, under the keys of `--set`.
fn settings(remote: &Remote, metadata: &Metadata) -> BTreeMap<String, Value> {
    // Through text, since `json!` would widen an `f32` 0.1 to 0.10000000149011612.
    let number = |value: f32| json!(value.to_string().parse::<f64>().ok());
    let entry = |setting| match setting {
        Setting::Control(control, value) => Some((metadata.param(control)?.key, number(value))),
        Setting::Filter(filter) => Some(("filter".into(), json!(filter))),
        Setting::Env(env) => Some(("env".into(), json!(env))),
        Setting::Clock(clock) => Some(("clock".into(), json!(clock))),
        Setting::Spread(spread) => Some(("spread".into(), number(spread))),
        _ => None,
    };
    remote.settings(0).filter_map(entry).collect()
}

fn built_in(name: &str) -> Result<Metadata> {
    Registry::built_in().get(name).cloned().with_context(|| format!("there is no `{name}`"))
}

/// Adds the generator of a metadata file to `registry`, and returns its name.
fn register(path: &Path, registry: &mut Registry) -> Result<String> {
    let document = Document::read(path)?;
    let metadata: Metadata = document.deserialize()?;
    let name = metadata.name.clone();
    let warnings = registry.register_variant(metadata).map_err(|error| document.locate(&error))?;
    warnings.iter().for_each(|warning| console::warn(document.locate(warning)));
    Ok(name)
}

/// Sound metadata passes even if its DSP is another program's; that is only a warning here.
fn check(path: &Path) -> Result<Vec<String>> {
    let document = Document::read(path)?;
    let mut metadata: Metadata = document.deserialize()?;
    let mut warnings = metadata.mend().map_err(|error| document.locate(&error))?;
    warnings.extend(Registry::built_in().register_variant(metadata).unwrap_or_else(|e| vec![e]));
    Ok(warnings.iter().map(|warning| document.locate(warning).to_string()).collect())
}
