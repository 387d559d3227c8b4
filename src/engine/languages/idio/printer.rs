//! How Idio's values look.

use super::{ESCAPES, name_of};
use crate::engine::error::Result;
use crate::engine::print::Printer;
use crate::engine::value::{Pair, Value};

/// The style that reads back.
pub fn write(printer: &mut Printer, value: &Value) -> Result<()> {
    match value {
        Value::Nil => printer.text("#n"),
        Value::Bool(truth) => printer.text(if truth.get() { "#t" } else { "#f" }),
        Value::Int(number) => printer.display(number),
        Value::Float(number) => {
            printer.text(&format!("{:e}", number.get()).replace('e', "e+").replace("+-", "-"))
        }
        Value::Char(char) if char.get().is_whitespace() || char.get().is_control() => {
            printer.display(format_args!("#U+{:04X}", u32::from(char.get())))
        }
        Value::Char(char) => printer.display(format_args!("#\\{}", char.get())),
        Value::Str(text) => printer.quoted(text.chars(), ESCAPES),
        Value::Symbol(name) => printer.text(name),
        Value::Token(tag) => printer.text(tag.name),
        Value::Array(array) if array.is_empty() => printer.text("#[ ]"),
        Value::Array(array) => printer.sequence(["#[ ", " ", " ]"], &array.items()),
        Value::Pair(pair) if let Some(datum) = quotation(pair) => {
            printer.text("'")?;
            printer.value(&datum)
        }
        Value::Pair(_) => printer.list(value, " & "),
        Value::Native(native) => printer.display(format_args!("#<PRIM {}>", native.name())),
        _ => printer.text("#<CLOS>"),
    }
}

/// The style for people, in which strings and characters are bare.
pub fn display(printer: &mut Printer, value: &Value) -> Result<()> {
    match value {
        Value::Str(text) => printer.text(text),
        Value::Char(char) => printer.display(char.get()),
        _ => write(printer, value),
    }
}

/// The `x` of `(quote x)`.
fn quotation(list: &Pair) -> Option<Value> {
    let Value::Pair(rest) = list.tail() else { return None };
    (name_of(&list.head()) == Some("quote") && rest.tail().is_nil()).then(|| rest.head())
}
