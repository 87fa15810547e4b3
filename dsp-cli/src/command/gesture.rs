//! `dspkit gesture`.

use crate::{job::Job, kind::Kind};
use anyhow::{Result, bail};

pub(crate) const KIND: Kind = Kind {
    name: "gesture",
    plural: "gestures",
    extension: "json",
    signs: &[],
    built_ins: Vec::new,
    show: |_| bail!("this build has no gestures"),
    check: |_| bail!("this build cannot read gestures"),
};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_args: Args, _job: &mut Job) -> Result<()> {
    bail!("this build has no `gesture` command")
}
