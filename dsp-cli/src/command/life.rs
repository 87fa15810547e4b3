//! `dspkit life`.

use crate::{job::Job, kind::Kind};
use anyhow::{Result, bail};

pub(crate) const KIND: Kind = Kind {
    name: "life",
    plural: "scripts",
    extension: "rhai",
    signs: &[],
    built_ins: Vec::new,
    show: |_| bail!("this build has no scripts"),
    check: |_| bail!("this build cannot read scripts"),
};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_args: Args, _job: &mut Job) -> Result<()> {
    bail!("this build has no `life` command")
}
