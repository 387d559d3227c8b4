//! The list methods that call nothing: indexing, slicing, building, searching and sorting.

use std::cmp::Ordering;

use super::errors::{empty_list, not_understood, raise, section};
use super::numbers::order;
use crate::engine::error::Result;
use crate::engine::eval::Native;
use crate::engine::kernel::{build, search, slice, sort};
use crate::engine::limits::reserve;
use crate::engine::value::{Items, Value};

pub static NATIVES: &[Native] = &[
    Native::new("length", 1..=1, |_, args| match &args[0] {
        Value::Str(text) => Ok(Value::Int(text.chars().count() as i64)),
        list => Ok(Value::Int(list.array()?.len() as i64)),
    }),
    Native::new("empty?", 1..=1, |_, args| match &args[0] {
        Value::Str(text) => Ok(text.is_empty().into()),
        list => Ok(list.array()?.is_empty().into()),
    }),
    // `Intrinsic::Index` would accept a Double.
    Native::new("at:", 2..=2, |_, args| {
        let index = position(&args[0], &args[1])?;
        Ok(args[0].array()?.items()[index].clone())
    }),
    Native::new("at:put:", 3..=3, |_, args| {
        let index = position(&args[0], &args[1])?;
        let element = args[2].take();
        build::edit(&mut args[0], |items| items[index] = element)
    }),
    Native::new("head", 1..=1, |_, args| args[0].array()?.get(0).ok_or_else(empty_list)),
    Native::new("last", 1..=1, |_, args| {
        args[0].array()?.iter().next_back().ok_or_else(empty_list)
    }),
    Native::new("init", 1..=1, |_, args| {
        let last = last_index(&args[0])?;
        slice::cut(&mut args[0], 0..last)
    }),
    Native::new("tail", 1..=1, |_, args| {
        let last = last_index(&args[0])?;
        slice::cut(&mut args[0], 1..last + 1)
    }),
    Native::new("from:to:", 3..=3, |_, args| {
        let (length, start, end) = (args[0].array()?.len(), args[1].int()?, args[2].int()?);
        if start < 0 || start > end || slice::count(end) > length {
            let range = section("from:to:", [start.into(), end.into()]);
            return Err(raise("invalid-range:for-list:", [range, args[0].take()]));
        }
        slice::cut(&mut args[0], slice::count(start)..slice::count(end))
    }),
    Native::new("take:", 2..=2, |_, args| {
        let count = slice::count(args[1].int()?);
        slice::cut(&mut args[0], 0..count)
    }),
    Native::new("drop:", 2..=2, |_, args| {
        let count = slice::count(args[1].int()?);
        slice::cut(&mut args[0], count..usize::MAX)
    }),
    Native::new("replicate:", 2..=2, |_, args| {
        Ok(build::repeat(&args[..1], slice::count(args[1].int()?))?.into())
    }),
    Native::new("reverse", 1..=1, |_, args| build::edit(&mut args[0], |items| items.reverse())),
    Native::new("push:", 2..=2, |_, args| {
        args[0].array()?;
        let last = args[1].take();
        build::try_edit(&mut args[0], |items| items.push(last))
    }),
    Native::new(".", 2..=2, |_, args| {
        args[1].array()?;
        let first = args[0].take();
        build::try_edit(&mut args[1], |items| items.push_front(first))
    }),
    Native::new("cons:", 2..=2, |_, args| {
        args[0].array()?;
        let first = args[1].take();
        build::try_edit(&mut args[0], |items| items.push_front(first))
    }),
    Native::new("..", 2..=2, |_, args| append(args)),
    Native::new("contains?:", 2..=2, |_, args| contains(&args[0], &args[1])),
    Native::new("in?:", 2..=2, |_, args| contains(&args[1], &args[0])),
    Native::new("split:", 2..=2, |_, args| {
        let (list, delimiter) = (args[0].array()?.items(), args[1].array()?.items());
        if delimiter.is_empty() && !list.is_empty() {
            return Err(raise("empty-delimiter", []));
        }
        Ok(search::split(&list, &delimiter)?.into())
    }),
    Native::new("split-on:", 2..=2, |_, args| {
        Ok(search::split(&args[0].array()?.items(), &args[1..])?.into())
    }),
    Native::new("sort", 1..=1, |_, args| sorted(args[0].take_items()?)),
];

#[inline]
fn position(list: &Value, index: &Value) -> Result<usize> {
    let length = list.array()?.len();
    let position = slice::offset(index.int()?, length);
    position.ok_or_else(|| raise("out-of-bounds:for-list:", [index.clone(), list.clone()]))
}

fn last_index(list: &Value) -> Result<usize> {
    list.array()?.len().checked_sub(1).ok_or_else(empty_list)
}

/// The message `..`.
pub fn append(args: &mut [Value]) -> Result {
    match args {
        [Value::Array(_), Value::Array(_)] => Ok(build::concat(args)?.into()),
        [Value::Str(left), Value::Str(right)] => {
            reserve::<u8>(left.len() + right.len())?;
            Ok([left.as_str(), right.as_str()].concat().into())
        }
        _ => Err(not_understood("..", args)),
    }
}

fn contains(collection: &Value, member: &Value) -> Result {
    match (collection, member) {
        (Value::Str(text), Value::Char(char)) => Ok(text.contains(char.get()).into()),
        (Value::Array(list), _) => {
            let found = search::find(list.iter(), |element| Ok(element.equals_by_value(member)))?;
            Ok(found.is_some().into())
        }
        _ => Err(not_understood("contains?:", &[collection.clone(), member.clone()])),
    }
}

/// Merges neighbouring runs from the bottom up, which decides the pair that an error names.
fn sorted(mut items: Items) -> Result {
    sort::sort_bottom_up(&mut items, |later, earlier| {
        Ok(order(earlier, ">", later)? == Some(Ordering::Greater))
    })?;
    Ok(items.into())
}
