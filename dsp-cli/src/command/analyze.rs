//! `dspkit analyze`.

use crate::job::Job;
use anyhow::{Result, bail};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_args: Args, _job: &mut Job) -> Result<()> {
    bail!("this build has no `analyze` command")
}
