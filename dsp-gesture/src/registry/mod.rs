//! Archetypes by name.

mod dramatic;
mod everyday;
mod parts;
mod showpieces;

use crate::Archetype;
use alloc::{collections::BTreeMap, string::String};
use dsp_core::config::ConfigError;

/// Archetypes under the names of the events that they sound.
///
/// Names are kept in capitals. They match in any letter case, with `-` or a space for `_`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Registry {
    archetypes: BTreeMap<String, Archetype>,
}

pub(crate) fn key(name: &str) -> String {
    name.trim().to_uppercase().replace(['-', ' '], "_")
}

impl Registry {
    /// A registry with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// The 32 archetypes that come with the crate.
    pub fn built_in() -> Self {
        let all = showpieces::all().into_iter().chain(dramatic::all()).chain(everyday::all());
        let entry = |(name, description, archetype): parts::Entry| {
            (name.into(), Archetype { description: description.into(), ..archetype })
        };
        Self { archetypes: all.map(entry).collect() }
    }

    /// Adds `archetype`, in place of any with the same name.
    ///
    /// # Errors
    /// If it is not valid. The field's path starts with `name`.
    pub fn register(&mut self, name: &str, archetype: Archetype) -> Result<(), ConfigError> {
        archetype.validate().map_err(|error| error.in_field(name))?;
        self.archetypes.insert(key(name), archetype);
        Ok(())
    }

    /// The archetype called `name`.
    pub fn get(&self, name: &str) -> Option<&Archetype> {
        self.archetypes.get(&key(name))
    }

    /// Every name and archetype, in alphabetical order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Archetype)> + Clone {
        self.archetypes.iter().map(|(name, archetype)| (name.as_str(), archetype))
    }
}

impl Archetype {
    /// A soft, plain note, which is what an event of unknown type gets.
    pub fn neutral() -> Self {
        everyday::neutral()
    }
}
