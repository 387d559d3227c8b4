//! The types of values, and conversions between them.

use std::slice;

use super::super::lower::MACRO;
use super::super::{name_of, reader, string, symbol, truth};
use super::as_list;
use super::numbers::round;
use super::text::concatenate;
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Intrinsic, Machine, Native};
use crate::engine::kernel::number;
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("type", 1..=1, |_, args| Ok(symbol(type_name(&args[0])))),
    Native::new("isa", 2..=2, |_, args| Ok(truth(name_of(&args[1]) == Some(type_name(&args[0]))))),
    Native::new("acons", 1..=1, |_, args| Ok(truth(matches!(args[0], Value::Pair(_)))))
        .intrinsic(Intrinsic::IsPair),
    Native::new("atom", 1..=1, |_, args| Ok(truth(!matches!(args[0], Value::Pair(_))))),
    Native::new("alist", 1..=1, |_, args| {
        Ok(truth(matches!(args[0], Value::Nil | Value::Pair(_))))
    }),
    Native::new("number", 1..=1, |_, args| Ok(truth(is_number(&args[0])))),
    Native::new("exact", 1..=1, |_, args| Ok(truth(matches!(args[0], Value::Int(_))))),
    Native::new("coerce", 2..=3, |_, args| {
        let wanted = name_of(&args[1]).ok_or_else(|| Error::not("a type", &args[1]))?;
        coerce_in(args.get(2), &args[0], wanted)
    }),
    Native::new("int", 1..=ANY, |_, args| coerce_in(args.get(1), &args[0], "int")),
    Native::new("inc", 1..=ANY, |_, args| {
        increment(&args[0], args.get(1).unwrap_or(&Value::Int(1)))
    }),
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

pub fn is_number(value: &Value) -> bool {
    matches!(value, Value::Int(_) | Value::Ratio(_) | Value::Float(_))
}

/// Adds to anything that can be made into an integer, and gives the sum its type.
pub fn increment(value: &Value, amount: &Value) -> Result {
    coerce(&number::add(&coerce(value, "int")?, amount)?, type_name(value))
}

fn coerce(value: &Value, wanted: &str) -> Result {
    coerce_in(None, value, wanted)
}

/// The `radix` matters only between numbers and strings.
fn coerce_in(radix: Option<&Value>, value: &Value, wanted: &str) -> Result {
    let base = || match radix {
        None => Ok(10),
        Some(&Value::Int(base @ 2..=16)) => Ok(base as u32),
        Some(other) => Err(Error::not("a base from 2 to 16", other)),
    };
    let impossible =
        || Error::new(Kind::Type, format!("cannot be made into `{wanted}`")).about(value.clone());
    let text = || Ok(String::from_iter(value.chars()?.iter()));
    let number = || reader::number_in(base()?, &text()?).unwrap_or_else(|| Err(impossible()));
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
        ("int" | "num", "string") if base()? != 10 => {
            digits(value, base()?).map(|text| string(&text))
        }
        (_, "string") => concatenate(slice::from_ref(value)),
        _ => Err(impossible()),
    }
}

/// An exact number's text in another base than 10.
fn digits(number: &Value, base: u32) -> Result<String> {
    let whole = |whole: i64| {
        let (sign, size) = (if whole < 0 { "-" } else { "" }, whole.unsigned_abs());
        match base {
            2 => Ok(format!("{sign}{size:b}")),
            8 => Ok(format!("{sign}{size:o}")),
            16 => Ok(format!("{sign}{size:x}")),
            _ => Err(Error::not("a base of 2, 8, 10 or 16", &Value::Int(base.into()))),
        }
    };
    match number {
        Value::Int(number) => whole(*number),
        Value::Ratio(ratio) => Ok(format!("{}/{}", whole(ratio.0)?, whole(ratio.1)?)),
        _ => Err(Error::not("an exact number", number)),
    }
}

/// A symbol that this machine has not made before.
pub fn uniq(machine: &mut Machine) -> Value {
    symbol(&format!("gs{}", machine.serial()))
}
