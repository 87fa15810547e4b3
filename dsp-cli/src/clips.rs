//! The catalogue for a config, which finds the recordings that the config names.

use crate::{console, job::Job};
use anyhow::Result;
use dspkit::{io::decode::ClipFolder, synth::catalog::Catalog};
use std::path::Path;

pub(crate) struct Clips {
    pub(crate) catalog: Catalog,
    folder: ClipFolder,
}

impl Clips {
    /// Paths are from the folder of `config`, or without one from the working folder.
    pub(crate) fn beside(config: Option<&Path>) -> Self {
        let config =
            config.filter(|path| !crate::job::is_stream(path) && !path.starts_with("/dev"));
        let folder = ClipFolder::new(config.and_then(Path::parent).unwrap_or(Path::new("")));
        Self { catalog: Catalog::built_in().with_clip_loader(folder.loader()), folder }
    }

    /// Makes inputs of the files that have been read, and reports their flaws.
    pub(crate) fn declare(&self, job: &mut Job) -> Result<()> {
        for (path, warnings) in self.folder.files() {
            job.input(&path)?;
            warnings
                .iter()
                .for_each(|flaw| console::warn(format_args!("{}: {flaw}", path.display())));
        }
        Ok(())
    }
}
