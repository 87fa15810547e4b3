//! `dspkit show`: the text of a built-in.

use crate::{job::Job, kind::Kind};
use anyhow::Result;
use serde_json::{Value, json};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// track, gesture, generator, rack or life
    #[arg(value_parser = Kind::named)]
    kind: &'static Kind,
    /// A name from `dspkit list`
    name: String,
}

pub(crate) fn run(args: Args, job: &mut Job) -> Result<()> {
    let name = args.kind.built_in(&args.name)?;
    let text = (args.kind.show)(&name)?;
    let json: Value = match args.kind.extension {
        "json" => dspkit::io::config::from_str(&text)?,
        _ => json!({ "name": name, "script": text }),
    };
    job.report(&json, text)
}
