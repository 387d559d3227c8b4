//! Prints values as Atomo's prompt does, on one line.

use super::library::messages::{ASSOCIATION, MESSAGE, PARTICLE, PATTERN, TUPLE, is_hole};
use super::reader::ESCAPES;
use crate::engine::error::Result;
use crate::engine::limits::check_output;
use crate::engine::print::{Printer, escape_letter};
use crate::engine::value::Value;

/// The style that reads back, for data.
pub fn write(out: &mut Printer, value: &Value) -> Result<()> {
    match value {
        Value::Bool(truth) => out.text(if truth.get() { "True" } else { "False" }),
        Value::Int(number) => out.display(number),
        Value::Float(number) => double(out, number.get()),
        Value::Char(char) => {
            out.text("$")?;
            character(out, char.get(), '\'')
        }
        Value::Str(text) => string(out, text),
        Value::Symbol(name) => out.text(name),
        Value::Token(tag) => out.text(tag.name),
        Value::Array(list) => out.sequence(["[", ", ", "]"], &list.items()),
        Value::Pair(pattern) => out.sequence(["(", " . ", ")"], &[pattern.head(), pattern.tail()]),
        _ if let Some(elements) = value.fields(&TUPLE) => out.sequence(["(", ", ", ")"], elements),
        _ if let Some(sides) = value.fields(&ASSOCIATION) => {
            out.joined(["", " -> ", ""], sides, operand)
        }
        _ if let Some(pattern) = value.fields(&PATTERN) => {
            out.sequence(["<pattern ", "", ">"], pattern)
        }
        _ if let Some([Value::Symbol(selector), _, parts @ ..]) = value.fields(&PARTICLE) => {
            if parts.iter().all(is_hole) {
                return out.display(format_args!("@{selector}"));
            }
            message(out, ["@(", " ", ")"], selector, parts)
        }
        _ if let Some([Value::Symbol(selector), _, parts @ ..]) = value.fields(&MESSAGE) => {
            message(out, ["<message ", " ", ">"], selector, parts)
        }
        _ => out.text("<block>"),
    }
}

/// Writes the receiver, unless it is a hole, and then each keyword with its argument.
fn message(out: &mut Printer, layout: [&str; 3], selector: &str, parts: &[Value]) -> Result<()> {
    let mut words = Vec::from_iter(parts.first().filter(|receiver| !is_hole(receiver)).cloned());
    for (index, keyword) in selector.split_inclusive(':').enumerate() {
        words.push(Value::symbol(keyword));
        words.extend(parts.get(index + 1).cloned());
    }
    out.joined(layout, &words, operand)
}

/// Writes a part of a message, in parentheses if it is written with an operator itself.
fn operand(out: &mut Printer, value: &Value) -> Result<()> {
    if value.fields(&ASSOCIATION).is_some() {
        out.sequence(["(", "", ")"], std::slice::from_ref(value))
    } else {
        out.value(value)
    }
}

fn double(out: &mut Printer, number: f64) -> Result<()> {
    if number.is_infinite() {
        return out.text(if number < 0.0 { "-Infinity" } else { "Infinity" });
    }
    if number == 0.0 || number.is_nan() || (0.1..1e7).contains(&number.abs()) {
        return out.display(format_args!("{number:?}"));
    }
    let text = format!("{number:e}");
    out.display(if text.contains('.') { text } else { text.replace('e', ".0e") })
}

fn string(out: &mut Printer, text: &str) -> Result<()> {
    check_output(text.len())?;
    out.text("\"")?;
    let mut after_code = false;
    for char in text.chars() {
        if after_code && char.is_ascii_digit() {
            out.text("\\&")?;
        }
        character(out, char, '"')?;
        after_code = !is_plain(char, '"') && escape_letter(char, ESCAPES).is_none();
    }
    out.text("\"")
}

fn character(out: &mut Printer, char: char, quote: char) -> Result<()> {
    match escape_letter(char, ESCAPES) {
        _ if is_plain(char, quote) => out.char(char),
        Some(letter) => out.display(format_args!("\\{letter}")),
        None => out.display(format_args!("\\{}", u32::from(char))),
    }
}

fn is_plain(char: char, quote: char) -> bool {
    matches!(char, ' '..='~') && char != '\\' && char != quote
}
