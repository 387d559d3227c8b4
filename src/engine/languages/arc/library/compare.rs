//! Equality and order.

use std::cmp::Ordering;

use super::super::{name_of, truth};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Intrinsic, Native};
use crate::engine::kernel::{fold, list, number};
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("no", 1..=1, |_, args| Ok(truth(args[0].is_nil()))).intrinsic(Intrinsic::IsNil),
    Native::new("is", 0..=ANY, |_, args| Ok(truth(args.array_windows().all(|[a, b]| is(a, b)))))
        .intrinsic(Intrinsic::Equal),
    Native::new("isnt", 2..=2, |_, args| Ok(truth(!is(&args[0], &args[1]))))
        .intrinsic(Intrinsic::Unequal),
    Native::new("iso", 2..=2, |_, args| Ok(truth(args[0] == args[1]))).intrinsic(Intrinsic::Equal),
    Native::new("<", 0..=ANY, |_, args| chain(args, Ordering::is_lt)).intrinsic(Intrinsic::Less),
    Native::new(">", 0..=ANY, |_, args| chain(args, Ordering::is_gt)).intrinsic(Intrinsic::Greater),
    Native::new("<=", 0..=ANY, |_, args| chain(args, Ordering::is_le)).intrinsic(Intrinsic::AtMost),
    Native::new(">=", 0..=ANY, |_, args| chain(args, Ordering::is_ge))
        .intrinsic(Intrinsic::AtLeast),
    Native::new("min", 0..=ANY, |_, args| extreme(args, Ordering::is_lt)),
    Native::new("max", 0..=ANY, |_, args| extreme(args, Ordering::is_gt)),
];

/// Identity, except that strings go by their text.
#[inline]
pub fn is(a: &Value, b: &Value) -> bool {
    if matches!(a, Value::Chars(_)) { a == b } else { a.is(b) }
}

/// Whether two numbers, strings, characters or symbols are in the `wanted` order.
#[inline]
pub fn ordered(a: &Value, b: &Value, wanted: fn(Ordering) -> bool) -> Result<bool> {
    use Value::{Char, Chars, Float, Int, Ratio};
    let order = match (a, b) {
        (Int(_) | Ratio(_) | Float(_), Int(_) | Ratio(_) | Float(_)) => number::compare(a, b)?,
        (Chars(a), Chars(b)) => Some(a.iter().cmp(b.iter())),
        (Char(a), Char(b)) => Some(a.get().cmp(&b.get())),
        _ if let (Some(a), Some(b)) = (name_of(a), name_of(b)) => Some(a.cmp(b)),
        _ => {
            let both = list::of([a.clone(), b.clone()])?;
            return Err(Error::new(Kind::Type, "these have no order").about(both));
        }
    };
    Ok(order.is_some_and(wanted))
}

#[inline]
fn chain(values: &[Value], wanted: fn(Ordering) -> bool) -> Result {
    for [a, b] in values.array_windows() {
        if !ordered(a, b, wanted)? {
            return Ok(Value::Nil);
        }
    }
    Ok(truth(true))
}

fn extreme(values: &[Value], wins: fn(Ordering) -> bool) -> Result {
    Ok(fold::best(values, |next, leader| ordered(next, leader, wins))?.cloned().unwrap_or_default())
}
