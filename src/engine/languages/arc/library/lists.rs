//! Pairs, and the functions that build lists and take them apart.

use std::num::NonZero;

use super::super::truth;
use super::compare::{is, ordered};
use super::types::increment;
use super::{count, store};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Intrinsic, Machine, Native};
use crate::engine::kernel::{build, fold, list, slice, tree};
use crate::engine::limits::tick;
use crate::engine::value::{Items, Value};

pub static NATIVES: &[Native] = &[
    Native::new("car", 1..=1, |_, args| car(&args[0])).intrinsic(Intrinsic::Head),
    Native::new("cdr", 1..=1, |_, args| cdr(&args[0])).intrinsic(Intrinsic::Tail),
    Native::new("caar", 1..=1, |_, args| car(&car(&args[0])?)),
    Native::new("cadr", 1..=1, |_, args| car(&cdr(&args[0])?)),
    Native::new("cddr", 1..=1, |_, args| cdr(&cdr(&args[0])?)),
    Native::new("carif", 1..=1, |_, args| match &args[0] {
        Value::Pair(pair) => Ok(pair.head()),
        atom => Ok(atom.clone()),
    }),
    Native::new("caris", 2..=2, |_, args| {
        Ok(truth(matches!(&args[0], Value::Pair(pair) if is(&pair.head(), &args[1]))))
    }),
    Native::new("single", 1..=1, |_, args| {
        Ok(truth(matches!(&args[0], Value::Pair(pair) if pair.tail().is_nil())))
    }),
    Native::new("scar", 2..=2, |_, args| match &args[0] {
        Value::Pair(_) | Value::Chars(_) => store(&args[0], &Value::Int(0), args[1].clone()),
        other => Err(Error::not("a pair", other)),
    }),
    Native::new("scdr", 2..=2, |_, args| {
        args[0].pair()?.set_tail(args[1].clone());
        Ok(args[1].take())
    }),
    Native::new("cons", 2..=2, |_, args| Ok(cons_if(true, args))).intrinsic(Intrinsic::Cons),
    Native::new("consif", 2..=2, |_, args| Ok(cons_if(!args[0].is_nil(), args))),
    Native::new("conswhen", 3..=3, |machine, args| {
        Ok(cons_if(machine.test(&args[0], &mut [args[1].clone()])?, &mut args[1..]))
    }),
    Native::new("list", 0..=ANY, |_, args| list::of(args.iter_mut().map(Value::take))),
    Native::new("copylist", 1..=1, |_, args| join(args, Value::Nil)),
    Native::new("join", 0..=ANY, |_, args| join(args, Value::Nil)),
    Native::new("range", 2..=2, |_, args| range(&args[0], &args[1])),
    Native::new("firstn", 2..=2, |_, args| firstn(&args[0], &args[1])),
    Native::new("nthcdr", 2..=2, |_, args| nthcdr(&args[0], &args[1])),
    Native::new("last", 1..=1, |_, args| {
        let mut elements = list::iter(&args[0]);
        let last = elements.by_ref().last();
        elements.finish().map(|()| last.unwrap_or_default())
    }),
    Native::new("rev", 1..=1, |_, args| list::drain(&mut args[0]).reverse()),
    Native::new("flat", 0..=ANY, |_, args| {
        let mut atoms = Items::default();
        args.iter().try_for_each(|tree| tree::flatten(tree, usize::MAX, &mut atoms))?;
        list::of(atoms)
    }),
    Native::new("intersperse", 2..=2, |_, args| {
        let mut all = Items::default();
        for element in list::items(&args[1])? {
            if all.is_empty() {
                all.push(element)?;
            } else {
                all.extend_from_slice(&[copy_tree(&args[0])?, copy_tree(&element)?])?;
            }
        }
        list::of(all)
    }),
    Native::new("pair", 1..=ANY, pair),
    Native::new("tuples", 1..=ANY, |_, args| {
        groups(&args[0], args.get(1).unwrap_or(&Value::Int(2)), list::of)
    }),
];

#[inline]
pub fn car(list: &Value) -> Result {
    match list {
        Value::Pair(pair) => Ok(pair.head()),
        Value::Nil => Ok(Value::Nil),
        _ => Err(Error::not("a list", list)),
    }
}

#[inline]
pub fn cdr(list: &Value) -> Result {
    match list {
        Value::Pair(pair) => Ok(pair.tail()),
        _ => car(list),
    }
}

/// Takes `[head, tail]`, and gives their pair if `wanted`, else the tail.
#[inline]
pub fn cons_if(wanted: bool, parts: &mut [Value]) -> Value {
    if wanted { Value::cons(parts[0].take(), parts[1].take()) } else { parts[1].take() }
}

/// New cells with the elements of all the `lists`, leading to `tail`.
pub fn join(lists: &[Value], tail: Value) -> Result {
    lists.iter().try_rfold(tail, |tail, list| list::onto(list::items(list)?, tail))
}

/// Joins lists as `+` does, with a copy of every pair inside them.
pub fn append(lists: &[Value]) -> Result {
    lists.iter().try_rfold(Value::Nil, |tail, list| {
        list::onto(fold::map(list::items(list)?, |element| copy_tree(&element))?, tail)
    })
}

fn copy_tree(tree: &Value) -> Result {
    tree::copy(tree, copy_tree)
}

/// A new list of the first `n` elements, or `list` itself if `n` is `nil`.
pub fn firstn(n: &Value, list: &Value) -> Result {
    if n.is_nil() { Ok(list.clone()) } else { first_wanted(count(n)?, list, |_| Ok(true)) }
}

/// The first `count` elements that are `wanted`. What lies beyond them is not looked at.
pub fn first_wanted(
    count: usize,
    list: &Value,
    mut wanted: impl FnMut(&Value) -> Result<bool>,
) -> Result {
    let (mut elements, mut kept) = (list::iter(list), Items::default());
    while kept.len() < count {
        match elements.next() {
            Some(element) if wanted(&element)? => kept.push(element)?,
            Some(_) => {}
            None => return elements.finish().and_then(|()| list::of(kept)),
        }
    }
    list::of(kept)
}

pub fn nthcdr(n: &Value, list: &Value) -> Result {
    if n.is_nil() { Ok(list.clone()) } else { skip(count(n)?, list) }
}

/// What follows the first `count` elements.
pub fn skip(count: usize, list: &Value) -> Result {
    let mut elements = list::iter(list);
    if (0..count).all(|_| elements.next_cell().is_some()) {
        elements.into_rest()
    } else {
        elements.finish().map(|()| Value::Nil)
    }
}

fn range(start: &Value, end: &Value) -> Result {
    if let (&Value::Int(start), &Value::Int(end)) = (start, end) {
        let count = slice::count(end.saturating_sub(start).saturating_add(1));
        return list::of(build::terms(start, 1, count));
    }
    let (mut items, mut next) = (Items::default(), start.clone());
    while !ordered(&next, end, std::cmp::Ordering::is_gt)? {
        tick()?;
        let successor = increment(&next, &Value::Int(1))?;
        items.push(std::mem::replace(&mut next, successor))?;
    }
    list::of(items)
}

fn pair(machine: &mut Machine, args: &mut [Value]) -> Result {
    groups(&args[0], &Value::Int(2), |mut group| match args.get(1) {
        Some(function) if group.len() == 2 => machine.call(function, &mut group),
        _ => list::of(group),
    })
}

fn groups(list: &Value, size: &Value, wrap: impl FnMut(Items) -> Result) -> Result {
    if list.is_nil() {
        return Ok(Value::Nil);
    }
    let too_small = || Error::new(Kind::Range, "the size must be above zero").about(size.clone());
    let size = NonZero::new(count(size)?).ok_or_else(too_small)?;
    list::of(slice::chunks(&list::items(list)?, size, wrap)?)
}
