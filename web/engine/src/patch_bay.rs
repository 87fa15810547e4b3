//! A rack's inserts and routes, as the page shows and changes them.

use crate::failure::Failure;
use dspkit::mix::{EffectConfig, Inserts, Route};
use dspkit::param::ParamInfo;
use dspkit::synth::rack::{Modulator, Remote};
use serde::Deserialize;
use serde_json::{Value, json};
use std::{collections::BTreeMap, slice};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Change {
    AddEffect(usize, String),
    /// A slot, and a place in its chain.
    RemoveEffect(usize, usize),
    /// A key of the rack, and its slider's position from 0 to 1.
    Slider(String, f32),
    Modulation(BTreeMap<String, Modulator>, Vec<Route>),
}

pub(crate) fn change(remote: &mut Remote, change: Change) -> Result<(), Failure> {
    let slot_config =
        |slot: usize| remote.config().slots.get(slot).cloned().ok_or("there is no such slot");
    match change {
        Change::AddEffect(slot, name) => {
            let mut config = slot_config(slot)?;
            config.effects.push(EffectConfig::new(name));
            remote.load(slot, config)?;
        }
        Change::RemoveEffect(slot, place) => {
            let mut config = slot_config(slot)?;
            config.effects.get(place).ok_or("the slot has no such effect")?;
            config.effects.remove(place);
            remote.load(slot, config)?;
        }
        Change::Slider(key, position) => {
            let params = remote.config().params(remote.registry())?;
            let info = dspkit::name::find(&key, &params).ok_or("the rack has no such parameter")?;
            remote.set_param(key, info.value_at(position))?;
        }
        Change::Modulation(modulators, routes) => remote.set_modulation(modulators, routes)?,
    }
    Ok(())
}

pub(crate) fn describe(remote: &Remote) -> Result<Value, Failure> {
    let (config, catalog) = (remote.config(), remote.registry().effects());
    let params = config.params(remote.registry())?;
    let mut chains = Vec::new();
    for (slot, config) in config.slots.iter().enumerate() {
        let (mut rows, mut chain) =
            (Inserts::params_of(&config.effects, catalog)?.into_iter(), Vec::new());
        for effect in &config.effects {
            let homes =
                Inserts::params_of(slice::from_ref(&EffectConfig::new(&effect.effect)), catalog)?;
            let slider = |(home, row): (&ParamInfo, ParamInfo)| {
                slider(row.under(&(slot + 1).to_string()), home)
            };
            let sliders: Value = homes.iter().zip(&mut rows).map(slider).collect();
            chain.push(json!({ "name": effect.effect, "sliders": sliders }));
        }
        chains.push(chain);
    }
    Ok(json!({
        "effects": catalog.iter().map(|entry| entry.name()).collect::<Value>(),
        "chains": chains,
        "targets": params.iter().map(|info| info.key.as_str()).collect::<Value>(),
        "modulators": config.modulators,
        "routes": config.routes,
    }))
}

/// The default of `now` is the value that the config gives, and that of `home` the effect's own.
fn slider(now: ParamInfo, home: &ParamInfo) -> Value {
    json!({
        "key": now.key,
        "tooltip": now.description,
        "unit": now.unit,
        "steps": now.steps,
        "value": now.default,
        "choice": now.choice_at(now.default),
        "position": now.position_of(now.default),
        "home": home.position_of(home.default),
    })
}
