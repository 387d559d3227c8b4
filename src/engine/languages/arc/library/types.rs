//! The types of values, and conversions between them.

use std::slice;

use super::super::lower::MACRO;
use super::super::{name_of, reader, symbol, truth};
use super::as_list;
use super::numbers::round;
use super::text::concatenate;
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{Machine, Native};
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("type", 1..=1, |_, args| Ok(symbol(type_name(&args[0])))),
    Native::new("isa", 2..=2, |_, args| Ok(truth(name_of(&args[1]) == Some(type_name(&args[0]))))),
    Native::new("acons", 1..=1, |_, args| Ok(truth(matches!(args[0], Value::Pair(_))))),
    Native::new("atom", 1..=1, |_, args| Ok(truth(!matches!(args[0], Value::Pair(_))))),
    Native::new("alist", 1..=1, |_, args| {
        Ok(truth(matches!(args[0], Value::Nil | Value::Pair(_))))
    }),
    Native::new("coerce", 2..=2, |_, args| {
        coerce(&args[0], name_of(&args[1]).ok_or_else(|| Error::not("a type", &args[1]))?)
    }),
    Native::new("int", 1..=1, |_, args| coerce(&args[0], "int")),
    Native::new("sym", 1..=1, |_, args| coerce(&args[0], "sym")),
    Native::new("uniq", 0..=0, |machine, _| Ok(uniq(machine))),
];

pub fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Nil | Value::Bool(_) | Value::Symbol(_) => "sym",
        Value::Int(_) => "int",
        Value::Ratio(_) | Value::Float(_) => "num",
        Value::Char(_) => "char",
        Value::Chars(_) => "string",
        Value::Pair(_) => "cons",
        Value::Table(_) => "table",
        Value::Token(_) => MACRO.name,
        Value::Record(record) => record.tag().name,
        _ => "fn",
    }
}

pub fn coerce(value: &Value, wanted: &str) -> Result {
    let impossible =
        || Error::new(Kind::Type, format!("cannot be made into `{wanted}`")).about(value.clone());
    let text = || Ok(String::from_iter(value.chars()?.iter()));
    let number = || reader::number(&text()?).unwrap_or_else(|| Err(impossible()));
    match (type_name(value), wanted) {
        (actual, _) if actual == wanted => Ok(value.clone()),
        ("int", "num") => Ok(value.clone()),
        ("num", "int") => round(value).map(Value::Int),
        ("int" | "num", "char") => {
            let code = u32::try_from(round(value)?).ok();
            code.and_then(char::from_u32).map(Value::from).ok_or_else(impossible)
        }
        ("char", "int") => Ok(Value::Int(u32::from(value.char()?).into())),
        ("char", "sym") => Ok(symbol(&value.char()?.to_string())),
        ("string", "sym") => Ok(symbol(&text()?)),
        ("string", "cons") => as_list(value),
        ("string", "num") => number(),
        ("string", "int") => round(&number()?).map(Value::Int),
        (_, "string") => concatenate(slice::from_ref(value)),
        _ => Err(impossible()),
    }
}

/// A symbol that this machine has not made before.
pub fn uniq(machine: &mut Machine) -> Value {
    symbol(&format!("gs{}", machine.serial()))
}
