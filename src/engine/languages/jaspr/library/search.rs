//! Searches arrays. A predicate is tried on one element at a time, and no further than needed.

use std::ops::Range;

use super::super::is_true;
use super::each::select;
use super::sets::comparing;
use super::{natural, number};
use crate::engine::error::Result;
use crate::engine::eval::{Machine, Native};
use crate::engine::kernel::{fold, search, slice};
use crate::engine::value::Value;

use self::From::{Left, Right};

pub static NATIVES: &[Native] = &[
    Native::new("all? every? ∀", 2..=2, |machine, args| {
        until(machine, args, Left, false, |_, hit| Ok(hit.map_or(true.into(), |hit| hit.verdict)))
    }),
    Native::new("any? some? ∃", 2..=2, |machine, args| {
        until(machine, args, Left, true, |_, hit| Ok(hit.map_or(false.into(), |hit| hit.verdict)))
    }),
    Native::new("none? ∄", 2..=2, |machine, args| {
        until(machine, args, Left, true, |_, hit| Ok(hit.is_none().into()))
    }),
    Native::new("find 🔎", 2..=3, |machine, args| until(machine, args, Left, true, element)),
    Native::new("findLast 🔍", 2..=3, |machine, args| until(machine, args, Right, true, element)),
    Native::new("indexWhere", 2..=3, |machine, args| until(machine, args, Left, true, position)),
    Native::new("lastIndexWhere", 2..=3, |machine, args| {
        until(machine, args, Right, true, position)
    }),
    Native::new("takeWhile", 2..=2, |machine, args| {
        until(machine, args, Left, false, |array, hit| slice::cut(array, 0..start_of(hit)))
    }),
    Native::new("dropWhile", 2..=2, |machine, args| {
        until(machine, args, Left, false, |array, hit| slice::cut(array, start_of(hit)..usize::MAX))
    }),
    Native::new("takeRightWhile", 2..=2, |machine, args| {
        until(machine, args, Right, false, |array, hit| slice::cut(array, end_of(hit)..usize::MAX))
    }),
    Native::new("dropRightWhile", 2..=2, |machine, args| {
        until(machine, args, Right, false, |array, hit| slice::cut(array, 0..end_of(hit)))
    }),
    comparing("indexOf", 2..=3, |_, args| index_of(args, Left)),
    comparing("lastIndexOf", 2..=3, |_, args| index_of(args, Right)),
    comparing("indexesOf indicesOf", 2..=2, |_, args| {
        let verdicts =
            fold::map(args[1].array()?.iter(), |element| Ok((element == args[0]).into()))?;
        select(&verdicts, true, (0..).map(number))
    }),
];

/// The end at which a search begins.
#[derive(Clone, Copy)]
enum From {
    Left,
    Right,
}

/// The indexes that are yet to be tried.
struct Untried(From, Range<usize>);

impl Untried {
    /// For the arguments `target start array`, of which `start` is optional.
    fn new(args: &[Value], from: From) -> Result<Self> {
        let start = if let [_, start, _] = args { Some(natural(start)?) } else { None };
        let length = args[args.len() - 1].array()?.len();
        Ok(Self(
            from,
            match from {
                Left => start.unwrap_or(0)..length,
                Right => 0..start.map_or(length, |start| length.min(start.saturating_add(1))),
            },
        ))
    }
}

impl Iterator for Untried {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        match self.0 {
            Left => self.1.next(),
            Right => self.1.next_back(),
        }
    }
}

/// Where a search stopped, and what the predicate gave there.
struct Hit {
    index: usize,
    verdict: Value,
}

/// Makes the result from the array and the end of the search.
type Finish = fn(&mut Value, Option<Hit>) -> Result;

struct Search {
    predicate: Value,
    array: Value,
    untried: Untried,
    wanted: bool,
    finish: Finish,
}

/// Searches until the predicate's result has the `wanted` truth.
fn until(
    machine: &mut Machine,
    args: &mut [Value],
    from: From,
    wanted: bool,
    finish: Finish,
) -> Result {
    let untried = Untried::new(args, from)?;
    let array = args[args.len() - 1].take();
    Search { predicate: args[0].take(), array, untried, wanted, finish }.run(machine)
}

impl Search {
    fn run(mut self, machine: &mut Machine) -> Result {
        let stop = search::find_map(&mut self.untried, |index| {
            let element = self.array.array()?.get(index).unwrap_or_default();
            let mut verdict = machine.call(&self.predicate, &mut [element])?;
            let stops = !machine.has_arrived(&mut verdict) || is_true(&verdict) == self.wanted;
            Ok(stops.then_some(Hit { index, verdict }))
        })?;
        let Some(Hit { index, verdict }) = stop else {
            return (self.finish)(&mut self.array, None);
        };
        machine.then(verdict, move |machine, verdict| {
            if is_true(&verdict) == self.wanted {
                (self.finish)(&mut self.array, Some(Hit { index, verdict }))
            } else {
                self.run(machine)
            }
        })
    }
}

fn element(array: &mut Value, hit: Option<Hit>) -> Result {
    let array = array.array()?;
    Ok(hit.and_then(|hit| array.get(hit.index)).unwrap_or_default())
}

fn position(_: &mut Value, hit: Option<Hit>) -> Result {
    Ok(or_minus_one(hit.map(|hit| hit.index)))
}

fn start_of(hit: Option<Hit>) -> usize {
    hit.map_or(usize::MAX, |hit| hit.index)
}

fn end_of(hit: Option<Hit>) -> usize {
    hit.map_or(0, |hit| hit.index + 1)
}

fn index_of(args: &[Value], from: From) -> Result {
    let untried = Untried::new(args, from)?;
    let items = args[args.len() - 1].array()?.items();
    let found = search::find(untried, |&index| Ok(items[index] == args[0]))?;
    Ok(or_minus_one(found.map(|(_, index)| index)))
}

pub fn or_minus_one(index: Option<usize>) -> Value {
    index.map_or(Value::from(-1.0), number)
}
