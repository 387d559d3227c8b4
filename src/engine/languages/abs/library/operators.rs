//! The operators. None converts an operand to another type.

use std::mem::discriminant;

use super::{error, join, type_name};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{Intrinsic, Native};
use crate::engine::kernel::{build, search, text};
use crate::engine::value::Value;

/// An operator on two numbers.
macro_rules! numeric {
    ($symbol:literal, |$a:ident, $b:ident| $result:expr) => {
        Native::new($symbol, 2..=2, |_, args| match args {
            &mut [Value::Float($a), Value::Float($b)] => {
                let ($a, $b) = ($a.get(), $b.get());
                Ok($result.into())
            }
            _ => Err(mismatch($symbol, args)),
        })
    };
}

pub static NATIVES: &[Native] = &[
    Native::new("+", 2..=2, |_, args| add(args)).intrinsic(Intrinsic::Add),
    numeric!("-", |a, b| a - b).intrinsic(Intrinsic::Subtract),
    numeric!("*", |a, b| a * b).intrinsic(Intrinsic::Multiply),
    numeric!("/", |a, b| a / b),
    numeric!("%", |a, b| a % b).intrinsic(Intrinsic::Remainder),
    numeric!("**", |a, b| a.powf(b)),
    numeric!("<", |a, b| a < b).intrinsic(Intrinsic::Less),
    numeric!("<=", |a, b| a <= b).intrinsic(Intrinsic::AtMost),
    numeric!(">", |a, b| a > b).intrinsic(Intrinsic::Greater),
    numeric!(">=", |a, b| a >= b).intrinsic(Intrinsic::AtLeast),
    numeric!("<=>", |a, b| f64::from(i8::from(a > b) - i8::from(a < b))),
    numeric!("..", |a, b| {
        let count = ((b - a).abs() as usize).saturating_add(1);
        build::progression(a, if b < a { -1.0 } else { 1.0 }, count)?
    }),
    Native::new("==", 2..=2, |_, args| Ok(equal("==", args)?.into())).intrinsic(Intrinsic::Equal),
    Native::new("!=", 2..=2, |_, args| Ok((!equal("!=", args)?).into()))
        .intrinsic(Intrinsic::Unequal),
    Native::new("in", 2..=2, |_, args| Ok(contains("in", args)?.into())),
    Native::new("!in", 2..=2, |_, args| Ok((!contains("!in", args)?).into())),
];

pub static NEGATIVE: Native =
    Native::new("-", 1..=1, |_, args| Ok((-signed('-', &args[0])?).into()));

pub static POSITIVE: Native = Native::new("+", 1..=1, |_, args| Ok(signed('+', &args[0])?.into()));

fn signed(sign: char, operand: &Value) -> Result<f64> {
    operand.float().map_err(|_| error(format!("unknown operator: {sign}{}", type_name(operand))))
}

fn add(args: &mut [Value]) -> Result {
    match &*args {
        [Value::Float(a), Value::Float(b)] => Ok((a.get() + b.get()).into()),
        [Value::Str(_), Value::Str(_)] => join(args, ""),
        [Value::Array(_), Value::Array(_)] => Ok(build::concat(args)?.into()),
        [Value::Table(left), Value::Table(right)] => {
            let (left, right) = (left.clone(), right.clone());
            // Without this holder, a hash that nothing else holds is extended in place.
            args[0] = Value::Nil;
            let mut merged = left.into_entries();
            right
                .entries()
                .iter()
                .for_each(|(key, value)| merged.insert(key.clone(), value.clone()));
            Ok(merged.into())
        }
        _ => Err(mismatch("+", args)),
    }
}

fn equal(symbol: &str, args: &[Value]) -> Result<bool> {
    match args {
        [Value::Array(_), Value::Array(_)] | [Value::Table(_), Value::Table(_)] => {
            Err(mismatch(symbol, args))
        }
        _ => Ok(args[0] == args[1]),
    }
}

fn contains(symbol: &str, args: &[Value]) -> Result<bool> {
    match (&args[0], &args[1]) {
        (Value::Str(part), whole @ Value::Str(_)) => Ok(text::read(whole)?.contains(part.as_str())),
        (a, b) if discriminant(a) == discriminant(b) => Err(mismatch(symbol, args)),
        (element, Value::Array(array)) => Ok(search::index_of(&array.items(), element)?.is_some()),
        (key, Value::Table(hash)) => Ok(hash.entries().contains_key(key)),
        (_, Value::Str(_)) => Ok(false),
        (_, other) => {
            Err(error(format!("'{symbol}' operator not supported on {}", type_name(other))))
        }
    }
}

fn mismatch(symbol: &str, args: &[Value]) -> Error {
    match (type_name(&args[0]), symbol, type_name(&args[1])) {
        ("STRING", ">", "STRING") => Error::unsupported("writing a file (`>` between strings)"),
        (left, _, right) if left == right => {
            error(format!("unknown operator: {left} {symbol} {right}"))
        }
        (left, _, right) => error(format!("type mismatch: {left} {symbol} {right}")),
    }
}
