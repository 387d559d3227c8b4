//! The list methods that send a message for each element: mapping, testing, folding, sorting
//! and zipping.

use super::errors::{could_not_find, empty_list, not_understood};
use super::lists::append;
use super::messages::{PARTICLE, TUPLE, call_with, is_hole};
use super::numbers::{max, min};
use crate::engine::error::{Kind, Result};
use crate::engine::eval::{Machine, Native};
use crate::engine::kernel::{build, fold, number, search, slice, sort};
use crate::engine::limits::tick;
use crate::engine::value::{Items, Value, Word};

pub static NATIVES: &[Native] = &[
    Native::new("map:", 2..=2, |machine, args| {
        let change = |element| call_with(machine, &args[1], element);
        Ok(fold::map(args[0].array()?.iter(), change)?.into())
    }),
    Native::new("filter:", 2..=2, |machine, args| Ok(filter(machine, args)?.into())),
    Native::new("all?:", 2..=2, |machine, args| {
        Ok((filter(machine, args)?.len() == args[0].array()?.len()).into())
    }),
    Native::new("any?:", 2..=2, |machine, args| Ok((!filter(machine, args)?.is_empty()).into())),
    Native::new("take-while:", 2..=2, |machine, args| {
        let count = count_while(machine, args)?;
        slice::cut(&mut args[0], 0..count)
    }),
    Native::new("drop-while:", 2..=2, |machine, args| {
        let count = count_while(machine, args)?;
        slice::cut(&mut args[0], count..usize::MAX)
    }),
    Native::new("reduce:", 2..=2, |machine, args| {
        reduce(&args[0], |pair| machine.call(&args[1], pair))
    }),
    Native::new("reduce:with:", 3..=3, |machine, args| {
        let (list, seed) = (args[0].array()?.clone(), args[2].take());
        fold::left(list.iter(), seed, |pair| machine.call(&args[1], pair))
    }),
    Native::new("reduce-right:", 2..=2, |machine, args| {
        let mut elements = args[0].array()?.iter();
        let seed = elements.next_back().ok_or_else(empty_list)?;
        fold::right(elements, seed, |pair| machine.call(&args[1], pair))
    }),
    Native::new("reduce-right:with:", 3..=3, |machine, args| {
        let (list, seed) = (args[0].array()?.clone(), args[2].take());
        fold::right(list.iter(), seed, |pair| machine.call(&args[1], pair))
    }),
    Native::new("concat", 1..=1, |_, args| {
        fold::left(args[0].array()?.iter(), Items::default().into(), append)
    }),
    Native::new("sum", 1..=1, |_, args| total(&args[0], 0, "+", number::add)),
    Native::new("product", 1..=1, |_, args| total(&args[0], 1, "*", number::multiply)),
    Native::new("and", 1..=1, |_, args| Ok((!has_truth(&args[0], false)?).into())),
    Native::new("or", 1..=1, |_, args| Ok(has_truth(&args[0], true)?.into())),
    Native::new("sort-by:", 2..=2, |machine, args| {
        let mut items = args[0].take_items()?;
        sort::sort_bottom_up(&mut items, |later, earlier| {
            truth(&machine.call(&args[1], &mut [earlier.clone(), later.clone()])?)
        })?;
        Ok(items.into())
    }),
    Native::new("maximum", 1..=1, |_, args| reduce(&args[0], max)),
    Native::new("minimum", 1..=1, |_, args| reduce(&args[0], min)),
    Native::new("zip:", 2..=2, |_, args| Ok(build::transpose(&rows(args)?)?.into())),
    Native::new("zip:&zipper:", 3..=3, |machine, args| {
        let (rows, zipper) = (rows(args)?, &args[2]);
        if is_id(zipper) {
            return Ok(build::transpose(&rows)?.into());
        }
        Ok(build::zip_arrays(&rows, |column| machine.call(zipper, column))?.into())
    }),
];

/// The elements that a predicate accepts. It is asked about every one, and must give a Boolean.
fn filter(machine: &mut Machine, args: &[Value]) -> Result<Items> {
    fold::filter(args[0].array()?.iter(), |element| {
        truth(&call_with(machine, &args[1], element.clone())?)
    })
}

#[inline]
fn truth(value: &Value) -> Result<bool> {
    value.bool().map_err(|_| could_not_find("Boolean", value))
}

/// Whether a list holds the Boolean `wanted`. The elements before it must be Booleans too.
fn has_truth(list: &Value, wanted: bool) -> Result<bool> {
    Ok(search::find(list.array()?.iter(), |element| Ok(truth(element)? == wanted))?.is_some())
}

/// Folds with the arithmetic of `operator`, which an error names as the message that was sent.
fn total(list: &Value, seed: i64, operator: &str, combine: fn(&Value, &Value) -> Result) -> Result {
    fold::left(list.array()?.iter(), seed.into(), |pair| {
        tick()?;
        combine(&pair[0], &pair[1]).map_err(|error| match error.kind {
            Kind::Type => not_understood(operator, pair),
            _ => error,
        })
    })
}

/// How many elements come before the first for which a predicate gives anything but `True`.
fn count_while(machine: &mut Machine, args: &[Value]) -> Result<usize> {
    let list = args[0].array()?;
    let end = search::find(list.iter(), |element| {
        Ok(!matches!(call_with(machine, &args[1], element.clone())?, Value::Bool(Word::TRUE)))
    })?;
    Ok(end.map_or(list.len(), |(index, _)| index))
}

fn reduce(list: &Value, combine: impl FnMut(&mut [Value]) -> Result) -> Result {
    let mut elements = list.array()?.iter();
    let seed = elements.next().ok_or_else(empty_list)?;
    fold::left(elements, seed, combine)
}

/// The lists to zip: the receiver, and then the argument or each element of a tuple.
fn rows(args: &[Value]) -> Result<Vec<Value>> {
    args[0].array()?;
    let others = args[1].fields(&TUPLE).unwrap_or(&args[1..2]);
    match others.iter().find(|other| !matches!(other, Value::Array(_))) {
        Some(other) => Err(could_not_find("List", other)),
        None => Ok([&args[..1], others].concat()),
    }
}

fn is_id(zipper: &Value) -> bool {
    matches!(
        zipper.fields(&PARTICLE),
        Some([Value::Symbol(selector), _, receiver]) if selector.as_str() == "id" && is_hole(receiver)
    )
}
