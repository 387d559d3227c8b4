//! Arithmetic, comparison and the functions of JavaScript's `Math`.

use super::whole;
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Depth, Intrinsic, Native};
use crate::engine::value::Value;

/// A function of one number.
macro_rules! unary {
    ($names:literal, $function:expr) => {
        Native::new($names, 1..=1, |_, args| Ok(args[0].float().map($function)?.into()))
    };
}

/// A function of two numbers.
macro_rules! binary {
    ($names:literal, $function:expr) => {
        Native::new($names, 2..=2, |_, args| {
            Ok(Value::from($function(args[0].float()?, args[1].float()?)))
        })
    };
}

/// A predicate that is false of all that is no number.
macro_rules! class {
    ($names:literal, $test:expr) => {
        Native::new($names, 1..=1, |_, args| Ok(args[0].float().is_ok_and($test).into()))
    };
}

pub static NATIVES: &[Native] = &[
    Native::new("add +", 0..=ANY, |_, args| sum(args)).intrinsic(Intrinsic::Add),
    Native::new("mul * × p.multiply", 0..=ANY, |_, args| product(args))
        .intrinsic(Intrinsic::Multiply),
    Native::new("sub p.subtract", 0..=ANY, |_, args| difference(args))
        .intrinsic(Intrinsic::Subtract),
    Native::new("minus - −", 1..=ANY, |_, args| match args {
        [only] => Ok((-only.float()?).into()),
        _ => difference(args),
    })
    .intrinsic(Intrinsic::Subtract),
    Native::new("sum ∑", 1..=1, |_, args| sum(&args[0].array()?.items())).needs(Depth::Elements),
    Native::new("product ∏", 1..=1, |_, args| product(&args[0].array()?.items()))
        .needs(Depth::Elements),
    Native::new("max", 0..=ANY, |_, args| extreme(args, f64::gt)),
    Native::new("min", 0..=ANY, |_, args| extreme(args, f64::lt)),
    Native::new("<", 0..=ANY, |_, args| ordered(args, f64::lt)).intrinsic(Intrinsic::Less),
    Native::new("<= ≤", 0..=ANY, |_, args| ordered(args, f64::le)).intrinsic(Intrinsic::AtMost),
    Native::new(">", 0..=ANY, |_, args| ordered(args, f64::gt)).intrinsic(Intrinsic::Greater),
    Native::new(">= ≥", 0..=ANY, |_, args| ordered(args, f64::ge)).intrinsic(Intrinsic::AtLeast),
    Native::new("kronecker δ", 2..=2, |_, args| Ok(f64::from(args[0] == args[1]).into()))
        .needs(Depth::Everything),
    binary!("div ÷ p.divide", |a, b| a / b),
    binary!("rem %", |a, b| a % b).intrinsic(Intrinsic::Remainder),
    binary!("mod", modulus).intrinsic(Intrinsic::Remainder),
    binary!("pow ** expt", f64::powf),
    binary!("atan2", f64::atan2),
    binary!("hypot", f64::hypot),
    unary!("inc", |x| x + 1.0),
    unary!("dec", |x| x - 1.0),
    unary!("neg p.negate", |x| -x),
    unary!("abs", f64::abs),
    unary!("sign", |x| if x == 0.0 { x } else { x.signum() }),
    unary!("floor", f64::floor),
    unary!("ceil", f64::ceil),
    unary!("round", |x| if x - x.floor() >= 0.5 { x.ceil() } else { x.floor() }),
    unary!("sqrt √", f64::sqrt),
    unary!("cbrt ∛", f64::cbrt),
    unary!("exp", f64::exp),
    unary!("log", f64::ln),
    unary!("log2", f64::log2),
    unary!("log10", f64::log10),
    unary!("sin", f64::sin),
    unary!("cos", f64::cos),
    unary!("tan", f64::tan),
    unary!("asin", f64::asin),
    unary!("acos", f64::acos),
    unary!("atan", f64::atan),
    unary!("sinh", f64::sinh),
    unary!("cosh", f64::cosh),
    unary!("tanh", f64::tanh),
    unary!("asinh", f64::asinh),
    unary!("acosh", f64::acosh),
    unary!("atanh", f64::atanh),
    unary!("pos?", |x| x > 0.0),
    unary!("neg?", |x| x < 0.0),
    unary!("even?", |x| (x / 2.0).fract() == 0.0),
    unary!("odd?", |x| (x / 2.0).fract().abs() == 0.5),
    class!("zero?", |x| x == 0.0),
    class!("finite?", f64::is_finite),
    class!("infinite?", f64::is_infinite),
    class!("NaN?", f64::is_nan),
    Native::new("integer?", 1..=1, |_, args| Ok(whole(&args[0]).is_some().into())),
];

fn fold<'a>(
    mut numbers: impl Iterator<Item = &'a Value>,
    seed: f64,
    combine: impl Fn(f64, f64) -> f64,
) -> Result {
    numbers.try_fold(seed, |result, next| Ok(combine(result, next.float()?))).map(Value::from)
}

fn sum(numbers: &[Value]) -> Result {
    fold(numbers.iter(), 0.0, |a, b| a + b)
}

fn product(numbers: &[Value]) -> Result {
    fold(numbers.iter(), 1.0, |a, b| a * b)
}

/// `a - (b - (c - …))`.
fn difference(numbers: &[Value]) -> Result {
    fold(numbers.iter().rev(), 0.0, |rest, first| first - rest)
}

/// NaN if there are no numbers, or if one of them is NaN.
fn extreme(numbers: &[Value], beats: fn(&f64, &f64) -> bool) -> Result {
    let first = numbers.first().map_or(Ok(f64::NAN), Value::float)?;
    fold(
        numbers.iter(),
        first,
        |best, next| if beats(&next, &best) || next.is_nan() { next } else { best },
    )
}

fn ordered(numbers: &[Value], holds: fn(&f64, &f64) -> bool) -> Result {
    let numbers: Vec<_> = numbers.iter().map(Value::float).collect::<Result<_>>()?;
    Ok(numbers.is_sorted_by(holds).into())
}

/// The remainder that has the divisor's sign.
fn modulus(dividend: f64, divisor: f64) -> f64 {
    let remainder = dividend % divisor;
    if remainder != 0.0 && (remainder < 0.0) != (divisor < 0.0) {
        remainder + divisor
    } else {
        remainder
    }
}
