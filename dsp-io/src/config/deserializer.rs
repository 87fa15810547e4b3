//! Hands a parsed tree to serde, matching keys and enum names against the lists that serde gives.

use super::{
    error::line_of,
    fault::{Fault, unexpected},
    name::find_name,
    tree::{Node, Value},
};
use serde::de::{
    self, DeserializeSeed, Error as _, IntoDeserializer, Visitor, value::StrDeserializer,
};
use std::{cell::Cell, collections::HashMap};

type Names = &'static [&'static str];

/// What one pass over a document shares.
pub(super) struct Pass<'a> {
    pub(super) text: &'a str,
    /// Right spellings, learnt from the errors of earlier passes, for where serde gives no list.
    /// The key is the first byte of a node.
    pub(super) spellings: HashMap<usize, &'static str>,
    /// The fields of the outermost struct.
    pub(super) root_fields: Cell<Option<Names>>,
}

#[derive(Clone, Copy)]
pub(super) struct Deserializer<'a> {
    pub(super) node: &'a Node,
    pub(super) pass: &'a Pass<'a>,
}

impl<'a> Deserializer<'a> {
    fn child(self, node: &'a Node) -> Self {
        Self { node, ..self }
    }

    /// Runs `seed` here, and places its error. Errors can arise after the visit, as in `try_from`.
    fn feed<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(self).map_err(|fault| fault.at(self.node))
    }

    fn feed_name<'de, S: DeserializeSeed<'de>>(
        self,
        seed: S,
        name: &str,
    ) -> Result<S::Value, Fault> {
        let name: StrDeserializer<'_, Fault> = name.into_deserializer();
        seed.deserialize(name).map_err(|fault| fault.at(self.node))
    }

    fn spelling(self) -> &'a str {
        self.pass.spellings.get(&self.node.span.start).copied().unwrap_or(self.node.as_str())
    }

    fn visit_object<'de, V: Visitor<'de>>(
        self,
        fields: Option<Names>,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let Value::Object(entries) = &self.node.value else {
            return Err(Fault::invalid_type(unexpected(self.node), &visitor));
        };
        let (entries, seen) = (entries.iter(), HashMap::new());
        visitor.visit_map(Entries { value: self, entries, fields, seen })
    }
}

impl<'de> de::Deserializer<'de> for Deserializer<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match &self.node.value {
            Value::Null => visitor.visit_unit(),
            Value::Bool(flag) => visitor.visit_bool(*flag),
            Value::Whole(n) => match (u64::try_from(*n), i64::try_from(*n)) {
                (Ok(n), _) => visitor.visit_u64(n),
                (_, Ok(n)) => visitor.visit_i64(n),
                _ => visitor.visit_f64(*n as f64),
            },
            Value::Float(x) => visitor.visit_f64(*x),
            Value::String(_) => visitor.visit_str(self.spelling()),
            Value::List(nodes) => {
                let mut items = Items { list: self, rest: nodes.iter() };
                let value = visitor.visit_seq(&mut items)?;
                match nodes.len() - items.rest.len() {
                    used if used == nodes.len() => Ok(value),
                    used => Err(Fault::invalid_length(nodes.len(), &&*format!("a list of {used}"))),
                }
            }
            Value::Object(_) => self.visit_object(None, visitor),
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.node.value {
            Value::Float(x) if (x as f32).is_infinite() => {
                Err(Fault::custom(format!("the number {x:e} is too large")))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.node.value {
            Value::Whole(n) => visitor.visit_f64(n as f64),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match &self.node.value {
            Value::String(text) => visitor.visit_str(text),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.node.value {
            Value::Null => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.pass.root_fields.update(|root| root.or(Some(fields)));
        self.visit_object(Some(fields), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let (name, content) = match (&self.node.value, self.node.entries()) {
            (Value::String(_), _) => (self, None),
            (_, [(key, value)]) => (self.child(key), Some(self.child(value))),
            _ => {
                let expected = format!("one of {}", names.join(", "));
                return Err(Fault::invalid_type(unexpected(self.node), &&*expected));
            }
        };
        visitor.visit_enum(Variant { name, names, content })
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 char str bytes byte_buf unit unit_struct seq
        tuple tuple_struct map identifier
    }
}

struct Items<'a> {
    list: Deserializer<'a>,
    rest: std::slice::Iter<'a, Node>,
}

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        self.rest.next().map(|item| self.list.child(item).feed(seed)).transpose()
    }
}

struct Entries<'a> {
    /// The value of the last key.
    value: Deserializer<'a>,
    entries: std::slice::Iter<'a, (Node, Node)>,
    /// A struct's fields; `None` for a map.
    fields: Option<Names>,
    /// Where each key so far stands.
    seen: HashMap<&'a str, usize>,
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some((key, value)) = self.entries.next() else { return Ok(None) };
        let key = self.value.child(key);
        self.value = key.child(value);
        let name = match self.fields {
            Some(fields) => find_name(key.node.as_str(), fields).copied(),
            None => Some(key.spelling()),
        };
        if let Some(first) = name.and_then(|name| self.seen.insert(name, key.node.span.start)) {
            let line = line_of(key.pass.text, first);
            let problem = format!("this key is given twice, first on line {line}; keep one");
            return Err(Fault::custom(problem).at(key.node));
        }
        match name.filter(|_| self.fields.is_some()) {
            Some(field) => key.feed_name(seed, field).map(Some),
            None => key.feed(seed).map(Some),
        }
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        self.value.feed(seed)
    }
}

/// `"name"`, or `{ "name": content }`.
struct Variant<'a> {
    name: Deserializer<'a>,
    names: Names,
    content: Option<Deserializer<'a>>,
}

impl<'a> Variant<'a> {
    fn content(&self) -> Result<Deserializer<'a>, Fault> {
        let name = self.name.node.as_str();
        let problem = || format!("`{name}` needs a value; write {{ \"{name}\": … }}");
        self.content.ok_or_else(|| Fault::custom(problem()))
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        let typed = self.name.node.as_str();
        let name = find_name(typed, self.names).copied().unwrap_or(typed);
        Ok((self.name.feed_name(seed, name)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        let name = self.name.node.as_str();
        match self.content.map(|content| &content.node.value) {
            None | Some(Value::Null) => Ok(()),
            _ => Err(Fault::custom(format!("`{name}` takes no value; write \"{name}\""))),
        }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        self.content()?.feed(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Fault> {
        let content = self.content()?;
        de::Deserializer::deserialize_any(content, visitor).map_err(|fault| fault.at(content.node))
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, Fault> {
        let content = self.content()?;
        content.visit_object(Some(fields), visitor).map_err(|fault| fault.at(content.node))
    }
}
