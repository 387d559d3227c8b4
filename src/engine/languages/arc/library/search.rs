//! Finding elements, and lists as sets.

use super::super::truth;
use super::compare::{is, ordered};
use super::lists::{car, cdr, cons_if};
use super::numbers::plus;
use super::sequences::{Elements, items, len, like, take_visited};
use super::{apply_test, integer, passes};
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::kernel::{fold, list, number, search, set};
use crate::engine::limits::tick;
use crate::engine::value::{Items, Value};

pub static NATIVES: &[Native] = &[
    Native::new("some", 2..=2, |machine, args| {
        first_true(&args[1], |element| apply_test(machine, &args[0], element))
    }),
    Native::new("all", 2..=2, |machine, args| {
        let fails = |element: &_| Ok(!passes(machine, &args[0], element)?);
        Ok(truth(!any(&args[1], fails)?))
    }),
    Native::new("find", 2..=2, |machine, args| {
        first_true(&args[1], |element| Ok(when(passes(machine, &args[0], element)?, element)))
    }),
    Native::new("pos", 2..=ANY, |machine, args| pos(machine, &args[0], &args[1], args.get(2))),
    Native::new("before", 3..=ANY, |machine, args| {
        let mut pos = |test| pos(machine, test, &args[2], args.get(3));
        Ok(truth(match (pos(&args[0])?, pos(&args[1])?) {
            (Value::Nil, _) => false,
            (_, Value::Nil) => true,
            (first, second) => ordered(&first, &second, std::cmp::Ordering::is_lt)?,
        }))
    }),
    Native::new("reclist", 2..=2, |machine, args| {
        first_true_tail(&args[1], |tail| machine.call(&args[0], &mut [tail.clone()]))
    }),
    Native::new("recstring", 2..=ANY, |machine, args| {
        let start = args.get(2).map_or(Ok(0), Value::int)?;
        let found = search::find_map(start..len(&args[1])? as i64, |index| {
            Ok(Some(machine.call(&args[0], &mut [index.into()])?).filter(|result| !result.is_nil()))
        });
        found.map(Option::unwrap_or_default)
    }),
    Native::new("mem", 2..=2, |machine, args| {
        first_true_tail(&args[1], |tail| Ok(when(passes(machine, &args[0], &car(tail)?)?, tail)))
    }),
    Native::new("mismatch", 2..=2, |_, args| mismatch(&args[0], &args[1])),
    Native::new("assoc", 2..=2, |_, args| assoc(&args[0], &args[1])),
    Native::new("alref", 2..=2, |_, args| car(&cdr(&assoc(&args[1], &args[0])?)?)),
    Native::new("adjoin", 2..=ANY, |machine, args| {
        let present = any(&args[1], |element| match args.get(2) {
            Some(same) => machine.test(same, &mut [args[0].clone(), element.clone()]),
            None => Ok(args[0] == *element),
        })?;
        Ok(cons_if(!present, args))
    }),
    Native::new("dedup", 1..=1, |_, args| {
        let elements = take_visited(&mut args[0])?;
        list::of(set::unique(&elements)?)
    }),
    Native::new("union", 3..=3, |machine, args| {
        let new = unmatched(machine, &args[0], &items(&args[1])?, items(&args[2])?)?;
        plus(&[args[1].clone(), like(&args[2], new)?])
    }),
];

fn when(holds: bool, value: &Value) -> Value {
    if holds { value.clone() } else { Value::Nil }
}

/// How many elements come before the first that is `wanted`.
fn find(
    mut elements: Elements,
    wanted: impl FnMut(&Value) -> Result<bool>,
) -> Result<Option<usize>> {
    match search::find(&mut elements, wanted)? {
        Some((index, _)) => Ok(Some(index)),
        None => elements.finish().map(|()| None),
    }
}

fn any(sequence: &Value, wanted: impl FnMut(&Value) -> Result<bool>) -> Result<bool> {
    Ok(find(Elements::of(sequence)?, wanted)?.is_some())
}

/// The first result of `probe` on an element that is not `nil`.
fn first_true(sequence: &Value, mut probe: impl FnMut(&Value) -> Result) -> Result {
    let mut result = Value::Nil;
    any(sequence, |element| {
        result = probe(element)?;
        Ok(!result.is_nil())
    })?;
    Ok(result)
}

/// Like [`first_true`], on the list and then each of its tails, a dotted one included.
fn first_true_tail(list: &Value, mut probe: impl FnMut(&Value) -> Result) -> Result {
    let mut tail = list.clone();
    while !tail.is_nil() {
        tick()?;
        match probe(&tail)? {
            Value::Nil => tail = cdr(&tail)?,
            result => return Ok(result),
        }
    }
    Ok(Value::Nil)
}

fn pos(machine: &mut Machine, test: &Value, sequence: &Value, start: Option<&Value>) -> Result {
    let start = start.unwrap_or(&Value::Int(0));
    let elements = Elements::starting_at(sequence, start)?;
    let offset = find(elements, |element| passes(machine, test, element))?;
    offset.map_or(Ok(Value::Nil), |offset| number::add(start, &integer(offset)))
}

/// The second sequence is read only as far as it matches.
fn mismatch(first: &Value, second: &Value) -> Result {
    let (first, mut matched) = (items(first)?, 0);
    let differs = any(second, |other| {
        let same = first.get(matched).is_some_and(|element| is(element, other));
        matched += usize::from(same);
        Ok(!same)
    })?;
    Ok(when(differs || matched < first.len(), &integer(matched)))
}

fn assoc(key: &Value, entries: &Value) -> Result {
    let mut entries = list::iter(entries);
    let found = entries.find(|entry| matches!(entry, Value::Pair(pair) if is(&pair.head(), key)));
    entries.into_rest().map(|_| found.unwrap_or_default())
}

/// The `candidates` that are the `same` as none of `known`.
fn unmatched(
    machine: &mut Machine,
    same: &Value,
    known: &[Value],
    candidates: Items,
) -> Result<Items> {
    // Hashing agrees with `iso`, and `is` differs from that only on pairs.
    let has_pairs = || known.iter().any(|element| matches!(element, Value::Pair(_)));
    if let Value::Native(same) = same
        && (same.name() == "iso" || same.name() == "is" && !has_pairs())
    {
        return set::without(&candidates, known);
    }
    fold::filter(candidates, |candidate| {
        let matches = |old: &&Value| machine.test(same, &mut [(*old).clone(), candidate.clone()]);
        Ok(search::find(known, matches)?.is_none())
    })
}
