//! Files of archetypes: one alone, or several under their names.

use anyhow::{Result, anyhow, bail, ensure};
use dspkit::gesture::{Archetype, Registry};
use dspkit::{io::config::Document, name};
use serde_json::{Map, Value};
use std::{collections::BTreeMap, path::Path};

pub(super) const SIGNS: [&str; 8] = [
    "duration_base",
    "phases",
    "pitch.type",
    "harmony.type",
    "envelope.type",
    "particle",
    "peak_limit",
    "rms_target",
];

/// Whether `document` maps names to archetypes.
pub(crate) fn is_set(document: &Document) -> bool {
    let has_signs = |at: &str| SIGNS.iter().any(|sign| document.contains(&format!("{at}{sign}")));
    let entries = || document.deserialize::<Map<String, Value>>().unwrap_or_default();
    !has_signs("") && entries().keys().any(|name| has_signs(&format!("{name}.")))
}

/// Every archetype in a file, validated. One that stands alone is named after the file.
pub(crate) fn load(path: &Path) -> Result<Vec<(String, Archetype)>> {
    let document = Document::read(path)?.with_newest_version(Archetype::default().version);
    if !is_set(&document) {
        let archetype: Archetype = document.deserialize()?;
        archetype.validate().map_err(|error| document.locate(&error))?;
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        return Ok(vec![(name.into(), archetype)]);
    }
    let named: BTreeMap<String, Archetype> = document.deserialize()?;
    let mut registry = Registry::new();
    for (earlier, (name, archetype)) in named.iter().enumerate() {
        registry.register(name, archetype.clone()).map_err(|error| document.locate(&error))?;
        let is_new = registry.iter().len() > earlier;
        ensure!(is_new, "{}: `{name}` is there twice, spelt otherwise; keep one", path.display());
    }
    Ok(named.into_iter().collect())
}

/// The archetype that `typed` names, or the only one.
pub(super) fn pick(mut named: Vec<(String, Archetype)>, typed: Option<&str>) -> Result<Archetype> {
    let names: Vec<&str> = named.iter().map(|(name, _)| name.as_str()).collect();
    let index = match typed {
        None if names.len() == 1 => 0,
        None => bail!("it holds several archetypes; give --name ({})", names.join(", ")),
        Some(typed) => {
            let hint = || name::suggest(typed, &names);
            name::position(typed, &names)
                .ok_or_else(|| anyhow!("it holds no `{typed}`; {}", hint()))?
        }
    };
    Ok(named.swap_remove(index).1)
}
