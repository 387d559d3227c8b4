//! How Idio's values look.

use super::name_of;
use super::reader::ESCAPES;
use crate::engine::error::Result;
use crate::engine::print::Printer;
use crate::engine::value::{Pair, Value};

/// The style that reads back.
pub fn write(out: &mut Printer, value: &Value) -> Result<()> {
    match value {
        Value::Nil => out.text("#n"),
        Value::Bool(truth) => out.text(if truth.get() { "#t" } else { "#f" }),
        Value::Int(number) => out.display(number),
        Value::Float(number) => {
            out.text(&format!("{:e}", number.get()).replace('e', "e+").replace("+-", "-"))
        }
        Value::Char(char) if char.get().is_whitespace() || char.get().is_control() => {
            out.display(format_args!("#U+{:04X}", u32::from(char.get())))
        }
        Value::Char(char) => out.display(format_args!("#\\{}", char.get())),
        Value::Str(text) => out.quoted(text.chars(), ESCAPES),
        Value::Symbol(name) => out.text(name),
        Value::Token(tag) => out.text(tag.name),
        Value::Array(array) if array.is_empty() => out.text("#[ ]"),
        Value::Array(array) => out.sequence(["#[ ", " ", " ]"], &array.items()),
        Value::Pair(pair) if let Some(datum) = quotation(pair) => {
            out.text("'")?;
            out.value(&datum)
        }
        Value::Pair(_) => out.list(value, " & "),
        Value::Native(native) => out.display(format_args!("#<PRIM {}>", native.name())),
        _ => out.text("#<CLOS>"),
    }
}

/// The style for people, in which strings and characters are bare.
pub fn display(out: &mut Printer, value: &Value) -> Result<()> {
    match value {
        Value::Str(text) => out.text(text),
        Value::Char(char) => out.char(char.get()),
        _ => write(out, value),
    }
}

/// The `x` of `(quote x)`.
fn quotation(list: &Pair) -> Option<Value> {
    let Value::Pair(rest) = list.tail() else { return None };
    (name_of(&list.head()) == Some("quote") && rest.tail().is_nil()).then(|| rest.head())
}
