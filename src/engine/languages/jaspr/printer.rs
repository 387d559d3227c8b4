//! Prints values as JSON, with numbers as JavaScript writes them.

use super::reader::ESCAPES;
use crate::engine::error::Result;
use crate::engine::print::Printer;
use crate::engine::value::Value;

/// Keys come in the order in which they were added.
pub fn write(out: &mut Printer, value: &Value) -> Result<()> {
    match value {
        Value::Nil => out.text("null"),
        Value::Bool(truth) => out.display(truth.get()),
        Value::Float(float) => number(out, float.get()),
        Value::Str(text) => out.quoted_with(text.chars(), ESCAPES, control),
        Value::Array(array) => out.sequence(["[", ", ", "]"], &array.items()),
        Value::Table(table) => out.entries(table.entries().iter()),
        // Two words are no literal, so no expected data can pass for a magic object.
        Value::Record(record) => out.display(format_args!("<a {}>", record.tag().name)),
        Value::Token(tag) => out.display(format_args!("<the {}>", tag.name)),
        Value::Function(_) | Value::Native(_) => out.text("<a function>"),
        _ => out.text("<still pending>"),
    }
}

/// Keys are sorted.
pub fn canonical(out: &mut Printer, value: &Value) -> Result<()> {
    let Value::Table(table) = value else { return write(out, value) };
    let entries = table.entries();
    let mut sorted = Vec::from_iter(entries.iter());
    sorted.sort_by_key(|(key, _)| key.str().map(|key| key.as_str()).ok());
    out.entries(sorted)
}

fn number(out: &mut Printer, number: f64) -> Result<()> {
    match number.abs() {
        f64::INFINITY => out.text(if number > 0.0 { "Infinity" } else { "-Infinity" }),
        ..1e15 if number == (number as i64) as f64 => out.display(number as i64),
        1e21.. => out.text(&format!("{number:e}").replace('e', "e+")),
        ..1e-6 => out.display(format_args!("{number:e}")),
        _ => out.display(number),
    }
}

fn control(out: &mut Printer, char: char) -> Result<()> {
    out.display(format_args!("\\u{:04x}", u32::from(char)))
}
