//! Arithmetic and comparison.

use std::cmp::Ordering;

use super::super::too_large;
use crate::engine::error::{Kind, Result};
use crate::engine::eval::{ANY, Intrinsic, Native};
use crate::engine::kernel::number;
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("+", 0..=ANY, |_, args| combine(&Value::Int(0), args, number::add))
        .intrinsic(Intrinsic::Add),
    Native::new("*", 0..=ANY, |_, args| combine(&Value::Int(1), args, number::multiply))
        .intrinsic(Intrinsic::Multiply),
    Native::new("-", 1..=ANY, |_, args| match args {
        [_] => combine(&Value::Int(0), args, number::subtract),
        _ => combine(&args[0], &args[1..], number::subtract),
    })
    .intrinsic(Intrinsic::Subtract),
    Native::new("quotient", 2..=2, |_, args| divide(args, i64::checked_div)),
    Native::new("remainder", 2..=2, |_, args| divide(args, |a, b| Some(a.wrapping_rem(b))))
        .intrinsic(Intrinsic::Remainder),
    Native::new("lt", 1..=ANY, |_, args| ordered(args, Ordering::is_lt)).intrinsic(Intrinsic::Less),
    Native::new("le", 1..=ANY, |_, args| ordered(args, Ordering::is_le))
        .intrinsic(Intrinsic::AtMost),
    Native::new("eq", 1..=ANY, |_, args| ordered(args, Ordering::is_eq))
        .intrinsic(Intrinsic::Equal),
    Native::new("ne", 1..=ANY, |_, args| ordered(args, Ordering::is_ne))
        .intrinsic(Intrinsic::Unequal),
    Native::new("ge", 1..=ANY, |_, args| ordered(args, Ordering::is_ge))
        .intrinsic(Intrinsic::AtLeast),
    Native::new("gt", 1..=ANY, |_, args| ordered(args, Ordering::is_gt))
        .intrinsic(Intrinsic::Greater),
];

fn combine(first: &Value, others: &[Value], operation: fn(&Value, &Value) -> Result) -> Result {
    let result = others.iter().try_fold(first.clone(), |so_far, next| operation(&so_far, next));
    result.map_err(|error| if error.kind == Kind::Arithmetic { too_large() } else { error })
}

fn divide(args: &[Value], operation: fn(i64, i64) -> Option<i64>) -> Result {
    match (integer(&args[0])?, integer(&args[1])?) {
        (_, 0) => Err(number::division_by_zero()),
        (dividend, divisor) => operation(dividend, divisor).map(Value::Int).ok_or_else(too_large),
    }
}

/// Whether each number stands to the next in an order that `holds`.
fn ordered(numbers: &[Value], holds: fn(Ordering) -> bool) -> Result {
    number::to_float(&numbers[0])?;
    let mut all = true;
    for pair in numbers.windows(2) {
        all &= number::compare(&pair[0], &pair[1])?.is_some_and(holds);
    }
    Ok(all.into())
}

/// An integer, or a real with no fraction.
pub fn integer(number: &Value) -> Result<i64> {
    match *number {
        Value::Float(real) if real.get() as i64 as f64 == real.get() => Ok(real.get() as i64),
        _ => number.int(),
    }
}
