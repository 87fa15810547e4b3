//! `dspkit track`.

use crate::{job::Job, kind::Kind};
use anyhow::{Result, bail};

pub(crate) const KIND: Kind = Kind {
    name: "track",
    plural: "tracks",
    extension: "json",
    signs: &[],
    built_ins: Vec::new,
    show: |_| bail!("this build has no tracks"),
    check: |_| bail!("this build cannot read tracks"),
};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_args: Args, _job: &mut Job) -> Result<()> {
    bail!("this build has no `track` command")
}
