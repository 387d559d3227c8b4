//! Arithmetic.

use super::super::truth;
use super::integer;
use super::lists::append;
use super::text::concatenate;
use super::types::is_number;
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Intrinsic, Native};
use crate::engine::kernel::list;
use crate::engine::kernel::number::{self, to_float};
use crate::engine::value::Value;

const ZERO: Value = Value::Int(0);
const ONE: Value = Value::Int(1);

pub static NATIVES: &[Native] = &[
    Native::new("+", 0..=ANY, |_, args| plus(args)).intrinsic(Intrinsic::Add),
    Native::new("-", 1..=ANY, |_, args| match args {
        [only] => negate(only),
        _ => combine(&args[0], &args[1..], number::subtract),
    })
    .intrinsic(Intrinsic::Subtract),
    Native::new("*", 0..=ANY, |_, args| combine(&ONE, args, number::multiply))
        .intrinsic(Intrinsic::Multiply),
    Native::new("/", 1..=ANY, |_, args| match args {
        [only] => divide(&ONE, only),
        _ => combine(&args[0], &args[1..], divide),
    }),
    Native::new("mod", 2..=2, |_, args| modulo(&args[0], &args[1])).intrinsic(Intrinsic::Remainder),
    Native::new("even", 1..=1, |_, args| is_even(&args[0]).map(truth)),
    Native::new("odd", 1..=1, |_, args| Ok(truth(!is_even(&args[0])?))),
    Native::new("multiple", 2..=2, |_, args| Ok(truth(modulo(&args[0], &args[1])? == ZERO))),
    Native::new("positive", 1..=1, |_, args| {
        Ok(truth(is_number(&args[0]) && to_float(&args[0])? > 0.0))
    }),
    Native::new("abs", 1..=1, |_, args| {
        if to_float(&args[0])? < 0.0 { negate(&args[0]) } else { Ok(args[0].take()) }
    }),
    Native::new("trunc", 1..=1, |_, args| match &args[0] {
        Value::Int(_) => Ok(args[0].take()),
        Value::Ratio(ratio) => Ok(Value::Int(ratio.0 / ratio.1)),
        other => whole(&other.float()?.trunc().into()).map(Value::Int),
    }),
    Native::new("round", 1..=1, |_, args| round(&args[0]).map(Value::Int)),
    Native::new("roundup", 1..=1, |_, args| round_up(&args[0]).map(Value::Int)),
    Native::new("nearest", 2..=2, |_, args| {
        number::multiply(&round_up(&divide(&args[0], &args[1])?)?.into(), &args[1])
    }),
    Native::new("sqrt", 1..=1, |_, args| sqrt(&args[0])),
    Native::new("expt", 2..=2, |_, args| match &args[1] {
        Value::Int(0) => to_float(&args[0]).map(|_| ONE),
        Value::Ratio(ratio) if **ratio == (1, 2) => sqrt(&args[0]),
        exponent if to_float(&args[0])? < 0.0 && to_float(exponent)?.fract() != 0.0 => {
            Err(complex())
        }
        exponent => number::power(&args[0], exponent),
    }),
    Native::new("log", 1..=1, |_, args| match &args[0] {
        Value::Int(0) => Err(Error::new(Kind::Arithmetic, "zero has no logarithm")),
        Value::Int(1) => Ok(ZERO),
        other => Ok(not_negative(other)?.ln().into()),
    }),
    Native::new("avg", 1..=1, |_, args| {
        let numbers = list::items(&args[0])?;
        divide(&plus(&numbers)?, &integer(numbers.len()))
    }),
    Native::new("rand", 0..=1, |machine, args| match args.first() {
        None => Ok(machine.random().f64().into()),
        Some(&Value::Int(bound @ 1..)) => Ok(machine.random().i64(0..bound).into()),
        Some(other) => Err(Error::not("an integer above zero", other)),
    }),
];

/// Concatenates, appends or adds, as the first value suggests.
pub fn plus(values: &[Value]) -> Result {
    match values.first() {
        Some(Value::Chars(_) | Value::Char(_)) => concatenate(values),
        Some(Value::Nil | Value::Pair(_)) => append(values),
        _ => combine(&ZERO, values, number::add),
    }
}

#[inline]
fn combine(first: &Value, rest: &[Value], operator: fn(&Value, &Value) -> Result) -> Result {
    rest.iter().try_fold(first.clone(), |result, next| operator(&result, next))
}

fn negate(number: &Value) -> Result {
    number::multiply(&Value::Int(-1), number)
}

/// An exact zero divides nothing, not even a float.
fn divide(dividend: &Value, divisor: &Value) -> Result {
    if *divisor == ZERO {
        Err(number::division_by_zero())
    } else {
        number::divide(dividend, divisor)
    }
}

fn modulo(dividend: &Value, divisor: &Value) -> Result {
    let (_, remainder) = number::floored_division(whole(dividend)?, whole(divisor)?)?;
    Ok(match (dividend, divisor) {
        (Value::Int(_), Value::Int(_)) => remainder.into(),
        _ => (remainder as f64).into(),
    })
}

/// Only an exact number is even, as `(mod 2.0 2)` is not the exact zero.
fn is_even(number: &Value) -> Result<bool> {
    Ok(whole(number)? % 2 == 0 && matches!(number, Value::Int(_)))
}

/// An integer, or a float that equals one.
fn whole(number: &Value) -> Result<i64> {
    match *number {
        Value::Float(float)
            if let float = float.get()
                && float.fract() == 0.0 =>
        {
            i64::try_from(float as i128).map_err(|_| number::overflow())
        }
        _ => number.int(),
    }
}

/// The nearest integer; a tie goes to the even one.
pub fn round(number: &Value) -> Result<i64> {
    match number {
        Value::Int(whole) => Ok(*whole),
        Value::Ratio(ratio) => {
            let (floor, above) = number::floored_division(ratio.0, ratio.1)?;
            let below = ratio.1 - above;
            Ok(floor + i64::from(above > below || above == below && floor % 2 != 0))
        }
        _ => whole(&number.float()?.round_ties_even().into()),
    }
}

/// The nearest integer; a tie goes away from zero.
fn round_up(number: &Value) -> Result<i64> {
    match number {
        Value::Ratio(ratio) if ratio.1 == 2 => Ok(ratio.0 / 2 + ratio.0.signum()),
        Value::Float(float) => whole(&float.get().round().into()),
        _ => round(number),
    }
}

fn sqrt(square: &Value) -> Result {
    let inexact = not_negative(square)?.sqrt();
    let root = |square: i64| Some(square.isqrt()).filter(|root| root * root == square);
    let exact = match square {
        Value::Int(whole) => root(*whole).zip(Some(1)),
        Value::Ratio(ratio) => root(ratio.0).zip(root(ratio.1)),
        _ => None,
    };
    exact.map_or(Ok(inexact.into()), |(top, bottom)| number::ratio(top.into(), bottom.into()))
}

fn not_negative(number: &Value) -> Result<f64> {
    to_float(number).and_then(|float| if float < 0.0 { Err(complex()) } else { Ok(float) })
}

fn complex() -> Error {
    Error::unsupported("a complex number")
}
