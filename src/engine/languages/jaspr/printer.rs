//! Prints values as JSON, with numbers as JavaScript writes them.

use crate::engine::error::Result;
use crate::engine::print::Printer;
use crate::engine::value::Value;

use super::reader::ESCAPES;

/// Keys come in the order in which they were added.
pub fn plain(out: &mut Printer, value: &Value) -> Result<()> {
    match value {
        Value::Nil => out.text("null"),
        Value::Bool(truth) => out.display(truth.get()),
        Value::Float(float) => number(out, float.get()),
        Value::Str(text) => string(out, text),
        Value::Array(array) => out.sequence(["[", ", ", "]"], &array.items()),
        Value::Table(table) => object(out, table.entries().iter()),
        // Two words are no literal, so no expected data can pass for a magic object.
        Value::Record(record) => out.display(format_args!("<a {}>", record.tag().name)),
        Value::Token(tag) => out.display(format_args!("<the {}>", tag.name)),
        Value::Function(_) | Value::Native(_) => out.text("<a function>"),
        _ => out.text("<still pending>"),
    }
}

/// Keys are sorted.
pub fn canonical(out: &mut Printer, value: &Value) -> Result<()> {
    let Value::Table(table) = value else { return plain(out, value) };
    let entries = table.entries();
    let mut sorted = Vec::from_iter(entries.iter());
    sorted.sort_by_key(|(key, _)| key.str().map(|key| key.as_str()).ok());
    object(out, sorted)
}

fn object<'a>(
    out: &mut Printer,
    entries: impl IntoIterator<Item = (&'a Value, &'a Value)>,
) -> Result<()> {
    out.joined(["{", ", ", "}"], entries, |out, (key, value)| {
        out.value(key)?;
        out.text(": ")?;
        out.value(value)
    })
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

fn string(out: &mut Printer, text: &str) -> Result<()> {
    out.text("\"")?;
    for char in text.chars() {
        match ESCAPES.iter().find(|(_, meaning)| *meaning == char) {
            Some((letter, _)) => out.display(format_args!("\\{letter}")),
            None if char.is_control() => out.display(format_args!("\\u{:04x}", u32::from(char))),
            None => out.text(char.encode_utf8(&mut [0; 4])),
        }?;
    }
    out.text("\"")
}
