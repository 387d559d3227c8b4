//! Sorting, merging, keeping lists sorted, and picking winners.

use std::cell::Cell;
use std::cmp::Ordering;

use super::compare::{is, ordered};
use super::lists::{car, cdr, firstn};
use super::sequences::{call_data, len, like, take_items, visited};
use super::{builtin, integer};
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::kernel::{fold, list, sort};
use crate::engine::value::{Items, Value};

pub static NATIVES: &[Native] = &[
    Native::new("sort", 2..=2, |machine, args| sorted(machine, &args[0].take(), &mut args[1])),
    Native::new("bestn", 3..=3, |machine, args| {
        let all = sorted(machine, &args[1].take(), &mut args[2])?;
        firstn(&args[0], &all)
    }),
    Native::new("median", 1..=1, |machine, args| {
        ranked(machine, &builtin(">"), &mut args[0], |length| length / 2)
    }),
    Native::new("med", 1..=ANY, |machine, args| {
        let compare = args.get(1).cloned().unwrap_or_else(|| builtin(">"));
        // Half of the length, rounded as `round` does.
        ranked(machine, &compare, &mut args[0], |length| length / 2 + usize::from(length % 4 == 3))
    }),
    Native::new("mergesort", 2..=2, mergesort),
    Native::new("merge", 3..=3, merge),
    Native::new("insert-sorted", 3..=3, |machine, args| {
        let (before, after) = split_for(machine, args, |_| false)?;
        list::onto(before, Value::cons(args[1].take(), after))
    }),
    Native::new("reinsert-sorted", 3..=3, |machine, args| {
        let (before, after) = split_for(machine, args, |old| is(old, &args[1]))?;
        let after = fold::filter(list::items(&after)?, |old| Ok(!is(old, &args[1])))?;
        list::onto(before, Value::cons(args[1].take(), list::of(after)?))
    }),
    Native::new("best", 2..=2, |machine, args| {
        let beats = |next: &_, leader: &_| machine.relates(&args[0], next, leader);
        Ok(fold::best(contenders(&args[1])?, beats)?.unwrap_or_default())
    }),
    Native::new("most", 2..=2, |machine, args| {
        let elements = contenders(&args[1])?;
        let scores =
            fold::map(&*elements, |element| machine.call(&args[0], &mut [element.clone()]))?;
        let scored = elements.iter().zip(&*scores);
        let winner = fold::best(scored, |next, leader| ordered(next.1, leader.1, Ordering::is_gt))?;
        Ok(winner.map_or(Value::Nil, |(element, _)| element.clone()))
    }),
];

/// Whether `later` must move before `earlier`. A comparison that holds both ways, as `<=` does
/// between equals, shows a tie, and ties keep their order.
#[inline(never)]
fn overtakes(
    machine: &mut Machine,
    compare: &Value,
    later: &Value,
    earlier: &Value,
) -> Result<bool> {
    Ok(machine.relates(compare, later, earlier)? && !machine.relates(compare, earlier, later)?)
}

fn sorted(machine: &mut Machine, compare: &Value, sequence: &mut Value) -> Result {
    let mut elements = take_items(sequence)?;
    // The commonest sorts ask nothing of the machine.
    let (ascends, descends) = (compare.is(&builtin("<")), compare.is(&builtin(">")));
    sort::sort(&mut elements, |later, earlier| match (later, earlier) {
        (Value::Int(later), Value::Int(earlier)) if ascends => Ok(later < earlier),
        (Value::Int(later), Value::Int(earlier)) if descends => Ok(later > earlier),
        _ => overtakes(machine, compare, later, earlier),
    })?;
    like(sequence, elements)
}

/// The element at `position(length)` among the sorted elements of `sequence`.
fn ranked(
    machine: &mut Machine,
    compare: &Value,
    sequence: &mut Value,
    position: fn(usize) -> usize,
) -> Result {
    let all = sorted(machine, compare, sequence)?;
    call_data(&all, &[integer(position(len(&all)?))])
}

/// Sorts the list's own cells. In a run of two, which is the only place where two cells meet that
/// have not been compared yet, their contents change places instead.
fn mergesort(machine: &mut Machine, args: &mut [Value]) -> Result {
    if len(&args[1])? < 2 {
        return Ok(args[1].take());
    }
    let mut cells =
        Vec::from_iter(cells(&args[1])?.into_iter().map(|cell| (cell, Cell::new(false))));
    sort::sort(&mut cells, |(later, later_compared), (earlier, earlier_compared)| {
        let is_run_of_two = !later_compared.replace(true) & !earlier_compared.replace(true);
        let (second, first) = (car(later)?, car(earlier)?);
        let overtakes = overtakes(machine, &args[0], &second, &first)?;
        if overtakes && is_run_of_two {
            earlier.pair()?.set_head(second);
            later.pair()?.set_head(first);
        }
        Ok(overtakes && !is_run_of_two)
    })?;
    link(cells.into_iter().map(|(cell, _)| cell))
}

fn merge(machine: &mut Machine, args: &mut [Value]) -> Result {
    if let [_, Value::Nil, only] | [_, only, Value::Nil] = args {
        return Ok(only.take());
    }
    let mut both = cells(&args[1])?;
    let middle = both.len();
    both.extend_from_slice(&cells(&args[2])?)?;
    sort::merge(&mut both, middle, |later, earlier| {
        overtakes(machine, &args[0], &car(later)?, &car(earlier)?)
    })?;
    link(both.into_iter())
}

/// The pairs that make up a proper list.
fn cells(list: &Value) -> Result<Items> {
    let mut rest = list::iter(list);
    let cells = fold::map(std::iter::from_fn(|| rest.next_cell()), |cell| Ok(Value::Pair(cell)))?;
    rest.finish().map(|()| cells)
}

/// Makes one list of `cells`, by changing their tails.
fn link(cells: impl DoubleEndedIterator<Item = Value>) -> Result {
    fold::right(cells, Value::Nil, |step| {
        let tail = step[1].take();
        step[0].pair()?.set_tail(tail);
        Ok(step[0].take())
    })
}

/// Takes `[compare, new, list]`, and parts the list before the first element that `new` beats. The
/// elements up to there that are `dropped` are left out, uncompared.
fn split_for(
    machine: &mut Machine,
    args: &[Value],
    dropped: impl Fn(&Value) -> bool,
) -> Result<(Items, Value)> {
    let (mut before, mut rest) = (Items::default(), list::iter(&args[2]));
    while let Some(cell) = rest.next_cell() {
        let old = cell.head();
        if dropped(&old) {
            continue;
        }
        if machine.relates(&args[0], &args[1], &old)? {
            return Ok((before, Value::Pair(cell)));
        }
        before.push(old)?;
    }
    rest.finish().map(|()| (before, Value::Nil))
}

/// The head of a list, and what `each` visits in its tail.
fn contenders(list: &Value) -> Result<Items> {
    let mut elements = visited(&cdr(list)?)?;
    if !list.is_nil() {
        elements.push_front(car(list)?)?;
    }
    Ok(elements)
}
