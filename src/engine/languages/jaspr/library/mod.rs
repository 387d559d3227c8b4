//! Jaspr's functions and macros by topic, and the argument types that they share.

pub mod arrays;
pub mod calls;
mod channels;
mod chars;
pub mod dynamics;
mod each;
pub mod fibers;
pub mod macros;
mod numbers;
mod objects;
mod paths;
mod prelude;
mod search;
mod sets;
pub mod signals;
mod strings;
mod values;

pub use self::prelude::PRELUDE;
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{Depth, Library, Machine};
use crate::engine::value::{Items, Value};

pub static LIBRARY: Library = Library::new(&[
    arrays::NATIVES,
    calls::NATIVES,
    channels::NATIVES,
    chars::NATIVES,
    dynamics::NATIVES,
    each::NATIVES,
    fibers::NATIVES,
    macros::NATIVES,
    numbers::NATIVES,
    objects::NATIVES,
    paths::NATIVES,
    search::NATIVES,
    sets::NATIVES,
    signals::NATIVES,
    strings::NATIVES,
    values::NATIVES,
]);

/// The error for arguments that are wrong in some way other than their type.
pub fn bad_args(why: &'static str) -> Error {
    Error::new(Kind::Type, why)
}

/// The value, if it is a whole number. One past 64 bits becomes the nearest that fits.
#[inline]
fn whole(value: &Value) -> Option<i64> {
    let Value::Float(number) = value else { return None };
    let number = number.get();
    let whole = number as i64;
    (whole as f64 == number || number.fract() == 0.0).then_some(whole)
}

fn integer(value: &Value) -> Result<i64> {
    whole(value).ok_or_else(|| Error::not("an integer", value))
}

fn natural(value: &Value) -> Result<usize> {
    let natural = whole(value).and_then(|whole| usize::try_from(whole).ok());
    natural.ok_or_else(|| Error::not("a nonnegative integer", value))
}

#[inline]
fn number(count: usize) -> Value {
    Value::from(count as f64)
}

/// Gives the result of `next` on a callback's `results`, once none of them is pending.
fn when_ready(
    machine: &mut Machine,
    results: Items,
    next: impl FnOnce(Items) -> Result + 'static,
) -> Result {
    let results = machine.settle(results.into(), Depth::Elements)?;
    machine.then(results, |_, mut results| next(results.take_items()?))
}
