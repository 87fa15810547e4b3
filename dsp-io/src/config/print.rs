//! Prints configs for people to read and edit.

use super::{
    Error,
    tree::{Node, Value},
};
use serde::Serialize;

const LINE_WIDTH: usize = 100;
const INDENT: &str = "  ";

/// `value` as JSON that ends in a newline. Lists and objects that fit stay on one line, long
/// lists of numbers fill their lines, and an `f32` has the digits that it was written with.
///
/// It fails only for what JSON cannot hold, such as a map whose keys are lists.
pub fn to_string(value: &(impl Serialize + ?Sized)) -> Result<String, Error> {
    let compact = serde_json::to_string(value).map_err(Error::new)?;
    let mut printer = Printer { compact: &compact, out: String::new() };
    printer.print(&Node::parse(&compact)?, 0);
    Ok(printer.out + "\n")
}

struct Printer<'a> {
    compact: &'a str,
    out: String,
}

impl Printer<'_> {
    fn print(&mut self, node: &Node, depth: usize) {
        let (items, entries) = (node.items(), node.entries());
        let is_root_object = depth == 0 && !entries.is_empty();
        if items.len() + entries.len() == 0 || (!is_root_object && self.fits(node)) {
            self.out += &self.one_line(node);
            return;
        }
        let is_number = |item: &Node| matches!(item.value, Value::Whole(_) | Value::Float(_));
        let fills_lines = items.iter().all(is_number);
        self.out.push(if items.is_empty() { '{' } else { '[' });
        for (index, item) in items.iter().enumerate() {
            if index > 0 && fills_lines && self.fits(item) {
                self.out.push(' ');
            } else {
                self.new_line(depth + 1);
            }
            self.print(item, depth + 1);
            self.out.push(',');
        }
        for (key, value) in entries {
            self.new_line(depth + 1);
            self.out += &(self.one_line(key) + ": ");
            self.print(value, depth + 1);
            self.out.push(',');
        }
        self.out.pop();
        self.new_line(depth);
        self.out.push(if items.is_empty() { '}' } else { ']' });
    }

    fn new_line(&mut self, depth: usize) {
        self.out.push('\n');
        self.out += &INDENT.repeat(depth);
    }

    /// Whether `node` fits on this line, with a space before it and a comma after.
    fn fits(&self, node: &Node) -> bool {
        let column = self.out.rsplit('\n').next().map_or(0, str::len);
        node.span.len() < LINE_WIDTH && column + self.one_line(node).len() + 2 <= LINE_WIDTH
    }

    fn one_line(&self, node: &Node) -> String {
        let entry = |(key, value): &(Node, Node)| self.one_line(key) + ": " + &self.one_line(value);
        match &node.value {
            Value::List(items) => {
                let items: Vec<_> = items.iter().map(|item| self.one_line(item)).collect();
                format!("[{}]", items.join(", "))
            }
            Value::Object(entries) if !entries.is_empty() => {
                format!("{{ {} }}", entries.iter().map(entry).collect::<Vec<_>>().join(", "))
            }
            Value::Whole(whole) => whole.to_string(),
            _ => self.compact[node.span.clone()].into(),
        }
    }
}
