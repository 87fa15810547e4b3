//! Effects as a kind of config: a built-in is one effect, and a file is a chain of them.

use crate::clips::Clips;
use crate::kind::{BuiltIn, Kind, Shown};
use anyhow::Result;
use dspkit::mix::{ChainConfig, EffectCatalog};
use dspkit::{io::config, param::ParamInfo};
use serde_json::{Value, json};
use std::{fmt::Write, path::Path};

pub(crate) const KIND: Kind = Kind {
    name: "effect",
    plural: "effects",
    usage: "process IN --chain FILE",
    extension: "json",
    signs: &["effects"],
    built_ins: || {
        let catalog = EffectCatalog::built_in();
        catalog.iter().map(|entry| BuiltIn::new(entry.name(), entry.description())).collect()
    },
    show,
    check: |path| load(path, &Clips::beside(Some(path))).map(|_| Vec::new()),
};

/// A valid chain file.
pub(super) fn load(path: &Path, clips: &Clips) -> Result<ChainConfig> {
    let valid = |chain: ChainConfig| chain.validate(clips.catalog.effects()).map(|()| chain);
    Ok(config::load_with(path, valid)?)
}

/// A chain file of this effect at its defaults, with its table in the comments.
fn show(name: &str) -> Result<Shown> {
    let catalog = EffectCatalog::built_in();
    let entry = catalog.find(name)?;
    let (description, params) = (entry.description(), entry.params());
    let mut text = format!("// {description}\n{{\n  \"effects\": [{{\n    \"effect\": \"{name}\"");
    for info in &params {
        write!(text, ",\n    // {} ({})", info.description, range(info))?;
        match info.choice_at(info.default) {
            Some(choice) => write!(text, "\n    \"{}\": \"{choice}\"", info.key)?,
            None => write!(text, "\n    \"{}\": {}", info.key, info.default)?,
        }
    }
    if let Some(key) = entry.clip_key() {
        write!(
            text,
            "\n    // An audio file, by its path from this one:\n    // , \"{key}\": \"FILE\""
        )?;
    }
    text += "\n  }]\n}\n";
    // Through text, since `json!` would widen an `f32` 0.1 to 0.10000000149011612.
    let params: Value = serde_json::from_str(&serde_json::to_string(&params)?)?;
    Ok(Shown { text, json: json!({ "name": name, "description": description, "params": params }) })
}

fn range(info: &ParamInfo) -> String {
    match info.choices {
        [] => format!("{} to {} {}", info.min, info.max, info.unit).trim_end().into(),
        choices => choices.join(", "),
    }
}
