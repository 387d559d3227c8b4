//! Prints values as JSON or as plain Jaspr, with numbers as JavaScript writes them.

use unicode_normalization::is_nfkc;

use super::is_magic;
use super::reader::{ESCAPES, is_word};
use crate::engine::cursor::Escapes;
use crate::engine::error::{Error, Kind, Result};
use crate::engine::limits::check_output;
use crate::engine::print::{Printer, escape_letter};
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

/// The style of `str`: a string has quotes only if it needs them, and then curly ones.
pub fn plain(out: &mut Printer, value: &Value) -> Result<()> {
    const CURLY_ESCAPES: Escapes = &[
        ('“', '“'),
        ('”', '”'),
        ('\\', '\\'),
        ('n', '\n'),
        ('r', '\r'),
        ('f', '\u{c}'),
        ('v', '\u{b}'),
    ];
    match value {
        Value::Str(text) => {
            check_output(text.len())?;
            if is_word(text) && is_nfkc(text) {
                return out.text(text);
            }
            out.joined(["“", "", "”"], text.chars(), |out, char| {
                match escape_letter(char, CURLY_ESCAPES) {
                    Some(letter) => out.display(format_args!("\\{letter}")),
                    None => out.char(char),
                }
            })
        }
        _ if is_magic(value) => out.text("(magic)"),
        _ => write(out, value),
    }
}

/// The style of `toJSON`: no spaces, and `null` for a number that JSON lacks.
pub fn json(out: &mut Printer, value: &Value) -> Result<()> {
    match value {
        Value::Float(float) if !float.get().is_finite() => out.text("null"),
        Value::Array(array) => out.sequence(["[", ",", "]"], &array.items()),
        Value::Table(table) => {
            out.joined(["{", ",", "}"], table.entries().iter(), |out, (key, value)| {
                out.joined(["", ":", ""], [key, value], Printer::value)
            })
        }
        _ if is_magic(value) => {
            Err(Error::new(Kind::Named("NotJSON"), "a magic object has no JSON")
                .about(value.clone()))
        }
        _ => write(out, value),
    }
}

fn number(out: &mut Printer, number: f64) -> Result<()> {
    match number.abs() {
        f64::INFINITY => out.text(if number > 0.0 { "Infinity" } else { "-Infinity" }),
        ..1e15 if number == (number as i64) as f64 => out.integer(number as i64),
        1e21.. => out.text(&format!("{number:e}").replace('e', "e+")),
        ..1e-6 => out.display(format_args!("{number:e}")),
        _ => out.display(number),
    }
}

fn control(out: &mut Printer, char: char) -> Result<()> {
    out.display(format_args!("\\u{:04x}", u32::from(char)))
}
