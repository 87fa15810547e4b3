//! Archetypes by name.

mod dramatic;
mod everyday;
mod parts;
mod showpieces;

use crate::Archetype;
use alloc::{collections::BTreeMap, string::String};
use dsp_core::{config::ConfigError, name};

/// Archetypes under the names of the events that they sound.
///
/// Names are kept in capitals. They match in any letter case, with `_`, `-`, a space or nothing
/// between words. Two that part their words differently, as `UP_SET` and `UPSET` do, can both be
/// registered, and each is then found by its own spelling.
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
        let alike = || self.archetypes.get(name::find(name, self.archetypes.keys())?);
        self.archetypes.get(&key(name)).or_else(alike)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_found_however_its_words_are_joined() {
        let registry = Registry::built_in();
        let expected = &registry.archetypes["FIRST_EXCHANGE"];
        for typed in ["FirstExchange", "first-exchange", " first exchange"] {
            assert_eq!(registry.get(typed), Some(expected), "{typed}");
        }
        assert_eq!(registry.get("First"), None);
    }

    #[test]
    fn names_that_part_their_words_differently_keep_their_own_archetypes() {
        let mut registry = Registry::new();
        for name in ["up_set", "upset"] {
            let archetype = Archetype { description: name.into(), ..Archetype::neutral() };
            registry.register(name, archetype).unwrap();
        }
        let found = ["Up Set", "UPSET"].map(|name| &*registry.get(name).unwrap().description);
        assert_eq!(found, ["up_set", "upset"]);
    }
}
