//! Serde's errors in plain words, with what is needed to find their place.

use super::{
    name::find_name,
    tree::{Node, Value},
};
use dsp_core::name;
use serde::de::{self, Expected, Unexpected};
use std::fmt;

/// Serde copies a tagged enum's object before it reads it, so an error there arrives with no
/// place. What the error says about the culprit usually finds it again.
#[derive(Debug)]
enum Clue {
    None,
    UnknownKey(String, &'static [&'static str]),
    UnknownName(String, &'static [&'static str]),
    MissingKey(&'static str),
    Value(String),
}

#[derive(Debug)]
pub(super) struct Fault {
    pub(super) problem: String,
    /// The byte of the text at fault.
    pub(super) offset: Option<usize>,
    /// Nodes, by their first byte, that only need another letter case, and their right spelling.
    pub(super) respellings: Vec<(usize, &'static str)>,
    clue: Clue,
}

impl Fault {
    fn new(problem: String, clue: Clue) -> Self {
        Self { problem, offset: None, respellings: Vec::new(), clue }
    }

    /// Places this within `node`, unless it has a place already.
    pub(super) fn at(mut self, node: &Node) -> Self {
        if self.offset.is_some() {
            return self;
        }
        let mut suspects = Vec::new();
        node.walk(&mut |inner, is_key| {
            let text = inner.as_str();
            let (is_suspect, right) = match &self.clue {
                Clue::None => (false, None),
                Clue::UnknownKey(key, known) => (is_key && text == key, find_name(key, *known)),
                Clue::UnknownName(name, known) => (text == name, find_name(name, *known)),
                Clue::MissingKey(key) => {
                    (is_key && text != *key && find_name(text, [key]).is_some(), Some(key))
                }
                Clue::Value(found) => (!is_key && describe(unexpected(inner)) == *found, None),
            };
            if is_suspect {
                suspects.push(inner.span.start);
                self.respellings.extend(right.map(|right| (inner.span.start, *right)));
            }
        });
        self.offset = Some(match (&self.clue, &suspects[..]) {
            (Clue::MissingKey(_), _) => node.span.start,
            (_, [only]) => *only,
            _ => node.span.start,
        });
        self
    }
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(problem: T) -> Self {
        Self::new(problem.to_string(), Clue::None)
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let expected = plain(expected);
        let hint = match found {
            Unexpected::Str(text) if expected.contains("number") && text.parse::<f64>().is_ok() => {
                "; remove the quotes"
            }
            _ => "",
        };
        let found = describe(found);
        Self::new(format!("expected {expected}, found {found}{hint}"), Clue::Value(found))
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::invalid_type(found, expected)
    }

    fn invalid_length(length: usize, expected: &dyn Expected) -> Self {
        Self::custom(format!("expected {}, found a list of {length}", plain(expected)))
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        let problem = name::unknown("name", name, known);
        Self::new(problem, Clue::UnknownName(name.into(), known))
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        let advice = if known.is_empty() { "remove it".into() } else { name::suggest(key, known) };
        Self::new(format!("unknown key; {advice}"), Clue::UnknownKey(key.into(), known))
    }

    fn missing_field(key: &'static str) -> Self {
        Self::new(format!("the key `{key}` is missing"), Clue::MissingKey(key))
    }

    fn duplicate_field(key: &'static str) -> Self {
        Self::custom(format!("the key `{key}` is given twice; keep one"))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.problem)
    }
}

impl std::error::Error for Fault {}

pub(super) fn unexpected(node: &Node) -> Unexpected<'_> {
    match &node.value {
        Value::Null => Unexpected::Unit,
        Value::Bool(flag) => Unexpected::Bool(*flag),
        Value::Whole(n) => {
            i64::try_from(*n).map_or(Unexpected::Float(*n as f64), Unexpected::Signed)
        }
        Value::Float(x) => Unexpected::Float(*x),
        Value::String(text) => Unexpected::Str(text),
        Value::List(_) => Unexpected::Seq,
        Value::Object(_) => Unexpected::Map,
    }
}

fn describe(found: Unexpected<'_>) -> String {
    match found {
        Unexpected::Unit => "null".into(),
        Unexpected::Bool(flag) => flag.to_string(),
        Unexpected::Unsigned(n) => n.to_string(),
        Unexpected::Signed(n) => n.to_string(),
        Unexpected::Float(x) => format!("{x:?}"),
        Unexpected::Str(text) => format!("{:?}", format!("{text:.60}")),
        Unexpected::Seq => "a list".into(),
        Unexpected::Map => "an object".into(),
        other => other.to_string(),
    }
}

/// Serde's name for a type, as someone who writes JSON would say it.
fn plain(expected: &dyn Expected) -> String {
    let name = expected.to_string();
    let list_length = ["an array of length ", "a tuple of size "].map(|p| name.strip_prefix(p));
    match name.as_str() {
        _ if let [Some(length), _] | [_, Some(length)] = list_length => {
            return format!("a list of {length}");
        }
        "f32" | "f64" => "a number",
        "u8" => "a whole number from 0 to 255",
        "i8" => "a whole number from -128 to 127",
        "u16" => "a whole number from 0 to 65535",
        "i16" => "a whole number from -32768 to 32767",
        "u32" => "a whole number from 0 to 4294967295",
        "i32" => "a whole number from -2147483648 to 2147483647",
        "u64" | "usize" => "a whole number from 0 to 18446744073709551615",
        "i64" | "isize" => "a whole number",
        "a boolean" => "true or false",
        "a string" => "text in quotes",
        "a sequence" => "a list",
        "a map" => "an object",
        "variant identifier" | "string or map" => "a name in quotes",
        _ if name.starts_with("struct ") || name.starts_with("internally tagged ") => "an object",
        _ => return name,
    }
    .into()
}
