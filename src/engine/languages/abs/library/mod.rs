//! The builtins and operators of ABS, and what they share: argument types and error wording.

pub mod access;
mod arrays;
mod callbacks;
mod case;
mod format;
mod hashes;
pub mod methods;
mod numbers;
pub mod operators;
mod strings;
pub mod syntax;
mod tsv;

use std::cell::Ref;

use super::{ERROR, printer};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::Library;
use crate::engine::kernel::text;
use crate::engine::language::brief;
use crate::engine::value::{Items, Value};

pub static LIBRARY: Library = Library::new(&[
    arrays::NATIVES,
    callbacks::NATIVES,
    case::NATIVES,
    format::NATIVES,
    hashes::NATIVES,
    numbers::NATIVES,
    operators::NATIVES,
    strings::NATIVES,
    tsv::NATIVES,
]);

/// The builtins of the real ABS that the engine leaves out, with the words for each kind.
const LEFT_OUT: &[(&str, &str)] = &[
    ("loading a module with", "require source"),
    ("running a shell command with", "exec wait kill"),
    ("reaching the process with", "arg args cd env exit flag pwd stdin"),
    ("using the clock with", "sleep unix_ms"),
    ("the builtin", "eval rand"),
];

/// The error for a name that means nothing here.
pub fn unknown(name: &str, complaint: &str) -> Error {
    match LEFT_OUT.iter().find(|(_, names)| names.split(' ').any(|it| it == name)) {
        Some((what, _)) => Error::unsupported(&format!("{what} `{name}`")),
        None => Error::new(Kind::Unbound, format!("{complaint}: {name}")),
    }
}

/// An error whose message is complete, and is shown without the name of the function.
fn error(message: String) -> Error {
    Error::new(Kind::Named(ERROR), message)
}

/// A value's text for a message.
fn shown(value: &Value) -> String {
    brief(value, printer::write)
}

/// Like [`shown`], but a string has no quotes.
pub fn bare(value: &Value) -> String {
    match value {
        Value::Str(_) => brief(value, |out, string| out.text(string.str()?)),
        _ => shown(value),
    }
}

fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Bool(_) => "BOOLEAN",
        Value::Float(_) => "NUMBER",
        Value::Str(_) => "STRING",
        Value::Array(_) => "ARRAY",
        Value::Table(_) => "HASH",
        Value::Function(_) => "FUNCTION",
        Value::Native(_) => "BUILTIN",
        _ => "NULL",
    }
}

/// The elements of an array, while no program runs.
fn elements(value: &Value) -> Result<Ref<'_, Items>> {
    Ok(value.array()?.items())
}

/// A length or an index as a value.
fn number(count: usize) -> Value {
    Value::from(count as f64)
}

/// The texts of `values`, with `separator` between each two.
fn join(values: &[Value], separator: &str) -> Result {
    text::join(values, separator, printer::text).map(Value::from)
}
