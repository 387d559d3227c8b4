//! What lists, strings and tables have in common: a length, elements and indexes.

use std::cmp::Ordering;
use std::ops::Range;

use super::super::truth;
use super::compare::ordered;
use super::lists::{firstn, join, nthcdr, skip};
use super::text::string_of;
use super::{integer, tables};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Native, wrong_arity};
use crate::engine::kernel::{fold, list, number, slice};
use crate::engine::limits::reserve;
use crate::engine::value::{Chars, Items, Pair, Table, Value};

pub static NATIVES: &[Native] = &[
    Native::new("len", 1..=1, |_, args| take_len(args[0].take()).map(integer)),
    Native::new("len<", 2..=2, |_, args| compare_len(args, Ordering::is_lt)),
    Native::new("len>", 2..=2, |_, args| compare_len(args, Ordering::is_gt)),
    Native::new("empty", 1..=1, |_, args| match &args[0] {
        Value::Nil | Value::Chars(_) | Value::Table(_) => Ok(truth(len(&args[0])? == 0)),
        _ => Ok(Value::Nil),
    }),
    Native::new("sref", 3..=3, |_, args| store(&args[0], &args[2], args[1].clone())),
    Native::new("copy", 1..=ANY, |_, args| {
        let copy = copy(&args[0])?;
        for change in args[1..].chunks(2) {
            store(&copy, &change[0], change.get(1).cloned().unwrap_or_default())?;
        }
        Ok(copy)
    }),
    Native::new("cut", 2..=ANY, |_, args| {
        cut(&args[0], &args[1], args.get(2).unwrap_or(&Value::Nil))
    }),
    Native::new("split", 2..=2, |_, args| {
        list::of([cut(&args[0], &Value::Int(0), &args[1])?, cut(&args[0], &args[1], &Value::Nil)?])
    }),
    Native::new("rand-elt", 1..=1, |machine, args| match len(&args[0])? {
        0 => Err(Error::new(Kind::Range, "nothing to choose from")),
        length => element(&args[0], &Value::Int(machine.random().i64(0..length as i64))),
    }),
];

pub fn len(sequence: &Value) -> Result<usize> {
    take_len(sequence.clone())
}

/// A list that nothing else holds is freed in the same pass.
fn take_len(mut sequence: Value) -> Result<usize> {
    match &sequence {
        Value::Chars(chars) => Ok(chars.len()),
        Value::Table(table) => Ok(table.len()),
        _ => {
            let (mut elements, mut length) = (list::drain(&mut sequence), 0);
            for element in &mut elements {
                element.discard();
                length += 1;
            }
            elements.finish().map(|()| length)
        }
    }
}

fn compare_len(args: &[Value], wanted: fn(Ordering) -> bool) -> Result {
    ordered(&integer(len(&args[0])?), &args[1], wanted).map(truth)
}

/// What calling a list, a string or a table gives.
pub fn call_data(callee: &Value, args: &[Value]) -> Result {
    match (callee, args) {
        (Value::Table(table), [key, default, ..]) => {
            Ok(table.get(key).unwrap_or_else(|| default.clone()))
        }
        (_, [index, ..]) => element(callee, index),
        (Value::Pair(_) | Value::Chars(_) | Value::Table(_), []) => {
            Err(wrong_arity(&(1..=1), args))
        }
        (_, []) => Err(Error::not_callable(callee)),
    }
}

fn element(sequence: &Value, index: &Value) -> Result {
    match sequence {
        Value::Pair(_) => Ok(cell(sequence, index)?.head()),
        Value::Chars(chars) => Ok(Value::from(chars[position(chars, index)?].get())),
        Value::Table(table) => Ok(table.get(index).unwrap_or_default()),
        _ => Err(Error::not_callable(sequence)),
    }
}

/// Puts `value` at an index or under a key, and gives it.
pub fn store(sequence: &Value, index: &Value, value: Value) -> Result {
    match sequence {
        Value::Pair(_) => cell(sequence, index)?.set_head(value.clone()),
        Value::Chars(chars) => chars[position(chars, index)?].set(value.char()?),
        Value::Table(table) if value.is_nil() => drop(table.remove(index)),
        Value::Table(table) => table.insert(index.clone(), value.clone()),
        _ => return Err(Error::not("a pair, a string or a table", sequence)),
    }
    Ok(value)
}

fn cell(list: &Value, index: &Value) -> Result<Pair> {
    let count = usize::try_from(index.int()?).map_err(|_| out_of_range(index))?;
    match skip(count, list)? {
        Value::Pair(cell) => Ok(cell),
        _ => Err(out_of_range(index)),
    }
}

fn position(chars: &Chars, index: &Value) -> Result<usize> {
    slice::offset(index.int()?, chars.len()).ok_or_else(|| out_of_range(index))
}

fn out_of_range(index: &Value) -> Error {
    Error::new(Kind::Range, "index out of range").about(index.clone())
}

fn copy(original: &Value) -> Result {
    match original {
        Value::Nil | Value::Bool(_) | Value::Symbol(_) => Ok(original.clone()),
        Value::Pair(_) => join(std::slice::from_ref(original), Value::Nil),
        Value::Chars(chars) => substring(chars, 0..chars.len()),
        Value::Table(table) => Ok(Value::Table(Table::with_identity(table.entries().clone()))),
        _ => Err(Error::not("a list, a string or a table", original)),
    }
}

fn cut(sequence: &Value, start: &Value, end: &Value) -> Result {
    let end = match end {
        Value::Nil => integer(len(sequence)?),
        _ if number::to_float(end)? < 0.0 => number::add(&integer(len(sequence)?), end)?,
        _ => end.clone(),
    };
    let Value::Chars(chars) = sequence else {
        return firstn(&number::subtract(&end, start)?, &nthcdr(start, sequence)?);
    };
    match (start.int()?, end.int()?) {
        (from, to) if from == to => substring(chars, 0..0),
        (from, to) if to > chars.len() as i64 && from < to => Err(out_of_range(&end)),
        (from, to) if (0..to).contains(&from) => substring(chars, from as usize..to as usize),
        _ => Err(out_of_range(start)),
    }
}

fn substring(chars: &Chars, range: Range<usize>) -> Result {
    reserve::<char>(range.len())?;
    Ok(Value::Chars(chars[range].iter().map(|char| char.get()).collect()))
}

/// What `each` walks: a list itself, a string's characters, or a table's `(key value)` lists.
pub fn as_list(sequence: &Value) -> Result {
    match sequence {
        Value::Nil | Value::Pair(_) => Ok(sequence.clone()),
        Value::Chars(chars) => list::of(chars.iter().map(Value::from)),
        Value::Table(table) => tables::entries(table),
        _ => Err(Error::not("a list, a string or a table", sequence)),
    }
}

/// The elements that `each` visits, which stop quietly at a dotted tail.
pub fn visited(sequence: &Value) -> Result<Items> {
    take_visited(&mut sequence.clone())
}

/// Like [`visited`], but takes a list, as [`list::drain`] does.
pub fn take_visited(sequence: &mut Value) -> Result<Items> {
    let mut list = as_list(sequence)?;
    *sequence = Value::Nil;
    let mut elements = list::drain(&mut list);
    let items = fold::map(&mut elements, Ok)?;
    elements.into_rest().map(|_| items)
}

/// The elements of a proper list or of a string.
pub fn items(sequence: &Value) -> Result<Items> {
    match sequence {
        Value::Chars(chars) => fold::map(chars.iter(), |char| Ok(char.into())),
        _ => list::items(sequence),
    }
}

/// Like [`items`], but takes a list, as [`list::drain`] does.
pub fn take_items(sequence: &mut Value) -> Result<Items> {
    if let Value::Chars(_) = sequence { items(sequence) } else { list::drain(sequence).map_all(Ok) }
}

/// A string of `items` if `model` is a string, else a list.
pub fn like(model: &Value, items: Items) -> Result {
    if matches!(model, Value::Chars(_)) { string_of(&items) } else { list::of(items) }
}

/// The elements of a sequence, read one at a time for a search that may end early.
pub enum Elements {
    Linked(list::Iter),
    /// A string, or a table with keys that count from zero, and the indexes yet to be read.
    Indexed(Value, Range<usize>),
}

impl Elements {
    pub fn of(sequence: &Value) -> Result<Self> {
        Self::starting_at(sequence, &Value::Int(0))
    }

    pub fn starting_at(sequence: &Value, start: &Value) -> Result<Self> {
        let (Value::Chars(_) | Value::Table(_)) = sequence else {
            return Ok(Self::Linked(list::iter(&nthcdr(start, sequence)?)));
        };
        let start = usize::try_from(start.int()?).map_err(|_| out_of_range(start))?;
        Ok(Self::Indexed(sequence.clone(), start..len(sequence)?))
    }

    /// To be called once the elements have run out, as [`list::Iter::finish`] is.
    pub fn finish(self) -> Result<()> {
        if let Self::Linked(elements) = self { elements.finish() } else { Ok(()) }
    }
}

impl Iterator for Elements {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        match self {
            Self::Linked(elements) => elements.next(),
            Self::Indexed(sequence, indexes) => element(sequence, &integer(indexes.next()?)).ok(),
        }
    }
}
