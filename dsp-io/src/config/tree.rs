//! Parsed JSON that remembers where each value stands in its text.

use super::{Error, MAX_DEPTH, name::find_name};
use jsonc_parser::{ParseOptions, ast, common::Ranged, errors::ParseErrorKind};
use std::ops::Range;

#[derive(Clone, Debug)]
pub(super) struct Node {
    /// The bytes of the text that this was read from.
    pub(super) span: Range<usize>,
    pub(super) value: Value,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Null,
    Bool(bool),
    /// Any number without a fraction, however it is written.
    Whole(i128),
    Float(f64),
    String(String),
    List(Vec<Node>),
    /// Keys are nodes too, which hold strings.
    Object(Vec<(Node, Node)>),
}

impl Node {
    pub(super) fn parse(text: &str) -> Result<Self, Error> {
        // What is left out could hide a slip: without commas, `[1,5 2]` would pass.
        let options = ParseOptions {
            allow_missing_commas: false,
            allow_hexadecimal_numbers: false,
            allow_non_finite_numbers: false,
            ..ParseOptions::default()
        };
        let parsed = jsonc_parser::parse_to_ast(text, &Default::default(), &options);
        let parsed = parsed.map_err(|error| {
            let offset = error.range().start;
            Error::new(syntax_problem(error.kind(), text, offset)).at(text, offset)
        })?;
        let root = parsed.value.ok_or_else(|| Error::new("it is empty; a config is JSON"))?;
        Self::convert(root, text, 0)
    }

    fn convert(value: ast::Value<'_>, text: &str, depth: usize) -> Result<Self, Error> {
        let span = value.start()..value.end();
        let fail = |problem: String| Error::new(problem).at(text, span.start);
        let child = |value| Self::convert(value, text, depth + 1);
        let entry = |ast::ObjectProp { name, value, .. }| {
            let span = name.start()..name.end();
            Ok((Self { span, value: Value::String(name.into_string()) }, child(value)?))
        };
        let value = match value {
            ast::Value::Array(_) | ast::Value::Object(_) if depth == MAX_DEPTH => {
                return Err(fail(too_deep()));
            }
            ast::Value::NullKeyword(_) => Value::Null,
            ast::Value::BooleanLit(flag) => Value::Bool(flag.value),
            ast::Value::StringLit(string) => Value::String(string.value.into()),
            ast::Value::NumberLit(ast::NumberLit { value, .. }) => {
                number(value).ok_or_else(|| fail(format!("the number {value:.24} is too large")))?
            }
            ast::Value::Array(list) => {
                Value::List(list.elements.into_iter().map(child).collect::<Result<_, _>>()?)
            }
            ast::Value::Object(object) => {
                Value::Object(object.properties.into_iter().map(entry).collect::<Result<_, _>>()?)
            }
        };
        Ok(Self { span, value })
    }

    /// The text of a string or key; empty for other values.
    pub(super) fn as_str(&self) -> &str {
        if let Value::String(string) = &self.value { string } else { "" }
    }

    pub(super) fn entries(&self) -> &[(Self, Self)] {
        if let Value::Object(entries) = &self.value { entries } else { &[] }
    }

    pub(super) fn items(&self) -> &[Self] {
        if let Value::List(items) = &self.value { items } else { &[] }
    }

    /// Follows a path such as `sections[1].bars` as far as it exists, and says if that is all of it.
    pub(super) fn follow(&self, field: &str) -> (&Self, bool) {
        let mut node = self;
        for step in field.split(['.', '[', ']']).filter(|step| !step.is_empty()) {
            let item = step.parse().ok().and_then(|index: usize| node.items().get(index));
            let key = find_name(step, node.entries().iter().map(|(key, _)| key.as_str()));
            let entry = node.entries().iter().find(|entry| Some(entry.0.as_str()) == key);
            match item.or(entry.map(|(_, value)| value)) {
                Some(child) => node = child,
                None => return (node, false),
            }
        }
        (node, true)
    }

    /// The path of the innermost field that holds the byte at `offset`.
    pub(super) fn field_at(&self, offset: usize) -> String {
        let (mut node, mut field) = (self, String::new());
        loop {
            let holds =
                |(key, value): &&(Self, Self)| (key.span.start..value.span.end).contains(&offset);
            if let Some(index) = node.items().iter().position(|item| item.span.contains(&offset)) {
                field += &format!("[{index}]");
                node = &node.items()[index];
            } else if let Some((key, value)) = node.entries().iter().find(holds) {
                field +=
                    &format!("{}{:.60}", if field.is_empty() { "" } else { "." }, key.as_str());
                node = value;
            } else {
                return field;
            }
        }
    }

    /// Visits this and all within it, saying whether each is a key.
    pub(super) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self, bool)) {
        visit(self, false);
        self.items().iter().for_each(|item| item.walk(visit));
        for (key, value) in self.entries() {
            visit(key, true);
            value.walk(visit);
        }
    }
}

fn number(text: &str) -> Option<Value> {
    /// Above this, not every whole number is an `f64`.
    const EXACT: f64 = (1_u64 << 53) as f64;
    if let Ok(whole) = text.parse() {
        return Some(Value::Whole(whole));
    }
    let float = text.parse().ok().filter(|x: &f64| x.is_finite())?;
    let is_whole = float.fract() == 0.0 && float.abs() <= EXACT;
    Some(if is_whole { Value::Whole(float as i128) } else { Value::Float(float) })
}

fn too_deep() -> String {
    format!("lists and objects nest deeper than the limit of {MAX_DEPTH}")
}

fn syntax_problem(kind: &ParseErrorKind, text: &str, offset: usize) -> String {
    let rest = text.get(offset..).unwrap_or("");
    let problem = match kind {
        ParseErrorKind::NestingDepthExceeded => return too_deep(),
        _ if rest.starts_with(['“', '”', '„', '‘', '’']) => {
            "use straight quotes (\")".into()
        }
        _ if rest.starts_with('−') || rest.starts_with('–') => "use a plain minus (-)".into(),
        _ if rest.starts_with('#') => "start a comment with //".into(),
        ParseErrorKind::UnterminatedObject => "this { is never closed".into(),
        ParseErrorKind::UnterminatedArray => "this [ is never closed".into(),
        ParseErrorKind::UnexpectedWord => {
            "put text in quotes, and write true, false and null in lower case".into()
        }
        _ => kind.to_string().to_lowercase(),
    };
    match rest.lines().next().map(str::trim).filter(|line| !line.is_empty()) {
        Some(line) => format!("not valid JSON at `{line:.24}`: {problem}"),
        None => format!("not valid JSON: {problem}"),
    }
}
