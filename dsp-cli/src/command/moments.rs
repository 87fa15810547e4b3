//! `dspkit moments`.

use crate::{job::Job, kind::Kind};
use anyhow::{Result, bail};

pub(crate) const KIND: Kind = Kind {
    name: "tags",
    plural: "tags files",
    extension: "json",
    signs: &[],
    built_ins: Vec::new,
    show: |_| bail!("this build has no tags files"),
    check: |_| bail!("this build cannot read tags files"),
};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_args: Args, _job: &mut Job) -> Result<()> {
    bail!("this build has no `moments` command")
}
