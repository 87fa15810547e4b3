//! `dspkit generator`.

use crate::{job::Job, kind::Kind};
use anyhow::{Result, bail};

pub(crate) const KIND: Kind = Kind {
    name: "generator",
    plural: "generators",
    extension: "json",
    signs: &[],
    built_ins: Vec::new,
    show: |_| bail!("this build has no generators"),
    check: |_| bail!("this build cannot read generators"),
};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_args: Args, _job: &mut Job) -> Result<()> {
    bail!("this build has no `generator` command")
}
