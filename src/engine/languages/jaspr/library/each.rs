//! Calls a function on every element. All the calls start at once, even if some of them block.

use super::super::is_true;
use super::{bad_args, natural, number, when_ready};
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::kernel::set::Groups;
use crate::engine::kernel::{build, fold};
use crate::engine::limits::tick;
use crate::engine::value::{Entries, Items, Value};

pub static NATIVES: &[Native] = &[
    Native::new("map", 2..=ANY, |machine, args| Ok(map(machine, args)?.into())),
    Native::new("mapcat flatMap", 2..=ANY, |machine, args| {
        with_results(machine, args, |arrays, _| Ok(build::join(&arrays, &[])?.into()))
    }),
    Native::new("forEach", 2..=ANY, |machine, args| {
        with_results(machine, args, |_, _| Ok(Value::Nil))
    }),
    Native::new("makeArray", 2..=2, |machine, args| make(machine, &args[0], natural(&args[1])?)),
    Native::new("p.arrayMake", 2..=2, |machine, args| {
        make(machine, &args[0], args[1].float()? as usize)
    }),
    Native::new("filter", 2..=2, |machine, args| {
        with_results(machine, args, |verdicts, array| {
            select(&verdicts, true, array.array()?.iter())
        })
    }),
    Native::new("reject", 2..=2, |machine, args| {
        with_results(machine, args, |verdicts, array| {
            select(&verdicts, false, array.array()?.iter())
        })
    }),
    Native::new("indexesWhere indicesWhere", 2..=2, |machine, args| {
        with_results(machine, args, |verdicts, _| select(&verdicts, true, (0..).map(number)))
    }),
    Native::new("count", 2..=2, |machine, args| {
        with_results(machine, args, |verdicts, _| {
            Ok(number(verdicts.iter().filter(|it| is_true(it)).count()))
        })
    }),
    Native::new("countBy", 2..=2, |machine, args| {
        grouped(machine, args, |group| number(group.len()))
    }),
    Native::new("groupBy", 2..=2, |machine, args| grouped(machine, args, Value::from)),
    Native::new("reduce fold reduceLeft foldLeft", 3..=3, |machine, args| {
        let array = args[2].array()?.clone();
        fold::left(array.iter(), args[1].take(), |pair| machine.call(&args[0], pair))
    })
    .lazy(1..=1),
    Native::new("reduceRight foldRight", 3..=3, |machine, args| {
        let array = args[2].array()?.clone();
        fold::right(array.iter(), args[1].take(), |pair| machine.call(&args[0], pair))
    })
    .lazy(1..=1),
    Native::new("unfold", 2..=2, |machine, args| {
        let step = machine.call(&args[0].clone(), &mut args[1..])?;
        unfold(machine, args[0].take(), step, Items::default())
    })
    .lazy(1..=1),
];

/// The results of the function `args[0]` on the elements of the arrays after it.
fn map(machine: &mut Machine, args: &[Value]) -> Result<Items> {
    match args {
        [function, array] => {
            fold::map(array.array()?.iter(), |element| machine.call(function, &mut [element]))
        }
        _ => build::zip_arrays(&args[1..], |column| machine.call(&args[0], column)),
    }
}

/// Gives the result of `finish` on the results of [`map`], when they are there, and the array.
fn with_results(
    machine: &mut Machine,
    args: &[Value],
    finish: fn(Items, &Value) -> Result,
) -> Result {
    let (results, array) = (map(machine, args)?, args[1].clone());
    when_ready(machine, results, move |results| finish(results, &array))
}

fn make(machine: &mut Machine, function: &Value, count: usize) -> Result {
    Ok(build::generate(count, |index| machine.call(function, &mut [number(index)]))?.into())
}

/// The candidates whose verdict has the `wanted` truth.
pub fn select(verdicts: &[Value], wanted: bool, candidates: impl Iterator<Item = Value>) -> Result {
    let chosen = verdicts.iter().zip(candidates).filter(|(verdict, _)| is_true(verdict) == wanted);
    Ok(fold::map(chosen, |(_, candidate)| Ok(candidate))?.into())
}

/// A key is kept only from the first that is not a string yet, so few keys take little memory.
fn grouped(machine: &mut Machine, args: &[Value], summary: fn(Items) -> Value) -> Result {
    let (array, mut groups) = (args[1].array()?.clone(), Groups::default());
    let mut late_keys = Items::default();
    for element in array.iter() {
        match machine.call(&args[0], &mut [element.clone()])? {
            key @ Value::Str(_) if late_keys.is_empty() => groups.add(key, element)?,
            key => late_keys.push(key)?,
        }
    }
    when_ready(machine, late_keys, move |keys| {
        let elements = array.items();
        let late = &elements[elements.len() - keys.len()..];
        for (key, element) in keys.into_iter().zip(late) {
            key.str()?;
            groups.add(key, element.clone())?;
        }
        Ok(Entries::from_iter(groups.finish().map(|(key, group)| (key, summary(group)))).into())
    })
}

/// Goes on from `step`, the function's latest result, with `items` yielded so far.
fn unfold(machine: &mut Machine, function: Value, mut step: Value, mut items: Items) -> Result {
    while machine.has_arrived(&mut step) {
        tick()?;
        if !is_true(&step) {
            return Ok(items.into());
        }
        let Ok([element, seed]) = <[Value; 2]>::try_from(step.array()?.items().to_vec()) else {
            return Err(bad_args("not an element and a seed").about(step));
        };
        items.push(element)?;
        step = machine.call(&function, &mut [seed])?;
    }
    machine.then(step, |machine, step| unfold(machine, function, step, items))
}
