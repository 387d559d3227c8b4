//! The builtins that call a function, most of them on each element of an array.

use crate::engine::error::{Error, Result};
use crate::engine::eval::{Machine, Native};
use crate::engine::kernel::{fold, search, set};
use crate::engine::value::{Array, Table, Value};

pub static NATIVES: &[Native] = &[
    Native::new("map", 2..=2, |machine, args| {
        let (array, change) = array_and_function(args)?;
        Ok(fold::map(array.iter(), |element| machine.call(change, &mut [element]))?.into())
    }),
    Native::new("filter", 2..=2, |machine, args| {
        let (array, keep) = array_and_function(args)?;
        Ok(fold::filter(array.iter(), |element| machine.test(keep, &mut [element.clone()]))?.into())
    }),
    Native::new("reduce", 3..=3, |machine, args| {
        let (array, seed) = (args[0].array()?.clone(), args[2].take());
        match &args[1] {
            combine @ Value::Function(_) => {
                fold::left(array.iter(), seed, |pair| machine.call(combine, pair))
            }
            other => Err(Error::not("a function written with `f`", other)),
        }
    }),
    Native::new("partition", 2..=2, |machine, args| {
        let (array, key) = array_and_function(args)?;
        let groups = set::group(array.iter(), |element| machine.call(key, &mut [element.clone()]))?;
        Ok(groups.map(|(_, group)| Value::from(group)).collect())
    }),
    Native::new("every", 2..=2, |machine, args| {
        let (array, test) = array_and_function(args)?;
        // ABS asks about every element, even after one has failed.
        let ask = |all: bool, element| Ok(machine.test(test, &mut [element])? && all);
        array.iter().try_fold(true, ask).map(Value::from)
    }),
    Native::new("some", 2..=2, |machine, args| Ok(first_passing(machine, args)?.is_some().into())),
    Native::new("find", 2..=2, |machine, args| {
        let found = match &args[1] {
            Value::Table(wanted) => first_with(args[0].array()?, wanted)?,
            _ => first_passing(machine, args)?,
        };
        Ok(found.map_or(Value::Nil, |(_, element)| element))
    }),
    Native::new("call", 2..=2, apply),
];

/// Calls a function with the elements of an array as its arguments.
pub fn apply(machine: &mut Machine, args: &mut [Value]) -> Result {
    if !args[0].is_function() {
        return Err(Error::not("a function", &args[0]));
    }
    let arguments = args[1].take_items()?;
    machine.tail_call(args[0].take(), arguments)
}

fn array_and_function(args: &[Value]) -> Result<(&Array, &Value)> {
    match (args[0].array()?, &args[1]) {
        (array, function) if function.is_function() => Ok((array, function)),
        (_, other) => Err(Error::not("a function", other)),
    }
}

fn first_passing(machine: &mut Machine, args: &[Value]) -> Result<Option<(usize, Value)>> {
    let (array, test) = array_and_function(args)?;
    search::find(array.iter(), |element| machine.test(test, &mut [element.clone()]))
}

/// The first hash that has all the `wanted` pairs.
fn first_with(array: &Array, wanted: &Table) -> Result<Option<(usize, Value)>> {
    search::find(array.iter(), |element| {
        let Value::Table(hash) = element else { return Ok(false) };
        Ok(wanted.entries().iter().all(|(key, value)| hash.entries().get(key) == Some(value)))
    })
}
