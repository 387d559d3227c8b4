//! The operators. None converts an operand to another type.

use std::mem::discriminant;

use super::{bare, error, join, type_name};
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
    numeric!("&", |a, b| (a as i64 & b as i64) as f64),
    numeric!("|", |a, b| (a as i64 | b as i64) as f64),
    numeric!("^", |a, b| (a as i64 ^ b as i64) as f64),
    numeric!("<<", |a, b| (a as i64).unbounded_shl(places(b)) as f64),
    numeric!(">>", |a, b| (a as i64).unbounded_shr(places(b)) as f64),
    Native::new("~", 2..=2, |_, args| Ok(is_similar(args)?.into())),
    Native::new("==", 2..=2, |_, args| Ok(equal("==", args)?.into())).intrinsic(Intrinsic::Equal),
    Native::new("!=", 2..=2, |_, args| Ok((!equal("!=", args)?).into()))
        .intrinsic(Intrinsic::Unequal),
    Native::new("in", 2..=2, |_, args| Ok(contains(args)?.into())),
    Native::new("!in", 2..=2, |_, args| Ok((!contains(args)?).into())),
];

pub static NEGATIVE: Native =
    Native::new("-", 1..=1, |_, args| Ok((-signed('-', &args[0])?).into()));

pub static POSITIVE: Native = Native::new("+", 1..=1, |_, args| Ok(signed('+', &args[0])?.into()));

pub static COMPLEMENT: Native = Native::new("~", 1..=1, |_, args| match &args[0] {
    Value::Float(number) => Ok((!(number.get() as i64) as f64).into()),
    other => {
        let rule = "Bitwise not (~) can only be applied to numbers";
        Err(error(format!("{rule}, got {} ({})", type_name(other), bare(other))))
    }
});

/// How far to shift. A negative distance is as far as any.
fn places(distance: f64) -> u32 {
    u32::try_from(distance as i64).unwrap_or(u32::MAX)
}

fn is_similar(args: &[Value]) -> Result<bool> {
    let folded = |string| Ok::<_, Error>(text::read(string)?.chars().map(text::lower));
    match args {
        [Value::Float(a), Value::Float(b)] => Ok(a.get().trunc() == b.get().trunc()),
        [a @ Value::Str(_), b @ Value::Str(_)] => Ok(folded(a)?.eq(folded(b)?)),
        _ => Err(mismatch("~", args)),
    }
}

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

fn contains(args: &[Value]) -> Result<bool> {
    match (&args[0], &args[1]) {
        (Value::Str(part), whole @ Value::Str(_)) => Ok(text::read(whole)?.contains(part.as_str())),
        (a, b) if discriminant(a) == discriminant(b) => Err(mismatch("in", args)),
        (element, Value::Array(array)) => Ok(search::index_of(&array.items(), element)?.is_some()),
        (key, Value::Table(hash)) => Ok(hash.entries().contains_key(key)),
        (_, Value::Str(_)) => Ok(false),
        (_, other) => Err(error(format!("'in' operator not supported on {}", type_name(other)))),
    }
}

fn mismatch(symbol: &str, args: &[Value]) -> Error {
    match (type_name(&args[0]), symbol, type_name(&args[1])) {
        ("STRING", ">" | ">>", "STRING") => {
            Error::unsupported(&format!("writing a file (`{symbol}` between strings)"))
        }
        (left, _, right) if left == right => {
            error(format!("unknown operator: {left} {symbol} {right}"))
        }
        (left, _, right) => error(format!("type mismatch: {left} {symbol} {right}")),
    }
}
