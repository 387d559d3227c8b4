//! Prints values: as they are read, as `pr` shows them, or in a form fit for comparing.

use super::lower::MACRO;
use super::name_of;
use super::reader::{self, CHARACTER_NAMES, ESCAPES};
use crate::engine::error::Result;
use crate::engine::print::{Printer, to_text};
use crate::engine::value::Value;

const TABLE: [&str; 3] = ["#hash(", " ", ")"];

/// Writes data so that it reads back.
pub fn write(out: &mut Printer, value: &Value) -> Result<()> {
    match value {
        Value::Symbol(name) => write_symbol(out, name),
        Value::Char(char) => write_character(out, char.get()),
        Value::Chars(chars) => out.quoted_with(chars.iter(), ESCAPES, write_control),
        _ => display(out, value),
    }
}

/// Like [`write`], but a table's entries are in the order of their text.
pub fn canonical(out: &mut Printer, value: &Value) -> Result<()> {
    let Value::Table(table) = value else { return write(out, value) };
    let text = |value| to_text(value, canonical);
    let entries = table.entries();
    let entries = entries.iter().map(|(key, value)| Ok([text(key)?, text(value)?]));
    let mut entries = entries.collect::<Result<Vec<_>>>()?;
    entries.sort();
    out.joined(TABLE, entries, |out, [key, value]| out.display(format_args!("({key} . {value})")))
}

/// Writes symbols, characters and strings as their bare text.
pub fn display(out: &mut Printer, value: &Value) -> Result<()> {
    match value {
        Value::Nil | Value::Bool(_) | Value::Symbol(_) => {
            out.text(name_of(value).unwrap_or_default())
        }
        Value::Char(char) => out.char(char.get()),
        Value::Chars(chars) => out.text(&String::from_iter(chars.iter())),
        Value::Int(whole) => out.integer(*whole),
        Value::Ratio(ratio) => out.display(format_args!("{}/{}", ratio.0, ratio.1)),
        Value::Float(float) => write_float(out, float.get()),
        Value::Pair(_) => out.list(value, " . "),
        // The core reports the arguments of a failed call as an array.
        Value::Array(arguments) => out.sequence(["(", " ", ")"], &arguments.items()),
        Value::Table(table) => out.joined(TABLE, table.entries().iter(), |out, (key, value)| {
            out.joined(["(", " . ", ")"], [key, value], Printer::value)
        }),
        Value::Native(native) => out.display(format_args!("#<procedure: {}>", native.name())),
        Value::Token(form) => out.display(format_args!("#<{}: {}>", MACRO.name, form.name)),
        Value::Function(function) if let Some(name) = function.name() => {
            out.display(format_args!("#<procedure: {name}>"))
        }
        _ if let Some(expander) = value.fields(&MACRO) => {
            out.sequence(["#(tagged mac ", "", ")"], expander)
        }
        Value::Record(record) => out.display(format_args!("#<{}>", record.tag().name)),
        _ => out.text("#<procedure>"),
    }
}

fn write_symbol(out: &mut Printer, name: &str) -> Result<()> {
    let reads_back = !matches!(name, "" | ".")
        && !name.starts_with('#')
        && name.chars().all(reader::is_plain)
        && reader::number(name).is_none();
    if reads_back {
        out.text(name)
    } else {
        out.display(format_args!("|{}|", name.replace('|', r"|\||")))
    }
}

fn write_character(out: &mut Printer, char: char) -> Result<()> {
    match CHARACTER_NAMES.iter().find(|(_, named)| *named == char) {
        Some((name, _)) => out.display(format_args!("#\\{name}")),
        None if char.is_control() || char.is_whitespace() => {
            out.display(format_args!("#\\u{:04X}", u32::from(char)))
        }
        None => out.display(format_args!("#\\{char}")),
    }
}

fn write_control(out: &mut Printer, char: char) -> Result<()> {
    out.display(format_args!("\\u{:04X}", u32::from(char)))
}

fn write_float(out: &mut Printer, float: f64) -> Result<()> {
    match float.abs() {
        size if size.is_nan() => out.text("+nan.0"),
        f64::INFINITY => out.display(format_args!("{float:+}.0")),
        0.0 | 1e-7..1e21 if float.fract() == 0.0 => out.display(format_args!("{float}.0")),
        1e-7..1e21 => out.display(float),
        _ => out.display(format_args!("{float:e}")),
    }
}
