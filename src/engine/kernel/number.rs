//! Arithmetic on integers, ratios and floats. A result is exact unless an operand is a float, and an
//! exact result that does not fit in 64 bits stops the example.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::engine::error::{Error, Kind, Result};
use crate::engine::value::Value;

/// A numerator and a positive denominator, wide enough for a sum of two products of them.
type Fraction = (i128, i128);

fn fraction(number: &Value) -> Option<Fraction> {
    match number {
        Value::Int(whole) => Some(((*whole).into(), 1)),
        Value::Ratio(ratio) => Some((ratio.0.into(), ratio.1.into())),
        _ => None,
    }
}

/// The nearest float to any number.
pub fn to_float(number: &Value) -> Result<f64> {
    match number {
        Value::Int(whole) => Ok(*whole as f64),
        Value::Ratio(ratio) => Ok(ratio.0 as f64 / ratio.1 as f64),
        _ => number.float(),
    }
}

/// The error for an exact result that does not fit. The real languages would go on with a big
/// integer, so this must never pass for an error of theirs.
pub fn overflow() -> Error {
    Error::unsupported("a number that does not fit in 64 bits")
}

/// The error for dividing by an exact zero.
pub fn division_by_zero() -> Error {
    Error::new(Kind::Arithmetic, "division by zero")
}

/// The integer or ratio that equals `numerator / denominator`.
pub fn ratio(numerator: i128, denominator: i128) -> Result {
    let narrow = |number: i128| i64::try_from(number).map_err(|_| overflow());
    match denominator {
        0 => return Err(division_by_zero()),
        1 => return narrow(numerator).map(Value::Int),
        _ => {}
    }
    let (mut divisor, mut remainder) = (denominator.abs(), numerator.abs());
    while remainder != 0 {
        (divisor, remainder) = (remainder, divisor % remainder);
    }
    divisor *= denominator.signum();
    Ok(match (narrow(numerator / divisor)?, narrow(denominator / divisor)?) {
        (whole, 1) => Value::Int(whole),
        reduced => Value::Ratio(Rc::new(reduced)),
    })
}

#[inline]
fn combine(
    a: &Value,
    b: &Value,
    exact: fn(Fraction, Fraction) -> Fraction,
    inexact: fn(f64, f64) -> f64,
) -> Result {
    match (fraction(a), fraction(b)) {
        (Some(a), Some(b)) => {
            let (numerator, denominator) = exact(a, b);
            ratio(numerator, denominator)
        }
        _ => Ok(inexact(to_float(a)?, to_float(b)?).into()),
    }
}

pub fn add(a: &Value, b: &Value) -> Result {
    combine(a, b, |(a, b), (c, d)| (a * d + c * b, b * d), |a, b| a + b)
}

pub fn subtract(a: &Value, b: &Value) -> Result {
    combine(a, b, |(a, b), (c, d)| (a * d - c * b, b * d), |a, b| a - b)
}

pub fn multiply(a: &Value, b: &Value) -> Result {
    combine(a, b, |(a, b), (c, d)| (a * c, b * d), |a, b| a * b)
}

pub fn divide(a: &Value, b: &Value) -> Result {
    combine(a, b, |(a, b), (c, d)| (a * d, b * c), |a, b| a / b)
}

/// The quotient rounded down, and the remainder that goes with it, which has the divisor's sign.
pub fn floored_division(dividend: i64, divisor: i64) -> Result<(i64, i64)> {
    if divisor == 0 {
        return Err(division_by_zero());
    }
    let (quotient, remainder) =
        (dividend.checked_div(divisor).ok_or_else(overflow)?, dividend % divisor);
    let rounded_up = remainder != 0 && (remainder < 0) != (divisor < 0);
    Ok(if rounded_up { (quotient - 1, remainder + divisor) } else { (quotient, remainder) })
}

/// Exact if the base is exact and the exponent is an integer.
pub fn power(base: &Value, exponent: &Value) -> Result {
    let (Some((numerator, denominator)), &Value::Int(exponent)) = (fraction(base), exponent) else {
        return Ok(to_float(base)?.powf(to_float(exponent)?).into());
    };
    // Only 0, 1 and -1 survive an exponent this large, and for them only its parity matters.
    let times =
        u32::try_from(exponent.unsigned_abs()).unwrap_or(256 + u32::from(exponent % 2 != 0));
    let raise = |number: i128| {
        number.checked_pow(times).filter(|&power| power != i128::MIN).ok_or_else(overflow)
    };
    let (top, bottom) = (raise(numerator)?, raise(denominator)?);
    if exponent < 0 { ratio(bottom, top) } else { ratio(top, bottom) }
}

/// The order of two numbers by value, or `None` if one is NaN.
#[inline]
pub fn compare(a: &Value, b: &Value) -> Result<Option<Ordering>> {
    Ok(match (a, b, fraction(a), fraction(b)) {
        (Value::Int(a), Value::Int(b), ..) => Some(a.cmp(b)),
        (.., Some((a, b)), Some((c, d))) => Some((a * d).cmp(&(c * b))),
        _ => to_float(a)?.partial_cmp(&to_float(b)?),
    })
}
