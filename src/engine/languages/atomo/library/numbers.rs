//! Arithmetic, and the order of numbers and of characters.

use std::cmp::Ordering;

use super::errors::not_understood;
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{Intrinsic, Native};
use crate::engine::kernel::number;
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("+", 2..=2, |_, args| number::add(&args[0], &args[1])).intrinsic(Intrinsic::Add),
    Native::new("-", 2..=2, |_, args| number::subtract(&args[0], &args[1]))
        .intrinsic(Intrinsic::Subtract),
    Native::new("*", 2..=2, |_, args| number::multiply(&args[0], &args[1]))
        .intrinsic(Intrinsic::Multiply),
    Native::new("/", 2..=2, |_, args| match *args {
        [Value::Int(a), Value::Int(b)] => Ok(number::floored_division(a, b)?.0.into()),
        _ => number::divide(&args[0], &args[1]),
    }),
    // `Intrinsic::Remainder` would accept Doubles.
    Native::new("%", 2..=2, |_, args| match (args[0].int()?, args[1].int()?) {
        // The quotient may overflow, but the remainder cannot.
        (_, -1) => Ok(Value::Int(0)),
        (a, b) => Ok(number::floored_division(a, b)?.1.into()),
    }),
    Native::new("^", 2..=2, |_, args| match args {
        [Value::Int(_), Value::Int(..0)] => Err(Error::new(Kind::Arithmetic, "negative exponent")),
        _ => number::power(&args[0], &args[1]),
    }),
    Native::new("abs", 1..=1, |_, args| match args[0] {
        Value::Int(whole) => whole.checked_abs().map(Value::Int).ok_or_else(number::overflow),
        _ => Ok(args[0].float()?.abs().into()),
    }),
    Native::new("odd?", 1..=1, |_, args| Ok((args[0].int()? % 2 != 0).into())),
    Native::new("even?", 1..=1, |_, args| Ok((args[0].int()? % 2 == 0).into())),
    Native::new("<", 2..=2, |_, args| compare("<", args, Ordering::is_lt))
        .intrinsic(Intrinsic::Less),
    Native::new("<=", 2..=2, |_, args| compare("<=", args, Ordering::is_le))
        .intrinsic(Intrinsic::AtMost),
    Native::new(">", 2..=2, |_, args| compare(">", args, Ordering::is_gt))
        .intrinsic(Intrinsic::Greater),
    Native::new(">=", 2..=2, |_, args| compare(">=", args, Ordering::is_ge))
        .intrinsic(Intrinsic::AtLeast),
    Native::new("max:", 2..=2, |_, args| max(args)),
    Native::new("min:", 2..=2, |_, args| min(args)),
];

/// How `a` compares with `b`. An error names `operator` as the message that was sent.
#[inline]
pub fn order(a: &Value, operator: &str, b: &Value) -> Result<Option<Ordering>> {
    match (a, b) {
        (Value::Char(a), Value::Char(b)) => Ok(Some(a.get().cmp(&b.get()))),
        _ => number::compare(a, b).map_err(|_| not_understood(operator, &[a.clone(), b.clone()])),
    }
}

fn compare(operator: &str, args: &[Value], holds: fn(Ordering) -> bool) -> Result {
    Ok(order(&args[0], operator, &args[1])?.is_some_and(holds).into())
}

pub fn max(args: &mut [Value]) -> Result {
    first_if(">", Ordering::Greater, args)
}

pub fn min(args: &mut [Value]) -> Result {
    first_if("<", Ordering::Less, args)
}

fn first_if(operator: &str, wanted: Ordering, args: &mut [Value]) -> Result {
    let chosen = if order(&args[0], operator, &args[1])? == Some(wanted) { 0 } else { 1 };
    Ok(args[chosen].take())
}
