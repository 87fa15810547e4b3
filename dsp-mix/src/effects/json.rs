//! An effect's config as one flat object.
//!
//! Serde's `flatten` would copy the object before it reads it, and so lose the line of an error.

use super::config::EffectConfig;
use alloc::{collections::BTreeMap, format, string::String};
use core::fmt;
use dsp_core::name;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};
use serde::ser::{Serialize, SerializeMap, Serializer};

const NAME_KEY: &str = "effect";

impl Serialize for EffectConfig {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(1 + self.settings.iter().count()))?;
        map.serialize_entry(NAME_KEY, &self.effect)?;
        self.settings.iter().try_for_each(|(key, value)| map.serialize_entry(key, value))?;
        map.end()
    }
}

impl<'de> Deserialize<'de> for EffectConfig {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(FlatObject)
    }
}

struct FlatObject;

impl<'de> Visitor<'de> for FlatObject {
    type Value = EffectConfig;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(r#"an object such as { "effect": "gain", "gain_db": -6 }"#)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<EffectConfig, A::Error> {
        let (mut effect, mut settings) = (None, BTreeMap::new());
        while let Some(key) = map.next_key::<String>()? {
            let is_repeated = if name::same(&key, NAME_KEY) {
                effect.replace(map.next_value()?).is_some()
            } else {
                settings.insert(key.clone(), map.next_value()?).is_some()
            };
            if is_repeated {
                return Err(Error::custom(format!("the key `{key:.60}` is given twice; keep one")));
            }
        }
        let effect = effect.ok_or_else(|| Error::missing_field(NAME_KEY))?;
        Ok(EffectConfig { effect, settings: settings.into_iter().collect() })
    }
}
