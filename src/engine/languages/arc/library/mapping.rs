//! Mapping, filtering and folding.

use super::lists::{append, cdr, first_wanted, skip};
use super::sequences::{items, like, visited};
use super::{count, integer, passes};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::kernel::{build, fold, list, number};
use crate::engine::value::{Items, Value};

pub static NATIVES: &[Native] = &[
    Native::new("map1", 2..=2, |machine, args| map1(machine, &args[0].take(), &mut args[1])),
    Native::new("map", 1..=ANY, |machine, args| map(machine, &args[0].take(), &mut args[1..])),
    Native::new("mappend", 1..=ANY, |machine, args| {
        append(&list::items(&map(machine, &args[0].take(), &mut args[1..])?)?)
    }),
    Native::new("trues", 2..=2, |machine, args| {
        list::drain(&mut args[1]).rewrite(|element| {
            Ok(Some(machine.call(&args[0], &mut [element])?).filter(|result| !result.is_nil()))
        })
    }),
    Native::new("keep", 2..=2, |machine, args| select(machine, args, true)),
    Native::new("rem", 2..=2, |machine, args| select(machine, args, false)),
    Native::new("retrieve", 3..=3, |machine, args| {
        if args[0].is_nil() {
            return select(machine, &mut args[1..], true);
        }
        let wanted = |element: &Value| machine.test(&args[1], &mut [element.clone()]);
        first_wanted(count(&args[0])?, &args[2], wanted)
    }),
    Native::new("count", 2..=2, |machine, args| {
        let passed =
            fold::filter(visited(&args[1])?, |element| passes(machine, &args[0], element))?;
        Ok(integer(passed.len()))
    }),
    Native::new("sum", 2..=2, |machine, args| {
        fold::left(visited(&args[1])?, Value::Int(0), |step| {
            let term = machine.call(&args[0], &mut step[1..])?;
            number::add(&step[0], &term)
        })
    }),
    Native::new("reduce", 2..=2, |machine, args| {
        if !matches!(cdr(&cdr(&args[1])?)?, Value::Pair(_)) {
            return machine.tail_call(args[0].take(), list::items(&args[1])?);
        }
        let mut elements = list::drain(&mut args[1]);
        let first = elements.next().unwrap_or_default();
        let total = fold::left(&mut elements, first, |step| machine.call(&args[0], step))?;
        elements.finish().map(|()| total)
    }),
    Native::new("rreduce", 2..=2, |machine, args| {
        let mut elements = list::drain(&mut args[1]).map_all(Ok)?;
        if elements.len() < 3 {
            return machine.tail_call(args[0].take(), elements);
        }
        let last = elements.pop().unwrap_or_default();
        fold::right(elements.into_iter(), last, |step| machine.call(&args[0], step))
    }),
];

fn map1(machine: &mut Machine, function: &Value, list: &mut Value) -> Result {
    list::drain(list).rewrite(|element| machine.call(function, &mut [element]).map(Some))
}

fn map(machine: &mut Machine, function: &Value, sequences: &mut [Value]) -> Result {
    if let Some(string) = sequences.iter().find(|sequence| matches!(sequence, Value::Chars(_))) {
        let rows = sequences.iter().map(items).collect::<Result<Vec<_>>>()?;
        let mut rows = Vec::from_iter(rows.iter().map(|row| row.iter().cloned()));
        return like(string, build::zip(&mut rows, |column| machine.call(function, column))?);
    }
    match sequences {
        [] => Ok(Value::Nil),
        [list] => map1(machine, function, list),
        lists => list::of(map_together(machine, function, lists)?),
    }
}

/// One list must end in `nil` where the mapping stops; how the others go on does not matter.
fn map_together(machine: &mut Machine, function: &Value, lists: &[Value]) -> Result<Items> {
    let mut rows = Vec::from_iter(lists.iter().map(list::iter));
    let results = build::zip(&mut rows, |column| machine.call(function, column))?;
    fold::map(rows, list::Iter::into_rest)?;
    let rests = fold::map(lists, |list| skip(results.len(), list))?;
    match rests.iter().find(|rest| !matches!(rest, Value::Pair(_))) {
        Some(tail) if !rests.iter().any(Value::is_nil) => Err(Error::not("a list", tail)),
        _ => Ok(results),
    }
}

/// Takes `[test, sequence]`, and gives the elements for which the test's outcome is `wanted`.
fn select(machine: &mut Machine, args: &mut [Value], wanted: bool) -> Result {
    let (test, mut sequence) = (args[0].take(), args[1].take());
    let mut selected = |element: &Value| Ok(passes(machine, &test, element)? == wanted);
    if let Value::Chars(_) = sequence {
        return like(&sequence, fold::filter(items(&sequence)?, selected)?);
    }
    list::drain(&mut sequence).rewrite(|element| Ok(selected(&element)?.then_some(element)))
}
